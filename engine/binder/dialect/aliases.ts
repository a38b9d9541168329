/** Lets the clauses after WHERE use the names of outputs inside their expressions. */
import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import { ownVolatility, someExpr } from '../../plan/walk-expr.ts';
import { allows, type Clause } from '../clauses.ts';
import { findComputed } from '../expressions/computed.ts';
import type { Scope } from '../scope.ts';

/** Here PostgreSQL takes the name of an output only when it stands alone. */
const BARE_NAMES_ONLY: readonly Clause[] = ['ORDER BY', 'GROUP BY', 'DISTINCT ON'];

/** The expression of the output with this name, bound once more. */
export function bindAlias({ name, position }: Ast.Identifier, scope: Scope): Expr | undefined {
  const { level, clause } = scope;
  const { aliases } = level;
  const [item, other] = aliases.filter(({ alias }) => alias?.name === name);
  if (!item || (scope.dialect.name === 'postgres' && BARE_NAMES_ONLY.includes(clause))) return undefined;
  if (other) throw new SqlError(SqlState.AmbiguousColumn, `column reference "${name}" is ambiguous`, { position });
  // The outputs do not see one another.
  level.aliases = [];
  const { expr } = scope.in('SELECT').bind(item.expression);
  level.aliases = aliases;
  const misplaced = (['aggregate', 'window', 'set'] as const).find(
    (sort) => !allows(clause, sort) && findComputed([expr], sort, level),
  );
  if (misplaced) {
    const code = misplaced === 'window' ? SqlState.WindowingError : SqlState.GroupingError;
    throw new SqlError(code, `output "${name}" calls ${misplaced} functions, which are not allowed in ${clause}`, {
      position,
    });
  }
  // A second copy could give another value, and nested copies of subqueries would multiply.
  if (!someExpr(expr, (part) => part.kind === 'subquery' || ownVolatility(part) === 'volatile')) return expr;
  throw notSupported(`using output "${name}", which is volatile or has a subquery, in ${clause}`, {
    position,
    hint: 'Compute it in FROM.',
  });
}

export function aliasesComeFirst({ dialect, clause }: Scope): boolean {
  return dialect.aliasesFirst && (clause === 'GROUP BY' || clause === 'HAVING');
}
