import { modifiersOf, typeNameOf } from '../rig/expectations.ts';
import { formatRow } from '../rig/script.ts';
import type { Outcome } from '../rig/sql-connection.ts';
import { render } from './fragment.ts';
import type { Query } from './queries.ts';

export type Verdict =
  | { readonly kind: 'same' | 'inconclusive' }
  /** Differences with one `signature` are likely to have one cause. */
  | { readonly kind: 'different'; readonly signature: string; readonly ours: string; readonly theirs: string };

/** These keep one of several equal values, and 1.0 equals 1.00 as '1 day' equals '24 hours'. */
const CHOOSES_AMONG_EQUALS = /\b(DISTINCT (?!FROM)|GROUP BY|UNION(?! ALL)|INTERSECT|EXCEPT|ORDER BY|min\(|max\()/;

/** PostgreSQL reports the type modifier of the branch that its planner happens to fold these to. */
const FOLDS_TO_A_BRANCH = /\b(CASE|coalesce)\b/;

function canonicalValue(value: string | null, type: string, loose: boolean): string | null {
  if (value === null) return null;
  if (type === 'float4' || type === 'float8') return Number(value).toPrecision(type === 'float4' ? 6 : 12);
  if (loose && type === 'numeric' && value.includes('.')) return value.replace(/\.?0*$/, '');
  return loose && type === 'bpchar' ? value.trimEnd() : value;
}

function canonicalRows({ columns, rows }: Outcome, text: string, ordered: boolean): string[] {
  const loose = CHOOSES_AMONG_EQUALS.test(text);
  const types = columns.map(typeNameOf);
  const lines = rows.map((row) => formatRow(row.map((value, index) => canonicalValue(value, types[index], loose))));
  return ordered ? lines : lines.sort();
}

function describeError({ error, rows }: Outcome): string {
  return error ? `${error.code} ${error.message}` : `${rows.length} rows`;
}

/** Class 22, and the cast of a numeric NaN or infinity to an integer, which PostgreSQL files under 0A000. */
function isDataError({ error }: Outcome): boolean {
  return error !== null && (/^22/.test(error.code ?? '') || /^cannot convert (NaN|infinity)/.test(error.message));
}

function judgeErrors(query: Query, ours: Outcome, theirs: Outcome): Verdict {
  const [ourCode = '', theirCode = ''] = [ours.error?.code, theirs.error?.code];
  if (ourCode === theirCode) return { kind: 'same' };
  // Whether a bad value is reached, and which comes first, depends on the plan.
  const dataErrors = [ours, theirs].filter(isDataError).length;
  const onlyDataErrors = [ours, theirs].every((outcome) => !outcome.error || isDataError(outcome));
  if (query.strictErrors ? dataErrors === 2 && render(query.sql).includes(' FROM t') : onlyDataErrors) {
    return { kind: 'inconclusive' };
  }
  // PostgreSQL has plans that it cannot make, or finish.
  if (['0A000', '57014', 'XX000'].includes(theirCode) && !isDataError(theirs)) return { kind: 'inconclusive' };
  const signature = ours.error ? describeError(ours).replace(/"[^"]*"|\b\d{1,4}\b/g, '_') : `no error ${theirCode}`;
  return { kind: 'different', signature, ours: describeError(ours), theirs: describeError(theirs) };
}

export function judge(query: Query, ours: Outcome, theirs: Outcome): Verdict {
  if (ours.error || theirs.error) return judgeErrors(query, ours, theirs);
  const [ourHeading, theirHeading] = [ours, theirs].map(({ columns }) =>
    columns
      .map(
        (column) =>
          `${column.name} ${typeNameOf(column)}${FOLDS_TO_A_BRANCH.test(render(query.sql)) ? '' : modifiersOf(column)}`,
      )
      .join(' | '),
  );
  if (ourHeading !== theirHeading)
    return { kind: 'different', signature: 'columns', ours: ourHeading, theirs: theirHeading };

  const [ourRows, theirRows] = [ours, theirs].map((outcome) =>
    canonicalRows(outcome, render(query.sql), query.ordered),
  );
  const first = ourRows.findIndex((row, index) => row !== theirRows[index]);
  if (first < 0 && ourRows.length === theirRows.length) return { kind: 'same' };
  const from = first < 0 ? ourRows.length : first;
  const excerpt = (rows: readonly string[]): string =>
    `${rows.length} rows; from row ${from + 1}: ${rows.slice(from, from + 4).join('; ')}`;
  return { kind: 'different', signature: 'rows', ours: excerpt(ourRows), theirs: excerpt(theirRows) };
}
