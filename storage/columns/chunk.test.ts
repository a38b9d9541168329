import { expect, test } from 'vitest';
import { ByteWriter } from '../../core/byte-writer.ts';
import { vectorOf } from '../../core/vectors/builder.ts';
import { readerOf } from '../../core/vectors/read.ts';
import { slice } from '../../core/vectors/reshape.ts';
import { layoutOf } from '../../core/vectors/vector.ts';
import { BlobView } from '../blob-view.ts';
import { BLOCK_BYTES } from '../environment.ts';
import { numbered, picker } from '../testing/support.ts';
import { ChunkDecoder, pickRows } from './decode-chunk.ts';
import { compactForm, encodeChunk } from './encode-chunk.ts';
import { estimateDistinct, summarize } from './summary.ts';

const pick = picker(1);
const oneOf = (values) => () => values[pick(values.length)];
const SAFE = Number.MAX_SAFE_INTEGER;
const WIDE_NUMERIC = { kind: 'numeric', precision: 50, scale: 2 };

const CASES = [
  ['a constant', { kind: 'int4' }, () => -7],
  ['a sequence', { kind: 'int4' }, (row) => 2 ** 31 - 1 - row * 3],
  ['bytes with a base', { kind: 'int4' }, () => 100_000 + pick(256)],
  ['two bytes with a base', { kind: 'int4' }, () => -(2 ** 31) + pick(65_536)],
  ['the ends of int4', { kind: 'int4' }, oneOf([-(2 ** 31), 2 ** 31 - 1, 0])],
  ['four bytes with a base', { kind: 'int8' }, () => SAFE - pick(2 ** 31)],
  ['the ends of the safe integers', { kind: 'int8' }, oneOf([SAFE, -SAFE, 1])],
  ['a long sequence', { kind: 'int8' }, (row) => -SAFE + row * (2 ** 31 - 1)],
  ['wide integers', { kind: 'int8' }, oneOf([2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n, 5])],
  ['infinite times', { kind: 'timestamp' }, oneOf([Infinity, -Infinity, 0, 253_402_300_799_999_999n])],
  ['odd floats', { kind: 'float8' }, oneOf([0.1, -0, 0, Number.NaN, Infinity, 5e-324])],
  ['zeroes of both signs', { kind: 'float8' }, oneOf([-0, 0])],
  ['single floats', { kind: 'float4' }, () => Math.fround(pick(1000) / 7)],
  ['numerics past two lanes', WIDE_NUMERIC, oneOf([10n ** 45n, 3].map((digits) => ({ digits, scale: 2 })))],
  ['repeated text', { kind: 'text' }, oneOf(['', 'a', 'ab', '数据', 'x'.repeat(100)])],
  ['distinct text', { kind: 'text' }, (row) => `${row}`.repeat(pick(6))],
  ['text of one length', { kind: 'text' }, (row) => `${row}`.padStart(9)],
];

function blobOf(bytes) {
  const cachedBlock = (_, block) => new DataView(bytes.slice(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES).buffer);
  return new BlobView({ cachedBlock }, 1);
}

const valuesOf = (vector, type) => numbered(vector.length, readerOf(vector, type));
const decoder = new ChunkDecoder();

test.each(CASES)('%s come back whole and one by one', (_, type, value) => {
  for (const length of [5000, 1, 2, 9, 300]) {
    for (const nullsInTen of [0, 3, 10]) {
      const padded = numbered(length + 1, (row) => (pick(10) < nullsInTen ? null : value(row)));
      const values = padded.slice(1);
      const out = new ByteWriter();
      encodeChunk(compactForm(slice(vectorOf(type, padded), 1, length + 1), layoutOf(type) === 'text'), out);
      const stored = new Uint8Array(out.view());
      expect(valuesOf(decoder.decode(stored), type)).toEqual(values);
      const rows = numbered(20, () => pick(length));
      expect(valuesOf(pickRows(blobOf(stored), 0, Int32Array.from(rows)), type)).toEqual(
        rows.map((row) => values[row]),
      );
    }
  }
});

test('a chunk takes the smallest form that holds it', () => {
  const wide = vectorOf({ kind: 'int8' }, [2n ** 60n, 1, 2]);
  expect(compactForm(wide, false).form).toBe('wide');
  expect(compactForm(slice(wide, 1, 3), false).form).toBe('float64');
  expect(compactForm(vectorOf({ kind: 'text' }, ['a', 'b', 'a', 'b']), true).form).toBe('dictionary');
  const out = new ByteWriter();
  encodeChunk(
    vectorOf(
      { kind: 'int8' },
      numbered(8000, () => 1e12 + pick(200)),
    ),
    out,
  );
  expect(out.length).toBe(8024);
});

test('a summary passes over NULLs, and counts NaN as the greatest', () => {
  expect(summarize(vectorOf({ kind: 'float8' }, [null, 3, Number.NaN]))).toMatchObject({
    nulls: 1,
    bounds: { min: 3, max: Infinity },
  });
  expect(summarize(vectorOf({ kind: 'text' }, [null, 'm', 'z'.repeat(99), 'b'])).bounds).toEqual({
    min: 'b',
    max: 'z'.repeat(32),
  });
});

test.each([7, 900, 60_000])('sketches of overlapping chunks estimate %i distinct values', (distinct) => {
  const chunk = (first) =>
    vectorOf(
      { kind: 'int8' },
      numbered(40_000, (row) => (first + row) % distinct),
    );
  const estimate = estimateDistinct([summarize(chunk(0)), summarize(chunk(20_000))]);
  expect(Math.abs(estimate / distinct - 1)).toBeLessThan(0.2);
});
