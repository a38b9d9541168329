import { assert } from '../../../core/errors.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import type { ColumnFactory } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { columnsIn, exprKey } from '../../plan/walk-expr.ts';
import { allows } from '../clauses.ts';
import { refused } from '../errors.ts';
import type { SetCall } from '../level.ts';
import type { Scope } from '../scope.ts';
import { recordOf } from './records.ts';
import type { ResolvedCall } from './resolve-call.ts';

/** A set of records has a column for each field. */
export function setColumns(name: string, type: SqlType, columns: ColumnFactory): Column[] {
  return (type.kind === 'record' ? type.fields : [{ name, type }]).map((field) =>
    columns.create(field.name, field.type),
  );
}

/** A declared record of one field is how a function gives plain values and names their column. */
export function givesPlainValues({ type, overload }: ResolvedCall): boolean {
  return type.kind !== 'record' || (type.fields.length === 1 && typeof overload.returns !== 'string');
}

function itemOf(columns: readonly Column[], plain: boolean): Expr {
  return plain ? columns[0] : recordOf(columns.map((expr) => ({ name: expr.name, expr })));
}

/** A set-returning function in the select list. */
export function bindSetCall({ name, position }: Ast.FunctionCall, resolved: ResolvedCall, scope: Scope): Expr {
  const { id, args, type } = resolved;
  const { clause, level } = scope;
  if (clause === 'functions in FROM')
    throw refused('set-returning functions must appear at top level of FROM', position);
  if (!allows(clause, 'set')) throw refused(`set-returning functions are not allowed in ${clause}`, position);
  const key = `${id}|${args.map(exprKey)}`;
  const call = level.sets.get(key) ?? { overload: id, args, columns: setColumns(name.name, type, scope.columns) };
  level.sets.set(key, call);
  for (const column of call.columns) level.computed.set(column.id, 'set');
  return itemOf(
    call.columns.map((column) => level.mention(column, position)),
    givesPlainValues(resolved),
  );
}

/** Calls run side by side, after those that their arguments read. */
export function generateSets(input: Plan, calls: readonly SetCall[]): Plan {
  if (calls.length === 0) return input;
  const pending = new Set(calls.flatMap((call) => call.columns.map((column) => column.id)));
  const waits = (call: SetCall) => call.args.some((arg) => [...columnsIn(arg)].some((id) => pending.has(id)));
  const ready = calls.filter((call) => !waits(call));
  return generateSets({ kind: 'generate', input, calls: ready, ordinality: null }, calls.filter(waits));
}

export function unnestCall(name: string, array: Expr, columns: ColumnFactory): SetCall & { readonly item: Expr } {
  assert(array.type.kind === 'array', 'only an array has elements');
  const { element } = array.type;
  const produced = setColumns(name, element, columns);
  return {
    overload: overloadId('unnest', 'anyarray'),
    args: [array],
    columns: produced,
    item: itemOf(produced, element.kind !== 'record'),
  };
}
