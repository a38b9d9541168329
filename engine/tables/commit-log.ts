import type { Change } from '../../storage/changes.ts';
import type { BlobId } from '../../storage/environment.ts';
import { WHOLE_TABLE } from './layout/activity.ts';
import type { Version } from './rows/marks.ts';
import type { Attachment } from './rows/part.ts';
import type { Shared } from './shared.ts';
import { inSlices } from './steps.ts';
import type { StoredTable } from './stored-table.ts';
import { CLOCK_KEY, decodeCounts, ENTRY_PREFIX, encodeAttachment, encodeCounts, under } from './table-records.ts';
import type { PreparedChange, WriteSet } from './write-set.ts';

/** One table's share of a commit. A drop has no change. */
export interface TableCommit {
  readonly writes: WriteSet;
  readonly prepared: PreparedChange | null;
}

/** What a commit writes for one table, and what it then does in memory, up to the last instant. */
interface Step {
  readonly changes: readonly Change[];
  apply(): Promise<() => void>;
}

/**
 * Numbers the commits, writes them, and makes them visible in that order. Memory changes only once the disk has, so a
 * failed write leaves nothing to undo. Commits in flight together never touch the same row, as each holds its locks.
 */
export class CommitLog {
  /** The last commit that is visible. */
  version: Version;
  #lastIssued: Version;
  /** Of the last commit, in microseconds since 1970. Strictly increasing. */
  #time: number;
  #latest: Promise<void> = Promise.resolve();
  readonly #shared: Shared;
  readonly #entries = new Map<string, Uint8Array>();

  constructor(shared: Shared) {
    this.#shared = shared;
    const [clock] = shared.store.reader.records(under(CLOCK_KEY));
    [this.version, this.#time] = clock === undefined ? [0, 0] : decodeCounts(clock[1]);
    this.#lastIssued = this.version;
    for (const [key, value] of shared.store.reader.records(under(ENTRY_PREFIX))) {
      this.#entries.set(Buffer.from(key.slice(ENTRY_PREFIX.length), 'latin1').toString(), value);
    }
  }

  /** As of the last visible commit. */
  get entries(): ReadonlyMap<string, Uint8Array> {
    return this.#entries;
  }

  /** It takes its place in the order before it first waits. */
  commit(
    tables: readonly TableCommit[],
    entries: ReadonlyMap<string, Uint8Array | null>,
    onVisible: () => void,
  ): Promise<void> {
    const version = ++this.#lastIssued;
    this.#time = Math.max(this.#time + 1, Date.now() * 1000);
    const steps = tables.map(({ writes, prepared }) =>
      prepared ? log(writes, prepared, version, this.#time) : this.#drop(writes.table),
    );
    for (const { writes } of tables) writes.committing = true;
    const written = this.#shared.store.commit([
      { kind: 'put', key: CLOCK_KEY, value: encodeCounts(version, this.#time) },
      ...Array.from(entries, ([name, value]) => entryChange(name, value)),
      ...steps.flatMap((step) => step.changes),
    ]);
    this.#latest = Promise.allSettled([this.#latest, written]).then(async () => {
      await written;
      const publications = [];
      for (const step of steps) publications.push(await step.apply());
      for (const publish of publications) publish();
      putAll(this.#entries, entries);
      this.version = version;
      onVisible();
      for (const { writes } of tables) this.#shared.changed(writes.table);
    });
    return this.#latest;
  }

  #drop(table: StoredTable): Step {
    const blobs = table.parts.flatMap((part) => part.blobs);
    return {
      changes: [
        { kind: 'remove', key: table.keys.header },
        { kind: 'removeRange', ...under(table.keys.all) },
        ...blobs.map((blob): Change => ({ kind: 'release', blob })),
      ],
      apply: async () => () => {
        this.#shared.tables.delete(table.id);
        this.#shared.pins.retire(blobs);
      },
    };
  }
}

function log(writes: WriteSet, { change, encoded }: PreparedChange, version: Version, time: number): Step {
  const { table } = writes;
  const changes: Change[] = [{ kind: 'put', key: table.keys.logEntry(version), value: encoded }];
  if (!table.isStored) changes.push(headerChange(table));
  const attached = new Map<BlobId | undefined, ReadonlyMap<string, Attachment>>();
  for (const { segment, attachments } of writes.survivors) {
    if (segment === null) continue;
    attached.set(segment.blob, attachments);
    changes.push({ kind: 'retain', blob: segment.blob }, ...attachmentChanges(table, segment.blob, attachments));
  }
  const touch = table.activity.touch(table.keys.times, [WHOLE_TABLE, ...writes.touched], time);
  return {
    changes: changes.concat(touch.changes),
    async apply() {
      if (writes.changesKeys) table.keysChangedAt = version;
      const publish = await inSlices(table.apply(change, version));
      return () => {
        const before = table.parts.length;
        publish();
        table.isStored = true;
        touch.apply();
        for (const part of table.parts.slice(before)) {
          for (const [name, attachment] of attached.get(part.segment?.blob) ?? []) part.attach(name, attachment);
        }
      };
    },
  };
}

export function headerChange(table: StoredTable): Change {
  return { kind: 'put', key: table.keys.header, value: encodeCounts(table.nextRowId) };
}

export function attachmentChanges(
  table: StoredTable,
  segment: BlobId,
  attachments: ReadonlyMap<string, Attachment>,
): Change[] {
  return [...attachments].flatMap(([name, attachment]): Change[] => [
    { kind: 'put', key: table.keys.attachment(segment, name), value: encodeAttachment(attachment) },
    { kind: 'retain', blob: attachment.blob },
  ]);
}

/** A null value removes the entry. */
export function putAll(entries: Map<string, Uint8Array>, changes: Iterable<[string, Uint8Array | null]>): void {
  for (const [key, value] of changes) {
    if (value === null) entries.delete(key);
    else entries.set(key, value);
  }
}

function entryChange(name: string, value: Uint8Array | null): Change {
  const key = ENTRY_PREFIX + Buffer.from(name).toString('latin1');
  return value === null ? { kind: 'remove', key } : { kind: 'put', key, value };
}
