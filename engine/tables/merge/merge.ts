/**
 * A merge rewrites the row store and some segments as they were at one version, and checkpoints the table there. It
 * takes no lock and makes no version. Later commits stay in the log, where they name rows by id, so they need no change;
 * in memory, their marks are carried over to the new segments.
 */

import type { Change } from '../../../storage/changes.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import { attachmentChanges, headerChange } from '../commit-log.ts';
import { dealRowsJob } from '../layout/ordering.ts';
import { sumOf } from '../rows/arrays.ts';
import { LATEST, type Version } from '../rows/marks.ts';
import type { Capacity } from '../rows/page.ts';
import { Part, ROW_VERSION } from '../rows/part.ts';
import type { Shared } from '../shared.ts';
import type { StoredTable } from '../stored-table.ts';
import { encodeMarks, encodeSegment, under } from '../table-records.ts';

export interface MergeOrder {
  readonly table: StoredTable;
  readonly definition: TableDefinition;
  /** Every page is merged, with these. */
  readonly segments: readonly Part[];
  /** The current version. */
  readonly version: Version;
  /** Rows deleted no later than this are left out. */
  readonly horizon: Version;
  readonly size: Capacity;
  readonly signal: AbortSignal;
}

interface Piece {
  readonly source: Part;
  readonly positions: Int32Array;
}

/** The rows of a new segment. */
interface Share {
  readonly pieces: readonly Piece[];
  /** Where they are not to lie as in `pieces`: for each row of the segment, its index among theirs. */
  readonly order?: Int32Array;
}

interface Output extends Share {
  readonly part: Part;
}

export async function merge(shared: Shared, order: MergeOrder): Promise<void> {
  const { table, version, horizon } = order;
  const settled = new Set(table.parts);
  const sources = table.parts.filter((part) => part.page !== null || order.segments.includes(part));
  const { loggedCommits } = table;
  for (const part of sources) part.page?.seal();
  const outputs: Output[] = [];
  const unpin = shared.pins.pinBlobs();
  let published = false;
  try {
    // Rows that only old snapshots see go to segments of their own, which current readers pass over.
    const isCurrent = (deletedAt: Version) => deletedAt > version;
    const isHistory = (deletedAt: Version) => deletedAt <= version && deletedAt > horizon;
    const current = order.definition.layout
      ? await deal(shared, order, sources, isCurrent)
      : cut(sources, isCurrent, order.size);
    for (const shares of [current, cut(sources, isHistory, order.size)]) {
      for (const share of shares) outputs.push(await build(shared, order, share));
    }
    await table.inTurn(async () => {
      if (table.dropped) return;
      const kept = [...settled].filter((part) => !sources.includes(part));
      await publish(shared, order, sources, kept, outputs);
      published = true;
      table.loggedCommits -= loggedCommits;
    });
  } finally {
    if (!published) shared.pins.retire(outputs.flatMap(({ part }) => part.blobs));
    unpin();
  }
}

/** Deals the wanted rows out into segments, in the order of the table's layout. */
async function deal(
  { workshop }: Shared,
  { definition: table, size, signal }: MergeOrder,
  sources: readonly Part[],
  wanted: (deletedAt: Version) => boolean,
): Promise<Share[]> {
  const all = sources.map((source) => ({ source, positions: rowsWhere(source, wanted) })).filter(hasRows);
  if (all.length === 0) return [];
  const morsels = all.map(({ source, positions }) => source.morselOf(positions));
  const rowBytes = all.map(({ source }) => source.bytes / source.rows);
  const hands = await workshop.jobs.run(dealRowsJob, { table, morsels, rowBytes, size }, 'worker', signal);
  return hands.map(({ positions, order }) => ({
    pieces: all.map(({ source }, index) => ({ source, positions: positions[index] })).filter(hasRows),
    order,
  }));
}

function hasRows({ positions }: Piece): boolean {
  return positions.length > 0;
}

/** Deals the wanted rows out into segments, as they come. */
function* cut(sources: readonly Part[], wanted: (deletedAt: Version) => boolean, size: Capacity): Generator<Share> {
  let pieces: Piece[] = [];
  let room = size;
  for (const source of sources) {
    const rowBytes = source.bytes / source.rows;
    let positions = rowsWhere(source, wanted);
    while (positions.length > 0) {
      const fitting = Math.min(room.rows, Math.floor(room.bytes / rowBytes));
      const count = Math.min(positions.length, Math.max(fitting, pieces.length === 0 ? 1 : 0));
      if (count > 0) pieces.push({ source, positions: positions.slice(0, count) });
      positions = positions.subarray(count);
      room = { rows: room.rows - count, bytes: room.bytes - count * rowBytes };
      if (positions.length === 0) break;
      yield { pieces };
      pieces = [];
      room = size;
    }
  }
  if (pieces.length > 0) yield { pieces };
}

function rowsWhere(part: Part, wanted: (deletedAt: Version) => boolean): Int32Array {
  if (part.marks.length === 0 && !wanted(part.endedAt)) return new Int32Array(0);
  const positions = new Int32Array(part.rows);
  let count = 0;
  for (let position = 0; position < positions.length; position++) {
    if (wanted(part.deletedAt(position))) positions[count++] = position;
  }
  return positions.subarray(0, count);
}

async function build({ workshop, store }: Shared, order: MergeOrder, share: Share): Promise<Output> {
  const { pieces } = share;
  const versions = new Float64Array(sumOf(pieces, ({ positions }) => positions.length));
  let row = 0;
  for (const { source, positions } of pieces) {
    const written = source.versions();
    for (let index = 0; index < positions.length; index++) versions[row++] = written[positions[index]];
  }
  const morsels = pieces.map(({ source, positions }) => source.morselOf(isAll(source, positions) ? null : positions));
  const bytes = versions.byteLength + sumOf(pieces, ({ source }) => source.bytes);
  const inOrder = share.order ? Float64Array.from(share.order, (index) => versions[index]) : versions;
  const staged = await workshop.stageSegment(
    { table: order.definition, morsels, order: share.order, versions: inOrder },
    bytes,
    order.signal,
  );
  const part = new Part(store.reader, staged.segment);
  for (const [name, attachment] of staged.attachments) part.attach(name, attachment);
  const output = { ...share, part };
  carryMarks(output, 0, order.version);
  return output;
}

/** Gives a new segment the deletions that its rows met after `since`, up to `until`. */
function carryMarks({ pieces, order, part }: Output, since: Version, until: Version): void {
  const marks: { position: number; version: Version }[] = [];
  let first = 0;
  for (const { source, positions } of pieces) {
    if (source.deadRowsAt(until) > source.deadRowsAt(since)) {
      positions.forEach((position, index) => {
        const version = source.deletedAt(position);
        if (version > since && version <= until) marks.push({ position: first + index, version });
      });
    }
    first += positions.length;
  }
  const places = order && marks.length > 0 ? inverse(order) : null;
  for (const { position, version } of marks.sort((a, b) => a.version - b.version))
    part.marks.add(places?.[position] ?? position, version);
}

function inverse(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) places[order[place]] = place;
  return places;
}

async function publish(
  { store, pins }: Shared,
  { table, version }: MergeOrder,
  sources: readonly Part[],
  kept: readonly Part[],
  outputs: readonly Output[],
): Promise<void> {
  const made = outputs.map(({ part }) => part);
  const settled = [...kept, ...made];
  await store.commit([
    headerChange(table),
    { kind: 'removeRange', start: table.keys.log, end: table.keys.logEntry(version + 1) },
    ...sources.flatMap((part) => removal(table, part)),
    ...made.flatMap((part) => adoption(table, part)),
    ...settled.flatMap((part) => checkpoint(table, part, version)),
  ]);
  for (const part of settled) table.checkpoint.set(part, stateAt(part, version));
  for (const output of outputs) {
    carryMarks(output, version, LATEST);
    table.locator.add(output.part);
  }
  for (const part of sources) {
    table.checkpoint.delete(part);
    table.locator.forget(part);
  }
  table.arrange(settled, table.parts.slice(sources.length + kept.length));
  pins.retire(sources.flatMap((part) => part.blobs));
}

function removal({ keys }: StoredTable, { segment, blobs }: Part): Change[] {
  if (segment === null) return [];
  return [
    { kind: 'remove', key: keys.segment(segment.blob) },
    { kind: 'removeRange', ...under(keys.marksOf(segment.blob)) },
    { kind: 'removeRange', ...under(keys.attachment(segment.blob, '')) },
    ...blobs.map((blob): Change => ({ kind: 'release', blob })),
  ];
}

function adoption(table: StoredTable, { segment, attachments }: Part): Change[] {
  if (segment === null) return [];
  return [{ kind: 'retain', blob: segment.blob }, ...attachmentChanges(table, segment.blob, attachments)];
}

function stateAt(part: Part, version: Version): { marks: number; endedAt: Version } {
  return { marks: part.marks.countAt(version), endedAt: part.endedAt <= version ? part.endedAt : Infinity };
}

/** Brings what the checkpoint says of a segment up to `version`. */
function checkpoint(table: StoredTable, part: Part, version: Version): Change[] {
  const { segment } = part;
  if (segment === null) return [];
  const saved = table.checkpoint.get(part);
  const { marks, endedAt } = stateAt(part, version);
  const changes: Change[] = [];
  if (saved?.endedAt !== endedAt) {
    const record = { segment, endedAt, version: segment.chunks.has(ROW_VERSION) ? 0 : part.firstVersion };
    changes.push({ kind: 'put', key: table.keys.segment(segment.blob), value: encodeSegment(record) });
  }
  const first = saved?.marks ?? 0;
  if (marks > first) {
    const value = encodeMarks(part.marks.slice(first, marks));
    changes.push({ kind: 'put', key: table.keys.marksOf(segment.blob, first), value });
  }
  return changes;
}

/** A part that goes whole and in its order needs no gathering. */
function isAll({ rows }: Part, positions: Int32Array): boolean {
  if (positions.length !== rows) return false;
  for (let index = 0; index < rows; index++) if (positions[index] !== index) return false;
  return true;
}
