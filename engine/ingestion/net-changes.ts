import { assert } from '../../core/errors.ts';
import type { Vector } from '../../core/vectors/vector.ts';
import type { KeyHolders } from '../tables/transaction.ts';
import { OPERATORS } from './operators.ts';

export type Refusal = 'no operator' | 'no key' | 'key present' | 'key absent' | 'incomplete';

export interface ChangeRules {
  /** Whether the changes have all the columns that a new row needs. */
  readonly canCreate: boolean;
  /** Whether a deletion must be written before its key comes back, so that foreign keys see it gone. */
  readonly showsDeletions: boolean;
}

/** What is known of a key, where it is not the index of its latest version. */
const ABSENT = -1;
const AS_STORED = -2;

/** Plays changes in order, to find what they come to for each key. Each insert or update makes a version of a row. */
export class NetChanges {
  /** How many of the changes were played. The next one has the `refusal`, or else belongs to another step. */
  played = 0;
  refusal: Refusal | null = null;
  /** For each version, the change that made it. */
  readonly versions: number[] = [];
  /** For each version, the row that it continues: the index of a stored key, or the key count plus that of a new row. */
  readonly origins: number[] = [];
  createdRows = 0;
  /** The ids of the stored rows that go. */
  readonly deleted: number[] = [];
  readonly #holders: KeyHolders;
  readonly #rules: ChangeRules;
  readonly #latest: Int32Array;
  readonly #wasDeleted: Uint8Array;

  constructor(operators: Vector, holders: KeyHolders, rules: ChangeRules) {
    assert(operators.form === 'int32', 'operators were not read as an enum');
    this.#holders = holders;
    this.#rules = rules;
    this.#latest = new Int32Array(holders.rowIds.length).map((_, key) =>
      holders.rowIds[key] === 0 ? ABSENT : AS_STORED,
    );
    this.#wasDeleted = new Uint8Array(holders.rowIds.length);
    for (; this.played < operators.length; this.played++) {
      const row = this.played;
      const outcome = operators.nulls?.[row] === 1 ? 'no operator' : this.#play(row, operators.data[row]);
      if (outcome === 'done') continue;
      if (outcome !== 'later') this.refusal = outcome;
      break;
    }
    // SQL may have written a key twice if it is not enforced. A change leaves one row at most.
    for (const { key, rowId } of holders.surplus) if (this.#latest[key] !== AS_STORED) this.deleted.push(rowId);
  }

  /** The versions that last, in the order of their changes. */
  survivors(): { inserted: Int32Array; updated: Int32Array; updatedIds: Float64Array } {
    const { keyOfRow, rowIds } = this.#holders;
    const inserted: number[] = [];
    const updated: number[] = [];
    const updatedIds: number[] = [];
    for (let version = 0; version < this.versions.length; version++) {
      const key = keyOfRow[this.versions[version]];
      if (this.#latest[key] !== version) continue;
      const isStored = this.origins[version] === key;
      (isStored ? updated : inserted).push(version);
      if (isStored) updatedIds.push(rowIds[key]);
    }
    return {
      inserted: new Int32Array(inserted),
      updated: new Int32Array(updated),
      updatedIds: new Float64Array(updatedIds),
    };
  }

  #play(row: number, operator: number): Refusal | 'done' | 'later' {
    const key = this.#holders.keyOfRow[row];
    if (key < 0) return 'no key';
    const latest = this.#latest[key];
    const origin = latest < 0 ? key : this.origins[latest];
    switch (latest === ABSENT ? OPERATORS[operator].absent : OPERATORS[operator].present) {
      case 'fail':
        return latest === ABSENT ? 'key absent' : 'key present';
      case 'insert':
        if (!this.#rules.canCreate) return 'incomplete';
        if (this.#rules.showsDeletions && this.#wasDeleted[key] === 1) return 'later';
        this.#addVersion(row, key, this.#latest.length + this.createdRows++);
        return 'done';
      case 'update':
        this.#addVersion(row, key, origin);
        return 'done';
      case 'delete':
        if (origin === key) this.deleted.push(this.#holders.rowIds[key]);
        this.#wasDeleted[key] = 1;
        this.#latest[key] = ABSENT;
        return 'done';
      case 'ignore':
        return 'done';
    }
  }

  #addVersion(row: number, key: number, origin: number): void {
    this.#latest[key] = this.versions.push(row) - 1;
    this.origins.push(origin);
  }
}
