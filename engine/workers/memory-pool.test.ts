import { expect, it } from 'vitest';
import { MemoryPool } from './memory-pool.ts';

const MB = 2 ** 20;

it('refuses what is past the limit with 53200, and has room again after a release', () => {
  const pool = MemoryPool.withLimit(4 * MB);
  const [first, second] = [pool.newOwner(), pool.newOwner()];
  pool.allocator(first).uint8(3 * MB);
  expect(() => pool.allocator(second).uint8(2 * MB)).toThrow(expect.objectContaining({ code: '53200' }));
  pool.releaseAll(first);
  expect(pool.allocator(second).uint8(4 * MB)).toHaveLength(4 * MB);
});

it('hands out reused memory zeroed', () => {
  const pool = MemoryPool.withLimit(4 * MB);
  const allocator = pool.allocator(pool.newOwner());
  const used = allocator.int32(50_000).fill(-1);
  allocator.release(used);
  const again = allocator.int32(50_000);
  expect(again.byteOffset).toBe(used.byteOffset);
  expect(again.every((value) => value === 0)).toBe(true);
});

it('never gives two threads the same page, and releases by owner', () => {
  const pool = MemoryPool.withLimit(64 * MB);
  const views = [pool, new MemoryPool(pool.shared)];
  const owners = views.map((view) => view.newOwner());
  const arrays = Array.from({ length: 60 }, (_, index) =>
    views[index % 2]
      .allocator(owners[index % 2])
      .float64(1500 * (index + 1))
      .fill(index),
  );
  pool.releaseAll(owners[1]);
  for (let count = 0; count < 100; count++) views[1].allocator(owners[1]).float64(2000).fill(-1);
  expect(arrays.filter((array, index) => index % 2 === 0 && array.every((value) => value === index))).toHaveLength(30);
  for (const owner of owners) pool.releaseAll(owner);
  expect(pool.bytesInUse).toBe(0);
});
