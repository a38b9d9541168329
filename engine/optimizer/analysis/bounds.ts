import type { SqlType, TypeKind } from '../../../core/types/sql-type.ts';
import type { StoredColumnId } from '../../catalog/definitions.ts';
import { ROW_ID } from '../../catalog/definitions.ts';
import { cast, compare, constant, ifElse } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Scan, ScanBound } from '../../plan/plan.ts';
import { asColumn, type ColumnSet, isVolatile, MIRRORED, outputIds, readsAny } from './terms.ts';

/** What one term of a filter tells the scan beneath it. */
export interface Bound extends ScanBound<Expr> {
  readonly term: Expr;
}

/** `column = ANY (array)`. */
export interface ListBound {
  readonly stored: StoredColumnId;
  readonly array: Expr;
  readonly term: Expr;
}

/** The comparisons of a scanned column with a value that is known when the scan starts. */
export function boundsOn(scan: Scan, terms: readonly Expr[]): Bound[] {
  const own = outputIds(scan);
  const bounds: Bound[] = [];
  for (const term of terms) {
    if (term.kind !== 'compare') continue;
    const mirrored = readsAny(term.right, own);
    const [subject, value] = mirrored ? [term.right, term.left] : [term.left, term.right];
    const operator = mirrored ? MIRRORED[term.operator] : term.operator;
    if (operator === '<>' || operator === 'distinct' || operator === 'notDistinct') continue;
    const scanned = scannedColumn(scan, subject);
    if (!scanned || !isKnownBeforeScan(value, own)) continue;
    bounds.push({ stored: scanned.stored, term, ...fitted(scanned.column, operator, value) });
  }
  return bounds;
}

export function listsOn(scan: Scan, terms: readonly Expr[]): ListBound[] {
  const lists: ListBound[] = [];
  for (const term of terms) {
    if (term.kind !== 'quantified' || term.operator !== '=' || term.quantifier !== 'any') continue;
    const { input, array } = term;
    const scanned = scannedColumn(scan, input);
    if (!scanned || array.type.kind !== 'array' || isWider(array.type.element, scanned.column.type)) continue;
    if (isKnownBeforeScan(array, outputIds(scan))) lists.push({ stored: scanned.stored, array, term });
  }
  return lists;
}

function scannedColumn(scan: Scan, expr: Expr): Scan['columns'][number] | undefined {
  const id = asColumn(expr)?.id;
  return scan.columns.find(({ column, stored }) => column.id === id && stored !== ROW_ID);
}

function isKnownBeforeScan(value: Expr, own: ColumnSet): boolean {
  return !readsAny(value, own) && !isVolatile(value);
}

const INTEGER_BITS: Readonly<Partial<Record<TypeKind, number>>> = { int2: 16, int4: 32, int8: 64 };

function isWider(type: SqlType, than: SqlType): boolean {
  return (INTEGER_BITS[type.kind] ?? 0) > (INTEGER_BITS[than.kind] ?? 64);
}

/** A value too wide for its column is brought into range. The bound then lets more through, which a bound may. */
function fitted({ type }: Column, operator: Bound['operator'], value: Expr): Pick<Bound, 'operator' | 'value'> {
  if (!isWider(value.type, type)) return { operator, value };
  const largest = 2 ** ((INTEGER_BITS[type.kind] ?? 0) - 1) - 1;
  if (value.kind === 'constant' && typeof value.value === 'number' && Math.abs(value.value) <= largest) {
    return { operator, value: constant(value.value, type) };
  }
  const [low, high] = [constant(-largest - 1, type), constant(largest, type)];
  const clamped = ifElse(compare('<', value, low), low, ifElse(compare('>', value, high), high, cast(value, type)));
  return { operator: operator === '<' ? '<=' : operator === '>' ? '>=' : operator, value: clamped };
}
