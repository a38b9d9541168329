import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type * as Ast from '../../parser/ast.ts';
import type { Range } from '../range.ts';
import type { Scope } from '../scope.ts';

const MAX_TYPOS = 3;
const SYSTEM_COLUMNS = new Set(['ctid', 'tableoid', 'xmin', 'xmax', 'cmin', 'cmax']);

function enclosing(scope: Scope | null): Scope[] {
  return scope ? [scope, ...enclosing(scope.outer)] : [];
}

/** Also those that cannot be seen from here. */
function allRanges(scope: Scope): Range[] {
  return enclosing(scope).flatMap(({ level }) => level.ranges);
}

export function missingRange(name: string, position: number, scope: Scope): SqlError {
  const near = allRanges(scope).find((range) => range.name === name || range.relation?.name === name);
  if (!near)
    return new SqlError(SqlState.UndefinedTable, `missing FROM-clause entry for table "${name}"`, { position });
  const visible = enclosing(scope).some(({ ranges }) => ranges.some((range) => range.name === near.name));
  return new SqlError(SqlState.UndefinedTable, `invalid reference to FROM-clause entry for table "${name}"`, {
    position,
    hint:
      visible && near.name !== name
        ? `Perhaps you meant to reference the table alias "${near.name}".`
        : `There is an entry for table "${near.name}", but it cannot be referenced from this part of the query.`,
  });
}

export function undefinedColumn({ qualifiers, name, position }: Ast.ExpressionOf<'column'>, scope: Scope): SqlError {
  if (SYSTEM_COLUMNS.has(name) && allRanges(scope).some((range) => range.relation)) {
    const hint = 'Identify a row by its primary key, or by SYSKEY if the table has none.';
    return notSupported(`system column ${name}`, { position, hint });
  }
  const qualifier = qualifiers.at(-1);
  const written = qualifier === undefined ? `"${name}"` : `${qualifier}.${name}`;
  const hint = suggestColumn(qualifier, name, scope);
  return new SqlError(SqlState.UndefinedColumn, `column ${written} does not exist`, { position, hint });
}

function suggestColumn(qualifier: string | undefined, name: string, scope: Scope): string | undefined {
  const near = allRanges(scope).flatMap(({ name: table, columns }) => {
    if (table === null) return [];
    const penalty = qualifier === undefined ? 0 : editDistance(qualifier, table);
    return columns
      .map((column) => ({ table, column: column.name, typos: editDistance(name, column.name) }))
      .filter(({ typos }) => typos <= name.length / 2 && typos + penalty <= MAX_TYPOS)
      .map((match) => ({ ...match, typos: match.typos + penalty }));
  });
  const fewest = near.reduce((least, { typos }) => Math.min(least, typos), MAX_TYPOS);
  const best = near.filter(({ typos }) => typos === fewest);
  if (fewest === 0) {
    return `There is a column named "${name}" in table "${best[0].table}", but it cannot be referenced from this part of the query.`;
  }
  if (best.length === 0 || best.length > 2) return undefined;
  return `Perhaps you meant to reference ${best.map(({ table, column }) => `the column "${table}.${column}"`).join(' or ')}.`;
}

/** Levenshtein's. */
function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < b.length; j++) {
      current.push(Math.min(current[j] + 1, previous[j + 1] + 1, previous[j] + (a[i] === b[j] ? 0 : 1)));
    }
    previous = current;
  }
  return previous[b.length];
}
