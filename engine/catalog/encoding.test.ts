import { expect, test } from 'vitest';
import { decodeData, encodeData } from './encoding.ts';

const sample = {
  numbers: [0, -0, Number.NaN, -Infinity, 2 ** 53 - 1, 0.1],
  big: [-(2n ** 63n), 10n ** 40n, 0n],
  text: ['', 'naïve 🦆'],
  bytes: Uint8Array.of(0, 255),
  floats: Float32Array.of(1.5, -0),
  nested: { nothing: null, yes: true, no: false, empty: [] },
};

test('every kind of value comes back exactly', () => {
  expect(decodeData(encodeData(sample))).toStrictEqual(sample);
});

test('the stored bytes do not drift', () => {
  const bytes = Buffer.from(encodeData({ a: [1, 2n, 'x', null], absent: undefined }));
  expect(bytes.toString('hex')).toBe('090000000100000001610800000004033ff000000000000004000000013205000000017800');
});

test('a record that was cut short is reported as damaged', () => {
  const bytes = encodeData(sample);
  for (let length = 0; length < bytes.length; length++) {
    expect(() => decodeData(bytes.subarray(0, length))).toThrow('damaged');
  }
});

test('what is not plain data is refused', () => {
  expect(() => encodeData({ map: new Map() })).toThrow('not plain data');
});
