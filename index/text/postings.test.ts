import { expect, test } from 'vitest';
import { buildPostings, bytesInMemory, Postings } from './postings.ts';

function postingsOf(rows: readonly (string[] | null)[]) {
  return new Postings(bytesInMemory(buildPostings(rows.length, (row) => rows[row])));
}

test('counts tokens by row, and leaves NULLs out of the totals', () => {
  const postings = postingsOf([['tin', 'lid', 'tin'], null, [], ['tin']]);
  expect(postings).toMatchObject({ size: 2, rows: 4, presentRows: 3, totalLength: 4 });
  expect([0, 1, 2].map((row) => postings.lengthOf(row))).toEqual([3, -1, 0]);
  expect(postings.listOf('tin')).toEqual({ positions: Int32Array.of(0, 3), counts: Int32Array.of(2, 1) });
  expect(postings.listOf('ti').positions).toHaveLength(0);
});

test('orders tokens by code point', () => {
  const tokens = ['', 'a', 'ab', 'b', 'é', 'ｚ', '𠀀'];
  const postings = postingsOf([tokens.toReversed()]);
  expect(tokens.map((_, place) => postings.tokenAt(place))).toEqual(tokens);
  expect(postings.startingWith('a')).toEqual([1, 3]);
  expect(postings.equalTo('c')).toEqual([4, 4]);
});

test('holds the last position of a full segment, and a large count', () => {
  const rows = Array.from({ length: 32_768 }, (_, row) => (row === 32_767 ? Array(70_000).fill('x') : null));
  expect(postingsOf(rows).listOf('x')).toEqual({ positions: Int32Array.of(32_767), counts: Int32Array.of(70_000) });
});
