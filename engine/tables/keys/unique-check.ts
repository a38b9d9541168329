/**
 * Unique keys are checked when a statement finishes. A key is locked by the private row that holds it: once checked,
 * the row is claimed, and any other transaction that finds it there waits.
 */

import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { KeyBatch } from '../../../index/key/key-batch.ts';
import { exactly, type KeyRange } from '../../../index/key/keys.ts';
import type { KeyIndexDefinition } from '../../catalog/definitions.ts';
import { sliceIsOver, yieldThread } from '../../workers/time-slice.ts';
import { findDuplicatesJob, type KeySource } from '../jobs.ts';
import type { Owner } from '../locks/waits.ts';
import { sumOf } from '../rows/arrays.ts';
import type { Place } from '../rows/locator.ts';
import type { Part } from '../rows/part.ts';
import type { Shared } from '../shared.ts';
import { ROWS_PER_STEP } from '../steps.ts';
import type { WaitLimits } from '../transaction.ts';
import { MOST_LOGGED, type Span, type WriteSet } from '../write-set.ts';
import { BatchLookup } from './batch-lookup.ts';
import { findKey, recentKeysOf, runBounds } from './find-keys.ts';
import { describeKey } from './key-detail.ts';
import type { KeyIndex } from './key-index.ts';

/** Rows that a statement wrote, and the unique indexes in which their keys may be new. */
export interface UncheckedRows extends Span {
  readonly indexes: readonly KeyIndex[];
}

const MOST_MERGED_HERE = 4096;
const FEWEST_LOOKED_UP_TOGETHER = 4;

export interface Holders {
  readonly own: readonly Place[];
  readonly committed: readonly Place[];
  /** Those whose commit or rollback would change the answer. */
  readonly undecided: readonly Owner[];
}

interface CheckRules {
  /** Sees each committed row that a key clashes with, and may throw something other than 23505. */
  readonly onClash?: (index: KeyIndex, place: Place) => void;
  /** A doubt about a key of such an index is only noted, for `checkDoubted`. */
  readonly defers?: (index: KeyIndexDefinition) => boolean;
}

export class UniqueCheck {
  readonly #shared: Shared;
  readonly #writes: WriteSet;
  readonly #limits: WaitLimits;
  readonly #rules: CheckRules;

  constructor(shared: Shared, writes: WriteSet, limits: WaitLimits, rules: CheckRules = {}) {
    this.#shared = shared;
    this.#writes = writes;
    this.#limits = limits;
    this.#rules = rules;
  }

  /** The rows that hold a key now, whatever the snapshot. */
  holders(index: KeyIndex, key: KeyRange): Holders {
    const writes = this.#writes;
    const others = [...writes.table.writers].filter((other) => other.owner !== writes.owner);
    const undecided: Owner[] = [];
    const committed = this.#find(index, writes.committedParts, key).filter(({ part, position }) => {
      if (writes.hides(part, position, Infinity)) return false;
      const remover = others.find((other) => other.hides(part, position, Infinity));
      if (remover !== undefined) undecided.push(remover.owner);
      return remover === undefined;
    });
    for (const other of others) {
      const claims = other.parts.some((part) => {
        const isClaimed = (position: number) => position < part.claimed && !part.wasUndone(position);
        return part.claimed > 0 && findKey(this.#shared.store.reader, index, part, key, isClaimed, 1).length > 0;
      });
      if (claims) undecided.push(other.owner);
    }
    return { own: this.#find(index, writes.parts, key), committed, undecided };
  }

  async check(written: readonly UncheckedRows[]): Promise<void> {
    const checked = written.filter(({ indexes }) => indexes.length > 0);
    // Rows that are too many to log get runs of their own, and merging runs on a worker beats looking keys up.
    const inBulk = sumOf(checked, ({ start, end }) => end - start) > MOST_LOGGED.rows;
    if (inBulk || checked.some(({ part }) => part.page === null)) await this.#checkInBulk(written);
    else for (const rows of written) await this.#checkInSteps(rows);
  }

  async checkDoubted(isDue: (index: KeyIndexDefinition) => boolean): Promise<void> {
    for (const { index, key } of this.#writes.doubtedKeys) {
      if (isDue(index.definition)) await this.#wait(() => this.#judge(index, key, null));
      if (sliceIsOver()) await yieldThread();
    }
  }

  /** For a new index. Nobody else is writing to the table. */
  async checkAll(index: KeyIndex): Promise<void> {
    for await (const key of this.#duplicates(index, null)) {
      const { own, committed } = this.holders(index, exactly(key));
      const [place] = [...own, ...committed];
      if (place === undefined) continue;
      const { name } = index.definition;
      throw new SqlError(SqlState.UniqueViolation, `could not create unique index "${name}"`, {
        detail: `${describeKey(this.#shared.store.reader, index, place)} is duplicated.`,
        table: index.table.name,
        constraint: name,
      });
    }
  }

  async #checkInSteps(rows: UncheckedRows): Promise<void> {
    for (let start = rows.start; start < rows.end; start += ROWS_PER_STEP) {
      if (start > rows.start && sliceIsOver()) await yieldThread();
      const step = { ...rows, start, end: Math.min(start + ROWS_PER_STEP, rows.end) };
      if (!this.#claimAll(step)) await this.#checkEach(step);
    }
  }

  /** The usual case, in one step: no other row has any of the keys. */
  #claimAll({ part, start, end, indexes }: UncheckedRows): boolean {
    if (end - start < FEWEST_LOOKED_UP_TOGETHER) return false;
    const { reader } = this.#shared.store;
    const isFree = (index: KeyIndex) => {
      const keys = new KeyBatch(recentKeysOf(reader, index, part).keysBetween(start, end));
      const lookup = new BatchLookup(reader, this.#writes, index, keys);
      const committed = lookup.committed();
      const ownKeys = lookup.own().flatMap((holders) => holders.keys);
      return (
        committed.every(({ rowIds }) => rowIds.every((rowId) => this.#writes.removedAt.get(rowId) !== 0)) &&
        new Set(ownKeys).size === ownKeys.length &&
        lookup.undecided([]).length === 0
      );
    };
    if (!indexes.every(isFree)) return false;
    part.claimed = Math.max(part.claimed, end);
    return true;
  }

  async #checkEach({ part, start, end, indexes }: UncheckedRows): Promise<void> {
    const keyLists = indexes.map((index) => recentKeysOf(this.#shared.store.reader, index, part));
    for (let position = start; position < end && indexes.length > 0; position++) {
      // The last look at every index and the claim are one step, so of two racing rows one must find the other.
      const attempt = () => {
        const blockers = indexes.flatMap((index, field) => {
          const key = keyLists[field].keyAt(position);
          return key === null || !part.isLive(position) ? [] : this.#judge(index, exactly(key), { part, position });
        });
        if (blockers.length === 0) part.claimed = Math.max(part.claimed, position + 1);
        return blockers;
      };
      const waiting = this.#wait(attempt);
      if (waiting !== undefined) await waiting;
      if (position % 32 === 31 && sliceIsOver()) await yieldThread();
    }
    part.claimed = Math.max(part.claimed, end);
  }

  /** Claims first, so that whoever comes later finds these rows, and the job need only know of those who came before. */
  async #checkInBulk(written: readonly UncheckedRows[]): Promise<void> {
    await this.#writes.stageLargePages();
    for (const { part, end } of written) part.claimed = Math.max(part.claimed, end);
    for (const index of new Set(written.flatMap(({ indexes }) => indexes))) {
      const fresh = new Set<Part>(written.filter(({ indexes }) => indexes.includes(index)).map(({ part }) => part));
      for await (const key of this.#duplicates(index, fresh)) {
        await this.#wait(() => this.#judge(index, exactly(key), null));
      }
    }
  }

  /** Throws if the key is taken, or returns those to wait for. A row is not at fault for one written after it. */
  #judge(index: KeyIndex, key: KeyRange, row: Place | null): readonly Owner[] {
    const { own, committed, undecided } = this.holders(index, key);
    if (own.length === 0) return [];
    if (this.#rules.defers?.(index.definition)) {
      if (own.length + committed.length + undecided.length > 1) this.#writes.doubtedKeys.push({ index, key });
      return [];
    }
    for (const place of committed) this.#rules.onClash?.(index, place);
    const isRepeat = own.length > 1 && (row === null || own.some((place) => comesBefore(place, row)));
    if (!isRepeat && committed.length === 0) return undecided;
    const { name } = index.definition;
    throw new SqlError(SqlState.UniqueViolation, `duplicate key value violates unique constraint "${name}"`, {
      detail: `${describeKey(this.#shared.store.reader, index, row ?? own[0])} already exists.`,
      table: index.table.name,
      constraint: name,
    });
  }

  #wait(attempt: () => readonly Owner[]): Promise<void> | undefined {
    return this.#shared.locks.waits.until(this.#writes.owner, attempt, this.#limits);
  }

  #find(index: KeyIndex, parts: readonly Part[], key: KeyRange): Place[] {
    const places: Place[] = [];
    for (const part of parts) {
      if (part.liveRows === 0) continue;
      const isLive = (position: number) => part.isLive(position);
      const positions = findKey(this.#shared.store.reader, index, part, key, isLive);
      for (const position of positions) places.push({ part, position });
    }
    return places;
  }

  /** Keys that may be held twice. `fresh` has the parts whose keys are in question, or is null for all. */
  #duplicates(index: KeyIndex, fresh: ReadonlySet<Part> | null): AsyncIterable<string> {
    const writes = this.#writes;
    const hidden = writes.hiddenRows(Infinity);
    const overlaps = overlapTest(index, fresh);
    const source = (part: Part, dead: Int32Array): KeySource => ({
      keys: part.attachments.get(index.name)?.blob ?? part.morselOf(null),
      rows: part.rows,
      dead,
      isNew: fresh?.has(part) ?? true,
    });
    const settled = [...writes.committedParts, ...writes.parts].filter((part) => part.liveRows > 0 && overlaps(part));
    const claimed = [...writes.table.writers]
      .flatMap((other) => (other.owner === writes.owner ? [] : other.parts))
      .filter((part) => part.claimed > 0 && overlaps(part));
    const sources = [
      ...settled.map((part) => source(part, part.deadPositions(Infinity, hidden.get(part)))),
      ...claimed.map((part) => source(part, new Int32Array(0))),
    ];
    const order = { table: index.table, index: index.definition, sources };
    const placement = sumOf(sources, ({ rows }) => rows) > MOST_MERGED_HERE ? 'worker' : 'here';
    return this.#shared.workshop.jobs.stream(findDuplicatesJob, order, placement, this.#limits.signal);
  }
}

function comesBefore(a: Place, b: Place): boolean {
  return a.part === b.part ? a.position < b.position : a.part.number < b.part.number;
}

/** Whether a part's keys reach into the span of the fresh ones. A load in key order then ignores all older rows. */
function overlapTest(index: KeyIndex, fresh: ReadonlySet<Part> | null): (part: Part) => boolean {
  const boundsOf = (part: Part) => {
    const run = part.attachments.get(index.name);
    return (run && runBounds(run)) ?? { min: '', max: '\xff' };
  };
  if (fresh === null) return () => true;
  const edges = Array.from(fresh, boundsOf)
    .flatMap(({ min, max }) => [min, max])
    .sort();
  return (part) => boundsOf(part).min <= edges[edges.length - 1] && boundsOf(part).max >= edges[0];
}
