/** Aggregates called with WITHIN GROUP. The executor hands them their rows in order. */
import { addIntervals, multiplyInterval, subtractIntervals } from '../../../core/datetime/interval.ts';
import type { Codec } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { arrayOf, FLOAT8, INTERVAL } from '../../../core/types/sql-type.ts';
import type { Interval, Present, SqlArray } from '../../../core/values.ts';
import { shaped } from '../arrays/shape.ts';
import type { Family } from '../declaration.ts';
import { aggregate } from '../define.ts';
import { checkArraySize, outOfRange } from '../errors.ts';

const ORDERED_SET = { orderedSet: true };

type Percentile<V> = (sorted: readonly V[], fraction: number) => V;

/** Keeps the values, and the direct argument, which is the same in every row. */
function keeping<Direct, V, Result>(finish: (sorted: readonly V[], direct: Direct) => Result) {
  return () => () => {
    const sorted: V[] = [];
    let kept: Direct;
    return {
      add(direct: Direct, value: V): void {
        kept = direct;
        checkArraySize(sorted.push(value));
      },
      result: () => (sorted.length === 0 ? null : finish(sorted, kept)),
    };
  };
}

function checked(fraction: number): number {
  if (fraction >= 0 && fraction <= 1) return fraction;
  throw outOfRange(`percentile value ${fraction} is not between 0 and 1`);
}

function one<V>(pick: Percentile<V>) {
  return keeping((sorted: readonly V[], fraction: number) => pick(sorted, checked(fraction)));
}

function several<V>(pick: Percentile<V>) {
  return keeping((sorted: readonly V[], { dimensions, elements }: SqlArray<number>) =>
    shaped(
      dimensions,
      elements.map((fraction) => (fraction === null ? null : pick(sorted, checked(fraction)))),
    ),
  );
}

const discrete: Percentile<Present> = (sorted, fraction) =>
  sorted[Math.max(Math.ceil(fraction * sorted.length) - 1, 0)];

function continuous<V>(between: (low: V, high: V, share: number) => V): Percentile<V> {
  return (sorted, fraction) => {
    const place = fraction * (sorted.length - 1);
    const below = Math.floor(place);
    return place === below ? sorted[below] : between(sorted[below], sorted[below + 1], place - below);
  };
}

const betweenFloats = continuous<number>((low, high, share) => low + share * (high - low));
const betweenIntervals = continuous<Interval>((low, high, share) =>
  addIntervals(multiplyInterval(subtractIntervals(high, low), share), low),
);

class Mode {
  readonly #codec: Codec;
  #best: Present | null = null;
  #bestCount = 0;
  #current: Present | null = null;
  #count = 0;

  constructor(codec: Codec) {
    this.#codec = codec;
  }

  add(value: Present): void {
    if (this.#current === null || this.#codec.compare(this.#current, value) !== 0) {
      this.#current = value;
      this.#count = 0;
    }
    if (++this.#count <= this.#bestCount) return;
    this.#best = this.#current;
    this.#bestCount = this.#count;
  }

  result(): Present | null {
    return this.#best;
  }
}

const OF_FOUR = 'WITHIN GROUP (ORDER BY n) FROM unnest(ARRAY[10, 20, 40, 40]) n';

export const orderedSetAggregates: Family = {
  title: 'Ordered-set aggregates',
  functions: [
    {
      name: 'percentile_cont',
      summary: 'Gives the value at a fraction of the order, or at each of several, interpolating between neighbours.',
      examples: [{ sql: `percentile_cont(0.5) ${OF_FOUR}`, result: '30' }],
      overloads: [
        aggregate([FLOAT8, FLOAT8], FLOAT8, one(betweenFloats), ORDERED_SET),
        aggregate([arrayOf(FLOAT8), FLOAT8], arrayOf(FLOAT8), several(betweenFloats), ORDERED_SET),
        aggregate([FLOAT8, INTERVAL], INTERVAL, one(betweenIntervals), ORDERED_SET),
        aggregate([arrayOf(FLOAT8), INTERVAL], arrayOf(INTERVAL), several(betweenIntervals), ORDERED_SET),
      ],
    },
    {
      name: 'percentile_disc',
      summary: 'Gives the first value that reaches a fraction of the order, or each of several.',
      examples: [{ sql: `percentile_disc(ARRAY[0.25, 0.5]) ${OF_FOUR}`, result: '{10,20}' }],
      overloads: [
        aggregate([FLOAT8, 'anyelement'], 'anyelement', one(discrete), ORDERED_SET),
        aggregate([arrayOf(FLOAT8), 'anyelement'], 'anyarray', several(discrete), ORDERED_SET),
      ],
    },
    {
      name: 'mode',
      summary: 'Gives the most frequent value, and the first in the order if several tie.',
      examples: [{ sql: `mode() ${OF_FOUR}`, result: '40' }],
      overloads: [
        aggregate(
          ['anyelement'],
          'anyelement',
          ({ resultType }) =>
            () =>
              new Mode(codecOf(resultType)),
          ORDERED_SET,
        ),
      ],
    },
  ],
};
