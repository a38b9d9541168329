import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { childExprs } from '../../plan/walk-expr.ts';
import { asColumn } from '../analysis/terms.ts';
import type { Estimator } from './estimator.ts';

// Rough nanoseconds for one row. Only their proportions matter.

export const SCAN_COST = 5;
export const PROBE_COST = 10;
export const GROUP_COST = 50;
/** Passing on a row that a join made. */
export const EMIT_COST = 5;
/** Testing a pair of rows in a join with no keys. */
export const PAIR_COST = 3;
/** Reading a row that an index found. */
export const FETCH_COST = 1500;
/** Starting the right side of a lateral join. */
export const LATERAL_RUN_COST = 40_000;

const BUILD_COST = 25;
const COPY_COST = 3;
/** A hash table of more rows than this falls out of the processor's cache. */
const CACHED_ROWS = 50_000;
/** A string column of fewer values than this is stored as a dictionary, and is tested once for each. */
const DICTIONARY_VALUES = 1000;

export interface Size {
  readonly rows: number;
  /** In numbers: a string counts as several. */
  readonly width: number;
}

export function hashJoinCost(probe: Size, build: Size): number {
  const cacheMisses = Math.log2(1 + build.rows / CACHED_ROWS) / 3;
  return (build.rows * (BUILD_COST + build.width * COPY_COST) + probe.rows * PROBE_COST) * (1 + cacheMisses);
}

/** Testing this many pairs costs about what hashing one row does. */
const PAIRS_PER_HASH = 20;

/** Whether hashing both sides `passes` times over beats testing every pair. */
export function isWorthHashing(leftRows: number, rightRows: number, passes: number): boolean {
  return leftRows * rightRows >= (leftRows + rightRows) * passes * PAIRS_PER_HASH;
}

export function widthOf(columns: readonly Column[]): number {
  return columns.reduce((width, column) => width + (isString(column.type) ? 4 : 1), 0);
}

function isString({ kind }: SqlType): boolean {
  return kind === 'text' || kind === 'varchar' || kind === 'bpchar' || kind === 'json' || kind === 'jsonb';
}

/** In comparisons of two numbers. */
export function evaluationCost(expr: Expr, estimator: Estimator): number {
  const children = childExprs(expr);
  if (children.length === 0 || asColumn(expr)) return 0;
  const operands = children.reduce((cost, child) => cost + evaluationCost(child, estimator), 0);
  if (!isString(children[0].type)) return operands + (expr.kind === 'call' || expr.kind === 'cast' ? 3 : 1);
  const remembered = asColumn(children[0]) && estimator.distinct(children[0]) < DICTIONARY_VALUES;
  return operands + (remembered ? 1 : expr.kind === 'call' ? 30 : 8);
}
