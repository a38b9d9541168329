import { expect, it } from 'vitest';
import { codecOf } from '../../../core/types/codecs.ts';
import { BPCHAR, FLOAT8, INT4, INT8, NUMERIC, TEXT } from '../../../core/types/sql-type.ts';
import { batchOf } from '../../../core/vectors/builder.ts';
import { heap } from '../../../core/vectors/vector.ts';
import { sortedRows } from './sort.ts';

const DOMAINS = [
  [INT4, [0, -1, 1, 255, 256, 65_536, -(2 ** 31), 2 ** 31 - 1]],
  [INT8, [0, -3, 2 ** 32, 2n ** 53n, 2n ** 53n + 1n, -(2n ** 53n) - 1n, -(2n ** 53n), 2n ** 63n - 1n]],
  [FLOAT8, [0, -0, Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -1.5, -1.5000000001, 5e-324]],
  [TEXT, ['', 'a', 'ab', 'abc', 'abcd', 'abcdef', 'abcdefg', 'ab ', '\uffff', '🐦']],
  [BPCHAR, ['a', 'a  ', 'a\t', 'abc ', 'abc', 'abc d', ' ']],
  [NUMERIC, [0, 10, -10, 15, 100].flatMap((digits) => [0, 1].map((scale) => ({ digits, scale })))],
];

function finished(steps) {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

it('orders as the codecs compare, keeps ties in order, and finds the top rows', () => {
  let seed = 1;
  const below = (bound) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % bound;
  };
  for (let round = 0; round < 200; round++) {
    const domains = Array.from({ length: 1 + below(3) }, () => DOMAINS[below(DOMAINS.length)]);
    const keys = domains.map(([type], field) => ({
      field,
      type,
      descending: below(2) === 0,
      nullsFirst: below(2) === 0,
    }));
    const rows = Array.from({ length: below(900) }, () =>
      domains.map(([, values]) => values[below(values.length + (round % 2))] ?? null),
    );
    const compareBy = ({ field, type, descending, nullsFirst }, a, b) => {
      const [x, y] = [rows[a][field], rows[b][field]];
      if (x === null || y === null) return (Number(x === null) - Number(y === null)) * (nullsFirst ? -1 : 1);
      return codecOf(type).compare(x, y) * (descending ? -1 : 1);
    };
    const top = round % 3 === 0 ? below(100) : Number.POSITIVE_INFINITY;
    const expected = [...rows.keys()].sort((a, b) => keys.reduce((order, key) => order || compareBy(key, a, b), 0));
    const batch = batchOf(
      domains.map(([type]) => type),
      rows,
    );
    expect([...finished(sortedRows(batch, keys, top, heap))]).toEqual(expected.slice(0, top));
  }
});
