import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { BOOL, INT4, INT8, isNested, OID } from '../../../core/types/sql-type.ts';
import type { ColumnDefinition, StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import type { Dialect } from '../../dialect.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { call, cast, constant, project } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Binding } from '../../plan/plan.ts';
import { store } from '../dialect/casts.ts';
import { bindIndex, notSubscriptable } from '../expressions/arrays.ts';
import { fieldsOf, recordOf } from '../expressions/records.ts';
import { bindSubquery, scalarSubquery } from '../expressions/subqueries.ts';
import type { Scope } from '../scope.ts';
import { toExactly } from '../typing/coercion.ts';
import type { Operand } from '../typing/operand.ts';

/** Null for the word DEFAULT. */
export type Written = Operand | null;

export function bindWritten(node: Ast.Expression, scope: Scope): Written {
  return node.kind === 'default' ? null : scope.bind(node);
}

export function defaultOf({ default: stored, type }: ColumnDefinition): Expr {
  return stored ? toExactly({ expr: stored.expr, position: 0 }, type) : constant(null, type);
}

/** A value that is written to a column in place of its default. */
export function givenValue(column: ColumnDefinition, value: Expr, position?: number): Expr {
  requireNotGenerated(column, position);
  const counter = column.default?.counter;
  if (!counter) return value;
  const args = [constant(counter.sequence, OID), cast(value, INT8), constant(counter.kind === 'serial', BOOL)];
  return cast(call(overloadId('counted', 'oid', 'int8', 'bool'), args, INT8), column.type);
}

export function requireNotGenerated({ name, generated }: ColumnDefinition, position?: number): void {
  if (!generated) return;
  throw new SqlError(SqlState.GeneratedAlways, `cannot insert or update generated column "${name}"`, {
    position,
    hint: 'Leave the column out, or write DEFAULT.',
  });
}

export function findColumn(table: TableDefinition, { name, position }: Ast.Identifier): ColumnDefinition {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (column) return column;
  throw new SqlError(SqlState.UndefinedColumn, `column "${name}" of relation "${table.name}" does not exist`, {
    position,
  });
}

export function identityDetail({ name }: ColumnDefinition): string {
  return `Column "${name}" is an identity column defined as GENERATED ALWAYS.`;
}

export interface NewRow {
  /** Rows of subqueries, which `values` read several fields of. */
  readonly shared: readonly Binding[];
  readonly values: readonly Expr[];
  readonly assigned: readonly StoredColumnId[];
}

/** Applies a SET list to `old`, which has a value for each of the table's columns. */
export function bindAssignments(
  assignments: readonly Ast.Assignment[],
  table: TableDefinition,
  old: readonly Expr[],
  scope: Scope,
): NewRow {
  const shared: Binding[] = [];
  const values = [...old];
  const assigned = new Map<ColumnDefinition, 'whole' | 'part'>();
  const apply = (target: Ast.TargetColumn, value: Written) => {
    const column = findColumn(table, target);
    const extent = target.subscripts.length > 0 ? 'part' : 'whole';
    if (assigned.has(column) && (extent === 'whole' || assigned.get(column) === 'whole')) {
      throw syntaxError(`multiple assignments to same column "${column.name}"`);
    }
    assigned.set(column, extent);
    if (value !== null) requireNotGenerated(column, target.position);
    const index = table.columns.indexOf(column);
    values[index] =
      extent === 'whole'
        ? assignWhole(column, value, scope.dialect)
        : assignElement(column, values[index], target, value, scope);
  };
  for (const assignment of assignments) {
    if (assignment.kind === 'single') apply(assignment.column, bindWritten(assignment.value, scope));
    else {
      const { position } = assignment.query;
      const row = bindRowSubquery(assignment.query, assignment.columns.length, scope);
      shared.push(row);
      for (const [index, { expr }] of fieldsOf(row.column).entries())
        apply(assignment.columns[index], { expr, position });
    }
  }
  return { shared, values, assigned: [...assigned.keys()].map(({ id }) => id) };
}

function bindRowSubquery(query: Ast.Query, width: number, scope: Scope): Binding {
  const { plan, columns } = bindSubquery({ query, position: query.position }, scope);
  if (columns.length !== width) throw syntaxError('number of columns does not match number of values', query.position);
  const row = scope.columns.bind('row', recordOf(columns.map((expr) => ({ name: expr.name, expr }))));
  return scope.columns.bind('row', scalarSubquery(project(plan, [row]), row.column));
}

function assignWhole(column: ColumnDefinition, value: Written, dialect: Dialect): Expr {
  if (value === null) return defaultOf(column);
  if (column.identity !== 'always') return givenValue(column, store(value, column, dialect));
  throw new SqlError(SqlState.GeneratedAlways, `column "${column.name}" can only be updated to DEFAULT`, {
    detail: identityDetail(column),
  });
}

function assignElement(
  { name, type }: ColumnDefinition,
  array: Expr,
  { subscripts, position }: Ast.TargetColumn,
  value: Written,
  scope: Scope,
): Expr {
  if (type.kind === 'jsonb')
    throw notSupported('assigning to a part of a jsonb value', { position, hint: 'Use jsonb_set.' });
  if (type.kind === 'map' || type.kind === 'json') {
    const hint = type.kind === 'map' ? 'Use map_concat.' : 'Use jsonb_set.';
    throw notSupported(`assigning to a part of a ${type.kind} value`, { position, hint });
  }
  if (type.kind !== 'array') throw notSubscriptable(type, position);
  if (value === null) throw notSupported('setting an array element to DEFAULT', { position });
  if (isNested(type) && subscripts.length > 1) {
    throw notSupported('assigning to a part of an element', { position, hint: 'Assign the whole element.' });
  }
  const indexes = subscripts.map((subscript) => {
    if (subscript.kind === 'slice') throw notSupported('assigning to a slice of an array', { position });
    const index = bindIndex(subscript.index, scope);
    if (scope.dialect.name === 'postgres') return index;
    return call(overloadId('+', 'int4', 'int4'), [index, constant(1, INT4)], INT4);
  });
  const args = [array, store(value, { name, type: type.element }, scope.dialect), ...indexes];
  return call(overloadId('array_assign', 'anyarray', 'anyelement', 'int4'), args, type);
}
