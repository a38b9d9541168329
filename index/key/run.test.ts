import { expect, test } from 'vitest';
import { INT4, TEXT } from '../../core/types/sql-type.ts';
import { batchOf } from '../../core/vectors/builder.ts';
import { numbered, picker } from '../../storage/testing/support.ts';
import { findDuplicates } from './duplicates.ts';
import { KeyRuler } from './key-ruler.ts';
import { between, KeyEncoder, startingWith } from './keys.ts';
import { buildRun, inMemory, mayHold, mayOverlap, RunCursor } from './run.ts';

const TYPES = [TEXT, INT4];
const PASSES = { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b };

function runOf(rows) {
  const encoder = new KeyEncoder(TYPES, rows.length, false);
  encoder.add(batchOf(TYPES, rows), (row) => row);
  return buildRun(encoder.finish());
}

test.each([1, 17, 2000])('a run of %i keys finds what a filter does', (count) => {
  const pick = picker(count);
  const name = () => ['', 'a', 'ab', `${'long'.repeat(60)}1`, `${'long'.repeat(60)}2`][pick(5)];
  const rows = numbered(count, () => [pick(9) === 0 ? null : name(), pick(9) === 0 ? null : pick(600) - 300]);
  const { content, bounds } = runOf(rows);
  const expectFound = (range, passes) => {
    const expected = rows.flatMap((row, position) => (passes(row) ? position : []));
    const possible = mayOverlap(bounds, range) && (range.hash === null || mayHold(inMemory(content), range.hash));
    const found = possible ? new RunCursor(inMemory(content)).find(range, Infinity) : [];
    expect(found.sort((a, b) => a - b)).toEqual(expected);
  };
  for (let round = 0; round < 100; round++) {
    const [text, number] = [name(), rows[pick(count)][1] ?? 0];
    expectFound(startingWith(TYPES, [text]), (row) => row[0] === text);
    expectFound(startingWith(TYPES, [text, number]), (row) => row[0] === text && row[1] === number);
    const { low } = startingWith(TYPES, [text, number]);
    const exact = [];
    new RunCursor(inMemory(content)).findKey(low, new KeyRuler(bounds), () => true, exact);
    expect(exact).toEqual(rows.flatMap((row, position) => (row[0] === text && row[1] === number ? position : [])));
    const limits = numbered(1 + pick(2), (at) => ({ operator: Object.keys(PASSES)[pick(4)], value: number + 40 * at }));
    const inside = (row) => row[1] !== null && limits.every(({ operator, value }) => PASSES[operator](row[1], value));
    expectFound(between(TYPES, [text], limits), (row) => row[0] === text && inside(row));
  }
});

test.each([4, 3000])('duplicates of %i new keys are found, apart from NULLs and dead rows', (count) => {
  const run = (rows, isNew, dead = null) => ({ cursor: new RunCursor(inMemory(runOf(rows).content)), isNew, dead });
  const old = numbered(3000, (index) => ['old', index]);
  const runs = [
    run([...old, ['nulls', null]], false, Uint8Array.of(1)),
    run([['old', 9]], false),
    run([...numbered(count, (index) => ['new', index]), ['old', 0], ['old', 5], ['nulls', null]], true),
    run([['new', 2]], true),
  ];
  const found = [...findDuplicates(runs)].filter((key) => key !== undefined);
  expect(found).toEqual([startingWith(TYPES, ['new', 2]).low, startingWith(TYPES, ['old', 5]).low]);
});
