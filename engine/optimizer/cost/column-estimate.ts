import type { Value } from '../../../core/values.ts';

/** What is believed of a column's values where it is made. */
export interface ColumnEstimate {
  readonly distinct: number;
  readonly nullShare: number;
  /** NaN when unknown. */
  readonly min: number;
  readonly max: number;
  /** The rows that it is one column of. Several columns of one source have at most that many combinations. */
  readonly source: { readonly rows: number };
}

export function guessColumn(distinct: number, source: ColumnEstimate['source']): ColumnEstimate {
  return { distinct: Math.max(1, distinct), nullShare: 0, min: Number.NaN, max: Number.NaN, source };
}

/** Where a number, date or time lies on a line. NaN for anything else. */
export function positionOf(value: Value): number {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
  const isDecimal = typeof value === 'object' && value !== null && 'digits' in value;
  return isDecimal ? Number(value.digits) / 10 ** value.scale : Number.NaN;
}
