/** FOR UPDATE and its kin. */

import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import type { RowLock } from '../../plan/modify.ts';
import type { Plan } from '../../plan/plan.ts';
import { someExpr } from '../../plan/walk-expr.ts';
import { outputColumns } from '../../plan/walk-plan.ts';
import { refused } from '../errors.ts';
import type { Level } from '../level.ts';
import type { Range } from '../range.ts';
import type { Scope } from '../scope.ts';
import { type Ordering, rowsWanted } from './ordering.ts';
import type { Leaf } from './relations.ts';
import { withRowIds } from './row-ids.ts';

type TableLock = Pick<RowLock, 'rowId' | 'strength' | 'wait'> & { readonly table: TableDefinition };

/** Where several clauses name one table, the earliest of each list wins. */
const STRENGTHS = ['update', 'no-key-update', 'share', 'key-share'] as const;
const WAITS = ['nowait', 'skip-locked', 'wait'] as const;

function spelling({ strength }: Ast.LockingClause): string {
  return `FOR ${strength.replaceAll('-', ' ').toUpperCase()}`;
}

/** `obstacle` is whatever keeps result rows from being rows of tables. */
export function checkLockable(clauses: readonly Ast.LockingClause[], obstacle: string | null): void {
  if (clauses.length === 0 || obstacle === null) return;
  throw refused(
    `${spelling(clauses[0])} ${obstacle === 'VALUES' ? 'cannot be applied to' : 'is not allowed with'} ${obstacle}`,
  );
}

export function findLocks(level: Level): TableLock[] {
  for (const clause of level.locking) checkNames(clause, level.ranges);
  return level.ranges.flatMap((range) => {
    const clauses = clausesFor(range, level);
    if (clauses.length === 0) return [];
    const strength = STRENGTHS.find((wanted) => clauses.some((clause) => clause.strength === wanted)) ?? 'update';
    const wait = WAITS.find((wanted) => clauses.some((clause) => clause.wait === wanted)) ?? 'wait';
    return (range.sources ?? (range.table ? [range.table] : [])).flatMap(({ definition: table, rowId }) => {
      if (!rowId) return [];
      if (level.presences.some(({ side }) => outputColumns(side).includes(rowId))) {
        throw refused(`${spelling(clauses[0])} cannot be applied to the nullable side of an outer join`);
      }
      return [{ table, rowId, strength, wait }];
    });
  });
}

function clausesFor(range: Range, { locking }: Level): Ast.LockingClause[] {
  return locking.filter(({ tables }) => tables.length === 0 || tables.some(({ name }) => name === range.name));
}

/** A view or a subquery that is to be locked gives the ids of its tables' rows too. */
export function readyForLocks({ plan, range }: Leaf, { level, columns }: Scope): Leaf {
  const [clause] = range.derived ? clausesFor(range, level) : [];
  if (!clause) return { plan, range };
  const exposed = withRowIds(plan, spelling(clause), columns);
  return { plan: exposed.plan, range: { ...range, sources: exposed.sources } };
}

function checkNames(clause: Ast.LockingClause, ranges: readonly Range[]): void {
  for (const { name, position } of clause.tables) {
    const range = ranges.find((candidate) => candidate.name === name);
    if (!range) {
      const message = `relation "${name}" in ${spelling(clause)} clause not found in FROM clause`;
      throw new SqlError(SqlState.UndefinedTable, message, { position });
    }
    if (!range.table && !range.derived) throw refused(`${spelling(clause)} can only be applied to a table`, position);
  }
}

export function lockRows(input: Plan, locks: readonly TableLock[], ordering: Ordering): Plan {
  if (locks.length === 0) return input;
  const wanted = rowsWanted(ordering);
  if (ordering.ties || (wanted && someExpr(wanted, ({ kind }) => kind === 'column' || kind === 'subquery'))) {
    throw notSupported('locking rows under WITH TIES, or under a LIMIT that depends on a query');
  }
  return locks.reduce<Plan>((below, { table, ...lock }, index) => {
    // Rows that a later lock skips must be made up for, so an earlier one cannot stop.
    const limit = locks.slice(index + 1).some(({ wait }) => wait === 'skip-locked') ? null : wanted;
    return { kind: 'modify', table, input: below, action: { kind: 'lock', ...lock, limit } };
  }, input);
}
