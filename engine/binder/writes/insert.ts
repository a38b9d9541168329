import type { TableDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import { ONE_ROW, project } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { spread } from '../expressions/rows.ts';
import { isBare } from '../queries/ordering.ts';
import { checkRowLengths, planValues } from '../queries/values.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { bindWritten, type Written } from './assignments.ts';
import { completeRow, insertedColumns, insertedValue } from './inserted-row.ts';
import { bindOnConflict } from './on-conflict.ts';
import { bindRow, findTarget, targetRange, withReturning } from './target.ts';

export function bindInsert(node: Ast.Insert, outer: Scope): BoundQuery {
  const start = outer.nested();
  const table = findTarget(node.table, start);
  const { plan, values } = bindSource(node, table, start);
  const { bindings, row } = bindRow(table, values, start);
  const onConflict = node.onConflict ? bindOnConflict(node.onConflict, node.table, table, row, start) : undefined;
  return withReturning(node.returning, start.seeing([targetRange(node.table, table, row, start)]), () => ({
    kind: 'modify',
    table,
    input: project(plan, bindings),
    action: { kind: 'insert', row, onConflict },
  }));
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
  const given = outputs.map((output, index) => insertedValue(targets[index], output, overriding));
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
    row.map((value, index) => insertedValue(targets[index], value, node.overriding)),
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
