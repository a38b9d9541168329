import { describe, expect, it } from 'vitest';
import { BOOL, FLOAT8, INT4, INT8, INTERVAL, NUMERIC, TEXT } from '../types/sql-type.ts';
import { vectorOf } from './builder.ts';
import { readerOf } from './read.ts';
import { concat, gather, slice } from './reshape.ts';

const MONEY = { kind: 'numeric', scale: 2 };
const money = (digits) => ({ digits, scale: 2 });
const valuesOf = (vector, type) => Array.from({ length: vector.length }, (_, row) => readerOf(vector, type)(row));

const CASES = [
  ['int32', BOOL, [true, null, false]],
  ['int32', INT4, [-(2 ** 31), null, 2 ** 31 - 1]],
  ['float64', FLOAT8, [-0, Number.NaN, null, Number.NEGATIVE_INFINITY, 1e300]],
  ['float64', INT8, [Number.MAX_SAFE_INTEGER, null, -1]],
  ['wide', INT8, [1, 2n ** 53n, 2n ** 53n + 1n, null, 2n ** 63n - 1n, -(2n ** 63n)]],
  ['float64', MONEY, [money(1), null, { digits: Number.NaN, scale: 0 }]],
  ['wide', MONEY, [money(2n ** 105n - 1n), null, money(-5)]],
  ['bytes', MONEY, [money(5), money(2n ** 60n + 1n), null, money(-(10n ** 400n))]],
  ['bytes', NUMERIC, [money(5), null, { digits: 7, scale: 0 }]],
  ['bytes', TEXT, ['', null, 'naïve 🐦', 'x'.repeat(500)]],
  ['bytes', INTERVAL, [{ months: 1, days: -2, micros: 3 }, null, { months: 0, days: 0, micros: 2n ** 60n }]],
];

describe.each(CASES)('a %s vector of %o', (form, type, values) => {
  const vector = vectorOf(type, values);

  it('takes the narrowest form and reads back', () => {
    expect(vector.form).toBe(form);
    expect(valuesOf(vector, type)).toEqual(values);
  });

  it('gathers, with -1 as NULL', () => {
    expect(valuesOf(gather(vector, Int32Array.of(2, -1, 0, 1, 2)), type)).toEqual([
      values[2],
      null,
      values[0],
      values[1],
      values[2],
    ]);
  });

  it('is put together again from slices and from vectors of other forms', () => {
    const parts = [slice(vector, 1, values.length), ...values.map((value) => vectorOf(type, [value]))];
    expect(valuesOf(concat(parts, type), type)).toEqual([...values.slice(1), ...values]);
  });
});

describe('a dictionary vector', () => {
  const coded = (words, codes, nulls = null) => ({
    form: 'dictionary',
    length: codes.length,
    nulls,
    codes: Int32Array.from(codes),
    dictionary: vectorOf(TEXT, words),
  });
  const birds = coded(['wren', 'owl'], [1, 0, 0, 1, 0], Uint8Array.of(0, 0, 1, 0, 0));

  it('keeps its dictionary only while that is smaller', () => {
    expect(gather(birds, Int32Array.of(0, 1, 2, 3)).form).toBe('dictionary');
    const few = gather(birds, Int32Array.of(2, 0));
    expect([few.form, valuesOf(few, TEXT)]).toEqual(['bytes', [null, 'owl']]);
  });

  it('joins others that have other dictionaries, an empty one, or none', () => {
    const whole = concat(
      [birds, coded(['jay'], [0]), vectorOf(TEXT, ['tit', null]), coded([], [0], Uint8Array.of(1))],
      TEXT,
    );
    expect(whole.form).toBe('dictionary');
    expect(valuesOf(whole, TEXT)).toEqual(['owl', 'wren', null, 'owl', 'wren', 'jay', 'tit', null, null]);
  });
});
