import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { project } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Modify } from '../../plan/modify.ts';
import type { Binding, Plan } from '../../plan/plan.ts';
import { wrongObject } from '../errors.ts';
import { findRelation, newRowId, rangeOf, scanTable } from '../queries/relations.ts';
import { bindItems } from '../queries/select-list.ts';
import { type Range, withAlias } from '../range.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';

export function findTarget({ name }: Ast.TableReference, scope: Scope): TableDefinition {
  const relation = findRelation(name, scope.catalog);
  if (relation.kind === 'table') return relation;
  if (relation.kind === 'view')
    throw notSupported(`writing through view "${relation.name}"`, { position: name.position });
  if (relation.kind === 'sequence') throw wrongObject(`cannot change sequence "${relation.name}"`);
  throw new SqlError(SqlState.InsufficientPrivilege, `permission denied for table ${relation.name}`);
}

export interface ScannedTarget {
  readonly table: TableDefinition;
  readonly plan: Plan;
  readonly range: Range;
  readonly row: readonly Column[];
  readonly rowId: Column;
}

export function scanTarget(node: Ast.TableReference, scope: Scope): ScannedTarget {
  const table = findTarget(node, scope);
  const rowId = newRowId(scope);
  const { plan, range, row } = scanTable(table, scope, rowId);
  return { table, plan, range: scope.level.add(withAlias(range, node.alias)), row, rowId };
}

/** The target's name, standing for the values in `row`. */
export function targetRange(
  node: Ast.TableReference,
  table: TableDefinition,
  row: readonly Column[],
  scope: Scope,
): Range {
  return scope.level.add(withAlias(rangeOf(table, row, scope.catalog), node.alias));
}

/** A column for each value of a new row. */
export function bindRow(
  table: TableDefinition,
  values: readonly Expr[],
  scope: Scope,
): { bindings: Binding[]; row: Column[] } {
  const bindings = table.columns.map(({ name }, index) => scope.columns.bind(name, values[index]));
  return { bindings, row: bindings.map(({ column }) => column) };
}

/** `finish` makes the write once the list is bound, since the list may ask more of the input. */
export function withReturning(items: readonly Ast.SelectItem[], scope: Scope, finish: () => Modify): BoundQuery {
  const outputs = bindItems(items, scope.in('RETURNING'));
  if (items.length === 0) return { plan: finish(), outputs };
  if (outputs.length === 0) throw syntaxError('RETURNING must have at least one column', items[0].expression.position);
  const bindings = outputs.map((output) => scope.columns.bind(output.name, settle(output)));
  return {
    plan: project(finish(), bindings),
    outputs: outputs.map((output, index) => ({ ...output, expr: bindings[index].column })),
  };
}
