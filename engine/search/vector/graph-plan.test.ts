import { expect, test } from 'vitest';
import { planBuild } from './graph-plan.ts';

const graphOf = (rows: number) => ({ file: `${rows}`, bytes: 0, checksum: 0, versions: [1], rows, points: rows });
const [large, small] = [graphOf(1_000_000), graphOf(10_000)];

test('a few rows wait while the table is busy', () => {
  expect(planBuild([large], 1_001_000, 1000, 'busy')).toBeNull();
  expect(planBuild([large], 1_001_000, 1000, 'idle')).toEqual({ kept: [large], base: null });
});

test('a graph is extended only by a fair share of its size', () => {
  expect(planBuild([large, small], 1_015_000, 5000, 'busy')).toEqual({ kept: [large], base: small });
  expect(planBuild([large, small], 1_130_000, 120_000, 'busy')).toEqual({ kept: [], base: large });
});

test('finishing leaves one graph', () => {
  expect(planBuild([large, small], 1_010_000, 0, 'finish')).toEqual({ kept: [], base: large });
  expect(planBuild([large], 1_000_000, 0, 'finish')).toBeNull();
});

test('an index with many dead rows starts over', () => {
  expect(planBuild([large], 600_000, 0, 'busy')).toBeNull();
  expect(planBuild([large], 600_000, 0, 'idle')).toEqual({ kept: [], base: null });
});
