import { type BlobId, corrupted } from '../../storage/environment.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import { Part } from './rows/part.ts';
import { atOnce } from './steps.ts';
import { StoredTable } from './stored-table.ts';
import { decodeAttachment, decodeChange, decodeCounts, decodeMarks, decodeSegment, under } from './table-records.ts';

/** Reads a table's checkpoint, and replays its log. */
export function loadTable(store: StoreReader, id: ObjectId, nextRowId: number): StoredTable {
  const table = new StoredTable(store, id);
  const { keys } = table;
  const section = (prefix: string) => {
    return Array.from(store.records(under(prefix)), ([key, value]) => ({ ...keys.parse(key), value }));
  };
  table.nextRowId = nextRowId;
  table.isStored = true;
  for (const [key, value] of store.records(under(keys.times)))
    table.activity.load(key.slice(keys.times.length), decodeCounts(value));

  const settled = section(keys.segments).map(({ value }) => {
    const { segment, version, endedAt } = decodeSegment(value);
    const part = new Part(store, segment);
    part.endedAt = endedAt;
    return version === 0 ? part : part.stamp(version);
  });
  table.arrange(settled, []);
  const settledPart = partFinder(table);
  for (const { number, value } of section(keys.marks)) settledPart(number).marks.addAll(decodeMarks(value));
  for (const part of settled) {
    table.checkpoint.set(part, { marks: part.marks.length, endedAt: part.endedAt });
    table.locator.add(part);
    table.liveRows += part.liveRows;
  }

  for (const { number, value } of section(keys.log)) {
    const publish = atOnce(table.apply(decodeChange(value), number));
    publish();
  }
  const anyPart = partFinder(table);
  for (const { number, rest, value } of section(keys.attachments))
    anyPart(number).attach(rest, decodeAttachment(value));
  return table;
}

function partFinder(table: StoredTable): (blob: BlobId) => Part {
  const parts = new Map(table.parts.map((part) => [part.segment?.blob, part]));
  return (blob) => {
    const part = parts.get(blob);
    if (part === undefined) throw corrupted(`table ${table.id} has lost segment ${blob}`);
    return part;
  };
}
