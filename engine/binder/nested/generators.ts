import { INT4, isInteger, type SqlType } from '../../../core/types/sql-type.ts';
import { numberedColumns } from '../../functions/nested/generators.ts';
import { overloadById, overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import type { Expr } from '../../plan/expr.ts';
import { invalidReference, typeMismatch } from '../errors.ts';
import { type Field, fieldsOf } from '../expressions/records.ts';
import type { ResolvedCall } from '../expressions/resolve-call.ts';
import type { Scope } from '../scope.ts';
import { coerce, toExactly } from '../typing/coercion.ts';
import { unify } from '../typing/common-type.ts';
import type { Operand } from '../typing/operand.ts';
import { knownValue } from './constants.ts';

const GENERATORS = new Set(['explode', 'posexplode', 'inline', 'stack', 'json_tuple']);

/** The columns of `stack` depend on its first argument's value, and each has the common type of what falls in it. */
export function resolveStack([count, ...values]: readonly Operand[]): ResolvedCall {
  const rows = isInteger(count.expr.type) ? knownValue(count) : undefined;
  if (typeof rows !== 'number' || rows < 1) {
    throw typeMismatch('the number of rows of stack must be a positive integer constant', count.position);
  }
  const width = Math.ceil(values.length / rows);
  const types = Array.from({ length: width }, (_, column): SqlType => {
    const members = values.filter((_, index) => index % width === column);
    return unify(members, 'stack').type;
  });
  const args = [coerce(count, INT4), ...values.map((value, index) => toExactly(value, types[index % width]))];
  const id = overloadId('stack', 'int4', 'any');
  return { id, overload: overloadById(id), args, type: numberedColumns(types) };
}

/** The outputs of a generator that is a whole item of the select list. Null for any other item. */
export function generatorOutputs({ expression, alias, aliases }: Ast.SelectItem, scope: Scope): Field[] | null {
  if (expression.kind !== 'call' || !GENERATORS.has(expression.name.name)) {
    if (aliases) throw syntaxError('only a generator can have a list of aliases', aliases[0].position);
    return null;
  }
  const { expr } = scope.bind(expression);
  const fields = expr.kind === 'column' ? [{ name: expr.name, expr }] : fieldsOf(expr);
  return withNames<Field>(fields, aliases ?? (alias ? [alias] : []));
}

/** Either no column of a generator is named, or all are. */
export function withNames<Named extends { name: string; expr: Expr }>(
  columns: readonly Named[],
  names: readonly Ast.Identifier[],
): Named[] {
  if (names.length > 0 && names.length !== columns.length) {
    const message = `the generator has ${columns.length} columns but ${names.length} names are specified`;
    throw invalidReference(message, names[0].position);
  }
  return columns.map((column, index) => ({ ...column, name: names[index]?.name ?? column.name }));
}
