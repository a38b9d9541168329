import type { SqlArray, Value } from '../../../core/values.ts';
import { between, hasStableOrder, type KeyRange, startingWith } from '../../../index/key/keys.ts';
import type { Access } from '../../plan/plan.ts';
import type { TableMorsel } from '../morsel.ts';
import type { Part } from '../rows/part.ts';
import type { TableView } from '../table-view.ts';
import { findKey, searchRun } from './find-keys.ts';
import type { KeyIndex } from './key-index.ts';

/** A range that holds more than this share of a segment is quicker to scan. */
const MOST_PICKED_SHARE = 1 / 16;
const ALWAYS_PICKED_ROWS = 64;

/** The keys that a `key` or `keyList` probe asks for. No two of the ranges overlap. */
export function rangesOf({ types }: KeyIndex, { probe, args }: Access<Value>): KeyRange[] {
  if (args.includes(null)) return [];
  if (probe.kind !== 'key') {
    const ranges = (args[0] as SqlArray).elements.flatMap((value) =>
      value === null ? [] : startingWith(types, [value]),
    );
    return [...new Map(ranges.map((range) => [range.low, range])).values()];
  }
  const equal = args.slice(0, probe.equal);
  if (probe.range.length === 0 || !hasStableOrder(types[probe.equal])) return [startingWith(types, equal)];
  const limits = probe.range.map((operator, at) => ({ operator, value: args[probe.equal + at] }));
  return [between(types, equal, limits)];
}

/** The visible rows of `part` that have a key in `ranges`, or all of its visible rows if that is cheaper. */
export function probePart(
  view: TableView,
  index: KeyIndex,
  ranges: readonly KeyRange[],
  part: Part,
): TableMorsel | null {
  const run = part.attachments.get(index.name);
  if (run === undefined && (part.page === null || ranges.length > part.rows || ranges[0].hash === null)) {
    return view.whole(part);
  }
  const most = Math.max(ALWAYS_PICKED_ROWS, part.rows * MOST_PICKED_SHARE);
  const isVisible = (position: number) => view.sees(part, position);
  const positions: number[] = [];
  for (const range of ranges) {
    const found =
      run === undefined
        ? findKey(view.store, index, part, range, isVisible)
        : searchRun(view.store, run, range, most - positions.length);
    if (found === null) return view.whole(part);
    for (const position of found) if (run === undefined || isVisible(position)) positions.push(position);
  }
  return positions.length === 0 ? null : part.morselOf(Int32Array.from(positions).sort());
}
