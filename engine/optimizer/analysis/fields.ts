import { overloadName } from '../../functions/registry.ts';
import type { Column, Expr } from '../../plan/expr.ts';

/** `s.a.b`, where `s` is a column. */
export interface FieldUse {
  readonly struct: Column;
  /** The ids of the fields, outermost first. Empty for the column itself. */
  readonly path: readonly number[];
  readonly name: string;
}

export function fieldUse(expr: Expr): FieldUse | null {
  if (expr.kind === 'column') return { struct: expr, path: [], name: expr.name };
  if (expr.kind !== 'call' || overloadName(expr.overload) !== 'field_of') return null;
  const [struct, index] = expr.args;
  const outer = fieldUse(struct);
  if (outer === null || struct.type.kind !== 'struct' || index.kind !== 'constant') return null;
  const { id, name } = struct.type.fields[Number(index.value)];
  return { struct: outer.struct, path: [...outer.path, id], name: `${outer.name}.${name}` };
}
