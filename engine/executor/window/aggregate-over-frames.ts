import type { Value } from '../../../core/values.ts';
import type { VectorBuilder } from '../../../core/vectors/builder.ts';
import type { ValueReader } from '../../../core/vectors/read.ts';
import type { Accumulator } from '../../functions/declaration.ts';
import type { Cursor } from './cursor.ts';
import { isTimeToYield, STEPS_PER_YIELD } from './peer-groups.ts';
import { type Feed, SlidingRun } from './sliding-run.ts';

export interface FramedAggregate {
  readonly create: () => Accumulator;
  readonly strict: boolean;
  readonly args: readonly ValueReader[];
  readonly filter: ValueReader | null;
}

export function* aggregateOverFrames(
  aggregate: FramedAggregate,
  cursor: Cursor,
  out: VectorBuilder,
): Generator<undefined> {
  const { rowOfItem, itemsBefore } = yield* selectItems(aggregate, cursor.groups.rows);
  const feed = feedOf(aggregate, rowOfItem);
  const runs = cursor.frame.map(() => new SlidingRun(feed));
  const canMerge = feed.create().merge !== undefined;
  let result: Value | undefined;
  let previousEdges = -1;
  let steps = 0;

  while (cursor.next()) {
    // No edge moves back, so the frame has changed exactly when their sum has.
    let edges = 0;
    for (let index = 0; index < runs.length; index++) {
      const start = itemsBefore[cursor.frame[index].start];
      const end = itemsBefore[cursor.frame[index].end];
      while (!runs[index].moveTo(start, end)) yield;
      edges += start + end;
      steps += canMerge ? 1 : 1 + end - start;
    }
    if (result === undefined || edges !== previousEdges) result = stateOf(runs, feed).result();
    previousEdges = edges;
    out.append(result);
    if (steps >= STEPS_PER_YIELD) {
      steps = 0;
      yield;
    }
  }
}

function stateOf(runs: readonly SlidingRun[], feed: Feed): Accumulator {
  if (runs.length === 1) return runs[0].state();
  const state = feed.create();
  for (const run of runs) run.addTo(state);
  return state;
}

/** The items are the rows that the aggregate does not skip. */
function* selectItems({ strict, args, filter }: FramedAggregate, rows: number) {
  const rowOfItem = new Int32Array(rows);
  const itemsBefore = new Int32Array(rows + 1);
  for (let row = 0, items = 0; row < rows; row++) {
    const isSkipped = (filter !== null && filter(row) !== true) || (strict && args.some((read) => read(row) === null));
    if (!isSkipped) rowOfItem[items++] = row;
    itemsBefore[row + 1] = items;
    if (isTimeToYield(row)) yield;
  }
  return { rowOfItem, itemsBefore };
}

function feedOf({ create, args }: FramedAggregate, rowOfItem: Int32Array): Feed {
  const [only] = args;
  if (args.length === 1) return { create, add: (state, item) => state.add(only(rowOfItem[item])) };
  return { create, add: (state, item) => state.add(...args.map((read) => read(rowOfItem[item]))) };
}
