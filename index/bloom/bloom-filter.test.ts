import { expect, test } from 'vitest';
import { hashNumber } from '../../storage/hash.ts';
import { bytesInMemory } from '../text/postings.ts';
import { buildBloomFilter, mayContain } from './bloom-filter.ts';

test('has every value that was added, and few others', () => {
  const hashes = Array.from({ length: 40_000 }, (_, value) => hashNumber(value));
  const [added, others] = [hashes.slice(0, 20_000), hashes.slice(20_000)];
  const filter = bytesInMemory(buildBloomFilter(new Set(added)));
  expect(added.every((hash) => mayContain(filter, hash))).toBe(true);
  expect(others.filter((hash) => mayContain(filter, hash)).length).toBeLessThan(60);
});
