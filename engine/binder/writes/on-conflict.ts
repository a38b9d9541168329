import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { KeyIndexDefinition, TableDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { conjuncts, isNull, not, TRUE } from '../../plan/build.ts';
import type { Column } from '../../plan/expr.ts';
import type { OnConflict } from '../../plan/modify.ts';
import type { Binding } from '../../plan/plan.ts';
import { exprKey, someExpr } from '../../plan/walk-expr.ts';
import { invalidReference } from '../errors.ts';
import { fieldsOf } from '../expressions/records.ts';
import { newColumns, rangeOf } from '../queries/relations.ts';
import { storedRow } from '../range.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { bindAssignments } from './assignments.ts';
import { keysOf, updatedRow } from './conflict-subqueries.ts';
import { targetRange } from './target.ts';

/** `inputs` are what the insert must compute for the writer, over the proposed row. */
export function bindOnConflict(
  node: Ast.OnConflict,
  target: Ast.TableReference,
  table: TableDefinition,
  proposed: readonly Column[],
  outer: Scope,
): { onConflict: OnConflict; inputs: Binding[] } {
  const { position, update } = node;
  if (update && !node.target) {
    const message = 'ON CONFLICT DO UPDATE requires inference specification or constraint name';
    throw syntaxError(message, position, 'For example, ON CONFLICT (column_name).');
  }
  const scope = outer.nested();
  const indexes = findArbiters(
    node.target,
    table,
    scope.seeing([storedRow({ ...table, name: target.alias?.name ?? table.name })]),
  );
  if (indexes.some(({ deferral }) => deferral)) {
    const message = 'ON CONFLICT does not support deferrable unique constraints/exclusion constraints as arbiters';
    throw new SqlError(SqlState.ObjectNotInPrerequisiteState, message);
  }
  const arbiters = indexes.map(({ id }) => id);
  if (!update) return { onConflict: { arbiters, update: null }, inputs: [] };

  const existing = newColumns(table.columns, scope);
  const excluded = scope.level.add({ name: 'excluded', columns: rangeOf(table, proposed, scope.catalog).columns });
  const both = scope.seeing([targetRange(target, table, existing, scope), excluded]);
  const row = bindAssignments(update.assignments, table, existing, both.in('UPDATE'));
  const { shared, values, assigned } = row;
  const where = update.where && both.in('WHERE').condition(update.where);
  const exprs = [...shared.map(({ expr }) => expr), ...values, where ?? TRUE];
  if (!exprs.some((expr) => someExpr(expr, ({ kind }) => kind === 'subquery'))) {
    return { onConflict: { arbiters, update: { existing, where, row: values, assigned } }, inputs: [] };
  }
  const conflict = { table, arbiters: indexes, existing, proposed };
  const updated = scope.columns.bind('updated', updatedRow(conflict, row, where ?? TRUE, scope.columns));
  const fields = fieldsOf(updated.column).map(({ expr }) => expr);
  const precomputed = { existing: [], where: not(isNull(updated.column)), row: fields, assigned };
  return { onConflict: { arbiters, update: precomputed, inputs: [updated.column] }, inputs: [updated] };
}

/** `scope` sees the table's stored row, so that what is written can be matched with what indexes hold. */
function findArbiters(target: Ast.OnConflict['target'], table: TableDefinition, scope: Scope): KeyIndexDefinition[] {
  const unique = table.indexes.flatMap((index) => (index.kind === 'key' && index.unique ? [index] : []));
  if (target === null) return unique;
  if (target.kind === 'constraint') {
    const { name } = target.name;
    const index = unique.find((candidate) => candidate.constraint && candidate.name === name);
    if (index) return [index];
    throw new SqlError(SqlState.UndefinedObject, `constraint "${name}" for table "${table.name}" does not exist`);
  }
  const wanted = new Set(
    target.elements.map(({ expression }) => exprKey(settle(scope.in('index expressions').bind(expression)))),
  );
  const promised = conjuncts(target.where && scope.in('index predicates').condition(target.where, 'WHERE')).map(
    exprKey,
  );
  const matches = unique.filter((index) => {
    const keys = new Set(keysOf(index, table).map(exprKey));
    const covered = conjuncts(index.predicate?.expr ?? null).every((term) => promised.includes(exprKey(term)));
    return covered && keys.size === wanted.size && [...keys].every((key) => wanted.has(key));
  });
  if (matches.length > 0) return matches;
  throw invalidReference('there is no unique or exclusion constraint matching the ON CONFLICT specification');
}
