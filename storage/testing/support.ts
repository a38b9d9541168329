import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { mix } from '../hash.ts';

export function temporaryDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), 'lakewire-store-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** Gives whole numbers below a limit, the same ones for the same seed. */
export function picker(seed: number): (limit: number) => number {
  let state = mix(seed);
  return (limit) => (mix(++state) >>> 0) % limit;
}

export function numbered<T>(count: number, item: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => item(index));
}
