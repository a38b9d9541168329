import type { Present, Value, ValueByKind } from '../../values.ts';
import type { TextSettings } from '../codec.ts';
import type { ScalarKind } from '../definition.ts';

/** Where a cast is applied unasked: in any expression, in a write to a column, or nowhere. */
export type CastContext = 'implicit' | 'assignment' | 'explicit';

/** A conversion between two scalar kinds. The target's modifiers are applied after it. */
export interface Cast {
  readonly from: ScalarKind;
  readonly to: ScalarKind;
  readonly context: CastContext;
  readonly volatility: 'immutable' | 'stable';
  convert(value: Present, settings: TextSettings): Value;
}

/** One cast from each of `sources`. */
export function casts<From extends ScalarKind, To extends ScalarKind>(
  sources: readonly From[],
  to: To,
  context: CastContext,
  convert: (value: ValueByKind[From], settings: TextSettings) => ValueByKind[To] | null,
  volatility: Cast['volatility'] = 'immutable',
): Cast[] {
  return sources.map((from) => ({ from, to, context, volatility, convert: convert as Cast['convert'] }));
}

export function unchanged<V>(value: V): V {
  return value;
}
