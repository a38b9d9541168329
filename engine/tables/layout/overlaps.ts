import type { StoreReader } from '../../../storage/store-reader.ts';
import type { Part } from '../rows/part.ts';
import { zoneMapOf } from './zone-map.ts';

/** Bounds the memory of one merge, and the time that publishing it takes. */
const MOST_IN_GROUP = 12;

/** How many segments may hold one key before they are merged: in the background, and for OPTIMIZE. */
const DEPTH = { background: 8, thorough: 3 };

/**
 * Groups of segments whose ranges of keys all overlap. Merging a group leaves segments that do not overlap each other, so
 * each pass lowers the number that a scan for one key must read. A segment that is out of order is a group of its own.
 */
export function overlappingGroups(store: StoreReader, parts: readonly Part[], thorough: boolean): Part[][] {
  const least = thorough ? DEPTH.thorough : DEPTH.background;
  const ranges = parts
    .flatMap((part) => {
      const map = part.liveRows > 0 ? zoneMapOf(store, part) : null;
      return map ? { part, ...map } : [];
    })
    .sort((a, b) => (a.first < b.first ? -1 : Number(a.first > b.first)));
  const groups: Part[][] = [];
  let open: typeof ranges = [];
  const close = () => groups.push(open.splice(0).map(({ part }) => part));
  for (const range of ranges.filter(({ first, last }) => first < last)) {
    const reaching = open.filter(({ last }) => last > range.first);
    if (reaching.length < open.length && open.length >= least) close();
    else open = reaching;
    if (open.push(range) === MOST_IN_GROUP) close();
  }
  if (open.length >= least) close();
  const grouped = new Set(groups.flat());
  return [
    ...groups,
    ...ranges.filter(({ part, isOrdered }) => !isOrdered && !grouped.has(part)).map(({ part }) => [part]),
  ];
}
