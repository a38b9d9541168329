import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { KeyIndexDefinition, ObjectId, TableDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import { conjuncts } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { OnConflict } from '../../plan/modify.ts';
import { exprKey, someExpr } from '../../plan/walk-expr.ts';
import { invalidReference, syntaxError } from '../errors.ts';
import { newColumns, rangeOf } from '../queries/relations.ts';
import { storedRow } from '../range.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { bindAssignments } from './assignments.ts';
import { targetRange } from './target.ts';

export function bindOnConflict(
  node: Ast.OnConflict,
  target: Ast.TableReference,
  table: TableDefinition,
  proposed: readonly Column[],
  outer: Scope,
): OnConflict {
  const { position, update } = node;
  if (update && !node.target) {
    const message = 'ON CONFLICT DO UPDATE requires inference specification or constraint name';
    throw syntaxError(message, position, 'For example, ON CONFLICT (column_name).');
  }
  const scope = outer.nested();
  const arbiters = findArbiters(
    node.target,
    table,
    scope.seeing([storedRow({ ...table, name: target.alias?.name ?? table.name })]),
  );
  if (!update) return { arbiters, update: null };

  const existing = newColumns(table.columns, scope);
  const excluded = scope.level.add({ name: 'excluded', columns: rangeOf(table, proposed, scope.catalog).columns });
  const both = scope.seeing([targetRange(target, table, existing, scope), excluded]);
  const { shared, values, assigned } = bindAssignments(update.assignments, table, existing, both.in('UPDATE'));
  const where = update.where && both.in('WHERE').condition(update.where);
  const exprs = [...shared.map(({ expr }) => expr), ...values, ...(where ? [where] : [])];
  if (exprs.some((expr) => someExpr(expr, ({ kind }) => kind === 'subquery'))) {
    throw notSupported('a subquery in ON CONFLICT DO UPDATE', { position });
  }
  return { arbiters, update: { existing, where, row: values, assigned } };
}

/** `scope` sees the table's stored row, so that what is written can be matched with what indexes hold. */
function findArbiters(target: Ast.OnConflict['target'], table: TableDefinition, scope: Scope): ObjectId[] {
  const unique = table.indexes.flatMap((index) => (index.kind === 'key' && index.unique ? [index] : []));
  if (target === null) return unique.map(({ id }) => id);
  if (target.kind === 'constraint') {
    const { name } = target.name;
    const index = unique.find((candidate) => candidate.constraint && candidate.name === name);
    if (index) return [index.id];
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
  if (matches.length > 0) return matches.map(({ id }) => id);
  throw invalidReference('there is no unique or exclusion constraint matching the ON CONFLICT specification');
}

function keysOf(index: KeyIndexDefinition, table: TableDefinition): Expr[] {
  const plain = storedRow({ ...table, columns: table.columns.filter(({ id }) => index.columns.includes(id)) });
  return [...plain.columns, ...(index.expressions ?? [])].map(({ expr }) => expr);
}
