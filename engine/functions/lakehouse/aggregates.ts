import { codecOf } from '../../../core/types/codecs.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { identityOf } from '../../../core/types/containers/items.ts';
import { mapOf } from '../../../core/types/nested/map.ts';
import { compareFloats } from '../../../core/types/scalars/float.ts';
import { arrayOf, BOOL, FLOAT8, INT4, INT8, type SqlType } from '../../../core/types/sql-type.ts';
import { isComparable, isOrdered, typeName } from '../../../core/types/type-info.ts';
import type { Exact, Present, Value } from '../../../core/values.ts';
import { Fold, folding } from '../aggregates/states.ts';
import type { CallSite } from '../declaration.ts';
import { aggregate, nullableAggregate, withOptional } from '../define.ts';
import { checkArraySize, checkTextLength, contentLength, invalidParameter } from '../errors.ts';
import { declared, lakehouseFamily } from './family.ts';

const firstType = ([type]: readonly SqlType[]) => type;

/** Folds whole rows, so that a NULL value can be the one chosen. A row whose second argument fails `counts` is skipped. */
function choosing<Second>(
  counts: (value: Value, second: Second) => boolean,
  prefersLater: (earlier: Second, later: Second) => boolean,
) {
  return () => {
    const fold = new Fold<readonly [Value, Second]>((a, b) => (prefersLater(a[1], b[1]) ? b : a));
    return {
      fold,
      add(value: Value, second: Second) {
        if (counts(value, second)) fold.add([value, second]);
      },
      merge: (later: { fold: typeof fold }) => fold.merge(later.fold),
      result: () => fold.result()?.[0] ?? null,
    };
  };
}

function needs(property: (type: SqlType) => boolean, type: SqlType, what: string): void {
  if (!property(type)) throw invalidParameter(`could not identify an ${what} operator for type ${typeName(type)}`);
}

function extremeBy(direction: 1 | -1) {
  return nullableAggregate(['any', 'any'], firstType, ({ argTypes: [, keyType] }) => {
    needs(isOrdered, keyType, 'ordering');
    const codec = codecOf(keyType);
    return choosing<Value>(
      (_, key) => key !== null,
      (a, b) => a !== null && b !== null && codec.compare(b, a) * direction > 0,
    );
  });
}

function atEnd(end: 'first' | 'last') {
  return nullableAggregate(['any', BOOL], firstType, () =>
    choosing<boolean | null>(
      (value, skipNulls) => value !== null || !skipNulls,
      () => end === 'last',
    ),
  );
}

function identities(type: SqlType): (value: Present) => unknown {
  needs(isComparable, type, 'equality');
  const codec = codecOf(type);
  return (value) => identityOf(value, codec);
}

/** Values by a key, within the limits on the size of one result. */
class Collection<Item extends Value> {
  readonly items = new Map<unknown, Item>();
  #length = 0;

  put(key: unknown, item: Item): void {
    this.#length += contentLength(item) - contentLength(this.items.get(key) ?? null);
    checkTextLength(this.#length);
    checkArraySize(this.items.set(key, item).size);
  }
}

function collecting(distinct: boolean) {
  const prepare = ({ argTypes }: CallSite) => {
    const identity = distinct ? identities(argTypes[0]) : null;
    return () => {
      const collection = new Collection<Present>();
      const { items } = collection;
      return {
        add(value: Present, limit = Number.POSITIVE_INFINITY) {
          if (items.size < limit) collection.put(identity ? identity(value) : items.size, value);
        },
        result: () => listOf([...items.values()]),
      };
    };
  };
  return withOptional(
    1,
    aggregate(['any', INT4], ([type]): SqlType => arrayOf(type), prepare),
  );
}

function collectingEntries({ argTypes }: CallSite) {
  const identity = identities(argTypes[0]);
  return () => {
    const collection = new Collection<readonly [Present, Value]>();
    return {
      add(key: Value, value: Value) {
        if (key !== null) collection.put(identity(key), [key, value]);
      },
      result: () => [...collection.items.values()],
    };
  };
}

/** The values with how often each occurs. */
class Percentile {
  readonly #weights = new Map<number, number>();
  readonly #interpolates: boolean;
  #total = 0;
  #fraction = 0.5;

  constructor(interpolates: boolean) {
    this.#interpolates = interpolates;
  }

  add(value: number, fraction = 0.5, weight: Exact = 1): void {
    if (!(fraction >= 0 && fraction <= 1))
      throw invalidParameter(`percentile value ${fraction} is not between 0 and 1`);
    if (weight < 0) throw invalidParameter('the weight of a percentile must not be negative');
    this.#fraction = fraction;
    this.#total += Number(weight);
    checkArraySize(this.#weights.size + 1);
    this.#weights.set(value, (this.#weights.get(value) ?? 0) + Number(weight));
  }

  result(): number | null {
    if (this.#total === 0) return null;
    const sorted = Float64Array.from(this.#weights.keys()).sort();
    if (!this.#interpolates) return this.#at(sorted, Math.max(Math.ceil(this.#fraction * this.#total) - 1, 0));
    const rank = this.#fraction * (this.#total - 1);
    const [low, high] = [this.#at(sorted, Math.floor(rank)), this.#at(sorted, Math.ceil(rank))];
    return compareFloats(low, high) === 0 ? low : low + (high - low) * (rank % 1);
  }

  #at(sorted: Float64Array, rank: number): number {
    let seen = 0;
    for (const value of sorted) {
      seen += this.#weights.get(value) ?? 0;
      if (seen > rank) return value;
    }
    return sorted[sorted.length - 1];
  }
}

const interpolating = () => () => new Percentile(true);

const NUMBERS = 'FROM VALUES (1), (NULL), (2), (2), (5) t(n)';
const PAIRS = "FROM VALUES ('a', 2), ('b', 9), ('c', 1) t(s, n)";

export const lakehouseAggregates = lakehouseFamily('Lakehouse aggregates', 'Each may also be used with `OVER`.', [
  declared(
    'any_value',
    'Gives one of the values.',
    ['any_value(n) FROM VALUES (NULL), (4) t(n)', '4'],
    aggregate(
      ['any'],
      firstType,
      folding((first: Present) => first),
    ),
  ),
  declared('max_by', 'Gives the value in the row with the largest key.', [`max_by(s, n) ${PAIRS}`, 'b'], extremeBy(1)),
  declared(
    'min_by',
    'Gives the value in the row with the smallest key.',
    [`min_by(s, n) ${PAIRS}`, 'c'],
    extremeBy(-1),
  ),
  declared(
    'first',
    'Gives the first value, or with `true` the first that is not NULL.',
    ['first(n, true) FROM VALUES (NULL), (4) t(n)', '4'],
    ...withOptional(1, atEnd('first')),
  ),
  declared(
    'last',
    'Gives the last value, or with `true` the last that is not NULL.',
    ['last(n, true) FROM VALUES (4), (NULL) t(n)', '4'],
    ...withOptional(1, atEnd('last')),
  ),
  declared(
    'first_value',
    'With a second argument, as `first`.',
    ['first_value(n, true) OVER () FROM VALUES (NULL), (4) t(n)', '4\n4'],
    atEnd('first'),
  ),
  declared(
    'last_value',
    'With a second argument, as `last`.',
    ['last_value(n, true) OVER () FROM VALUES (4), (NULL) t(n)', '4\n4'],
    atEnd('last'),
  ),
  declared(
    'collect_list',
    'Collects the values that are not NULL, up to a limit. No rows give an empty array.',
    [`collect_list(n)::string ${NUMBERS}`, '[1, 2, 2, 5]'],
    ...collecting(false),
  ),
  declared(
    'collect_set',
    'As `collect_list`, with no duplicates.',
    [`collect_set(n, 2)::string ${NUMBERS}`, '[1, 2]'],
    ...collecting(true),
  ),
  declared(
    'map_agg',
    'Collects keys and values into a map. It skips NULL keys, and a repeated key keeps its last value.',
    [`map_agg(s, n) ${PAIRS}`, '{"a":2,"b":9,"c":1}'],
    nullableAggregate(['any', 'any'], ([key, value]): SqlType => mapOf(key, value), collectingEntries),
  ),
  declared(
    'median',
    'Gives the middle value, interpolated.',
    [`median(n) ${NUMBERS}`, '2'],
    aggregate([FLOAT8], FLOAT8, interpolating),
  ),
  declared(
    'percentile',
    'Gives the value at a fraction of the order, interpolated. A weight counts a row that many times.',
    [`percentile(n, 0.25) ${NUMBERS}`, '1.75'],
    ...withOptional(1, aggregate([FLOAT8, FLOAT8, INT8], FLOAT8, interpolating)),
  ),
  declared(
    'approx_percentile percentile_approx',
    'Gives the first value at or past a fraction of the order. It is exact.',
    [`approx_percentile(n, 0.25) ${NUMBERS}`, '1'],
    aggregate([FLOAT8, FLOAT8], FLOAT8, () => () => new Percentile(false)),
  ),
]);
