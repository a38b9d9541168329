import { INT4 } from '../../../core/types/sql-type.ts';
import type { StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import { requireDistinct } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { constant, ONE_ROW, project } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { volatilityOf } from '../../plan/walk-expr.ts';
import { invalidReference } from '../errors.ts';
import { spread } from '../expressions/rows.ts';
import { isBare } from '../queries/ordering.ts';
import { extend } from '../queries/outputs.ts';
import { checkRowLengths, planValues } from '../queries/values.ts';
import type { Range } from '../range.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { bindWritten, findColumn, type Written } from './assignments.ts';
import { completeRow, insertedColumns, insertedValue } from './inserted-row.ts';
import { bindOnConflict } from './on-conflict.ts';
import { bindRow, findTarget, targetRange, withReturning } from './target.ts';

export function bindInsert(node: Ast.Insert, outer: Scope): BoundQuery {
  const start = outer.nested();
  const table = findTarget(node.table, start);
  const fixed = bindFixedPartition(node, table, start);
  const given = { ...table, columns: table.columns.filter(({ id }) => !fixed.has(id)) };
  const { plan, values } = bindSource(node, given, start);
  const whole = table.columns.map((column) => fixed.get(column.id) ?? values[given.columns.indexOf(column)]);
  const { bindings, row } = bindRow(table, whole, start);
  if (node.overwrite && node.onConflict)
    throw syntaxError('INSERT OVERWRITE cannot have ON CONFLICT', node.onConflict.position);
  const overwrite = node.overwrite ? { fixed: [...fixed].map(([stored, value]) => ({ stored, value })) } : undefined;
  const upsert = node.onConflict && bindOnConflict(node.onConflict, node.table, table, row, start);
  const xmax = start.columns.bind('xmax', constant(0, INT4));
  const returned = start.seeing([withXmax(targetRange(node.table, table, row, start), xmax.column)]);
  return withReturning(node.returning, returned, () => {
    const asksXmax = [...start.level.mentions.keys()].some(({ id }) => id === xmax.column.id);
    const onConflict = upsert ? { ...upsert.onConflict, ...(asksXmax && { updated: xmax.column }) } : undefined;
    const input = extend(project(plan, bindings), [...(upsert?.inputs ?? []), ...(asksXmax ? [xmax] : [])]);
    return { kind: 'modify', table, input, action: { kind: 'insert', row, onConflict, overwrite } };
  });
}

/** `RETURNING xmax = 0` is how PostgreSQL's clients tell an inserted row from an updated one. */
function withXmax(range: Range, expr: Expr): Range {
  if (range.columns.some(({ name }) => name === 'xmax')) return range;
  return { ...range, columns: [...range.columns, { name: 'xmax', expr, origin: null, hidden: true }] };
}

/** The values that `PARTITION (c = v)` gives every row. */
function bindFixedPartition(node: Ast.Insert, table: TableDefinition, scope: Scope): Map<StoredColumnId, Expr> {
  requireDistinct(node.partition.map(({ column }) => column.name));
  const fixed = new Map<StoredColumnId, Expr>();
  for (const { column: name, value } of node.partition) {
    const column = findColumn(table, name);
    if (!table.layout?.partitions.some((field) => field.column === column.id && !field.transform)) {
      throw invalidReference(`"${column.name}" is not a partition column of table "${table.name}"`, name.position);
    }
    if (value === null) continue;
    if (node.columns.some((target) => target.name === column.name)) {
      throw invalidReference(
        `column "${column.name}" has its value from the PARTITION clause, and cannot be listed`,
        name.position,
      );
    }
    const expr = insertedValue(column, scope.in('PARTITION clauses').bind(value), node.overriding, scope.dialect);
    if (volatilityOf(expr) === 'volatile')
      throw invalidReference('the value of a partition cannot be volatile', value.position);
    fixed.set(column.id, expr);
  }
  return fixed;
}

/** `values` has one for each of the table's columns. */
function bindSource(node: Ast.Insert, table: TableDefinition, scope: Scope): { plan: Plan; values: Expr[] } {
  const { source, overriding } = node;
  if (source === null) return { plan: ONE_ROW, values: completeRow(table, [], []) };
  if (source.body.kind === 'values' && isBare(source)) {
    return bindRows(node, source.body.rows, table, scope.nested().in('VALUES'));
  }
  const { plan, outputs } = scope.query(source);
  const targets = insertedColumns(
    table,
    node.columns,
    outputs.map(({ position }) => position),
  );
  const given = outputs.map((output, index) => insertedValue(targets[index], output, overriding, scope.dialect));
  return { plan, values: completeRow(table, targets, given) };
}

/** Each value is converted to its column's type on its own, so the rows need not agree with each other. */
function bindRows(
  node: Ast.Insert,
  rows: Ast.Values['rows'],
  table: TableDefinition,
  scope: Scope,
): { plan: Plan; values: Expr[] } {
  const bound = rows.map((row) => bindWrittenRow(row, scope));
  checkRowLengths(bound, rows);
  const targets = insertedColumns(
    table,
    node.columns,
    bound[0].map((value, index) => (value ?? rows[0][index] ?? node).position),
  );
  const converted = bound.map((row) =>
    row.map((value, index) => insertedValue(targets[index], value, node.overriding, scope.dialect)),
  );

  // A column that is DEFAULT in every row is left out, so that its default is compiled once.
  const given = targets.flatMap((column, index) => (bound.some((row) => row[index]) ? [{ column, index }] : []));
  const cells = given.map(({ index }) => converted.map((row) => row[index]));
  const { plan, columns } = planValues(
    cells,
    rows.length,
    given.map(({ column }) => column.name),
    scope,
  );
  return {
    plan,
    values: completeRow(
      table,
      given.map(({ column }) => column),
      columns,
    ),
  };
}

function bindWrittenRow(row: readonly Ast.Expression[], scope: Scope): Written[] {
  const values: Written[] = [];
  for (const node of row) {
    const columns = spread(node, scope);
    if (columns === null) values.push(bindWritten(node, scope));
    else for (const { expr } of columns) values.push({ expr, position: node.position });
  }
  return values;
}
