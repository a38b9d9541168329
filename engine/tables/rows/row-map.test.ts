import { expect, test } from 'vitest';
import { picker } from '../../../storage/testing/support.ts';
import { RowMap } from './row-map.ts';

test.each([1, 2, 3])('scattered ids, runs and removals agree with a Map (seed %i)', (seed) => {
  const pick = picker(seed);
  const IDS = 20_000;
  const rows = new RowMap();
  const model = new Map();
  for (let step = 0; step < 600; step++) {
    // Few enough ids that later steps meet those of earlier ones.
    const id = 1 + 97 * pick(190);
    const count = pick(8) === 0 ? pick(700) : 1;
    const value = pick(3) === 0 ? 0 : 1 + pick(1000);
    if (value > 0 && count > 1) rows.setRun(id, count, value);
    else for (let offset = 0; offset < count; offset++) rows.set(id + offset, value);
    for (let offset = 0; offset < count; offset++) model.set(id + offset, value && value + offset);
  }
  const ids = Array.from({ length: IDS }, (_, id) => id);
  expect(ids.filter((id) => rows.get(id) !== (model.get(id) ?? 0))).toEqual([]);
});
