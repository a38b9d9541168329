import { notSupported } from '../../../core/errors.ts';
import type { KeyIndexDefinition, TableDefinition } from '../../catalog/definitions.ts';
import { and, type ColumnFactory, compare, conjuncts, filter, or, project } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { substitute } from '../../plan/walk-expr.ts';
import { freeColumnsOfExpr } from '../../plan/walk-plan.ts';
import { recordOf } from '../expressions/records.ts';
import { scalarSubquery } from '../expressions/subqueries.ts';
import { extend } from '../queries/outputs.ts';
import { storedRow } from '../range.ts';
import type { NewRow } from './assignments.ts';

/** The index's keys, in terms of the table's stored row. */
export function keysOf(index: KeyIndexDefinition, table: TableDefinition): Expr[] {
  const plain = storedRow({ ...table, columns: table.columns.filter(({ id }) => index.columns.includes(id)) });
  return [...plain.columns, ...(index.expressions ?? [])].map(({ expr }) => expr);
}

/** The two rows that DO UPDATE sees, each with a column for each of the table's. */
export interface Conflict {
  readonly table: TableDefinition;
  readonly arbiters: readonly KeyIndexDefinition[];
  readonly existing: readonly Column[];
  readonly proposed: readonly Column[];
}

/**
 * The writer runs no subquery, so the update is worked out beforehand, over the row that holds the proposed key in the
 * snapshot. That is the row in the way: the writer starts again, or fails, when it meets a newer one. Gives a record of
 * the new values, or NULL if there is no such row or `where` spares it.
 */
export function updatedRow(conflict: Conflict, { shared, values }: NewRow, where: Expr, factory: ColumnFactory): Expr {
  const { table, arbiters, existing, proposed } = conflict;
  const columns = existing.map((column, field) => ({ column, stored: table.columns[field].id }));
  const scan = { kind: 'scan', table, columns, bounds: [], access: null } as const;
  const holder = filter(scan, and([or(arbiters.map((index) => holdsKey(index, conflict))), where]));
  const row = factory.bind('row', recordOf(values.map((expr, field) => ({ name: existing[field].name, expr }))));
  const subquery = scalarSubquery(project(extend(holder, shared), [row]), row.column);
  // Only the writer works out the generated columns of the proposed row.
  const generated = proposed.filter((_, field) => table.columns[field].generated);
  if (freeColumnsOfExpr(subquery).some((column) => generated.some(({ id }) => id === column.id))) {
    throw notSupported('a subquery in an upsert whose key or update reads a generated column', { hint: 'Use MERGE.' });
  }
  return subquery;
}

function holdsKey(index: KeyIndexDefinition, { table, existing, proposed }: Conflict): Expr {
  const over = (columns: readonly Column[], expr: Expr) =>
    substitute(expr, new Map(table.columns.map(({ id }, field) => [id, columns[field]])));
  const operator = index.nullsNotDistinct ? 'notDistinct' : '=';
  return and([
    ...conjuncts(index.predicate?.expr ?? null).flatMap((term) => [over(existing, term), over(proposed, term)]),
    ...keysOf(index, table).map((key) => compare(operator, over(existing, key), over(proposed, key))),
  ]);
}
