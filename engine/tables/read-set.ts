import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { KeyRange } from '../../index/key/keys.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import { findKey } from './keys/find-keys.ts';
import type { KeyIndex } from './keys/key-index.ts';
import type { Version } from './rows/marks.ts';
import type { Part } from './rows/part.ts';
import type { Shared } from './shared.ts';
import type { StoredTable } from './stored-table.ts';

/** Past this many keys, a transaction counts as having read the whole table. */
const MOST_KEYS = 256;

type Reading = 'all' | { readonly index: KeyIndex; readonly key: KeyRange }[];

/**
 * What a SERIALIZABLE transaction read. If none of it has changed when the transaction commits its writes, then it
 * might as well have run at that instant. One that only reads has seen a snapshot, which is an instant too.
 */
export class ReadSet {
  readonly #readings = new Map<ObjectId, Reading>();

  addTable(table: ObjectId): void {
    this.#readings.set(table, 'all');
  }

  addKeys(index: KeyIndex, ranges: readonly KeyRange[]): void {
    const { id } = index.table;
    const keys = this.#readings.get(id) ?? [];
    if (keys === 'all') return;
    if (keys.length + ranges.length > MOST_KEYS || ranges.some(({ hash }) => hash === null)) this.addTable(id);
    else this.#readings.set(id, [...keys, ...ranges.map((key) => ({ index, key }))]);
  }

  /** Must be followed at once by the commit. */
  validate(shared: Shared, snapshot: Version): void {
    for (const [id, reading] of this.#readings) {
      const table = shared.tables.get(id);
      if (table !== undefined && !hasChanged(shared, table, reading, snapshot)) continue;
      throw new SqlError(
        SqlState.SerializationFailure,
        'could not serialize access due to read/write dependencies among transactions',
        { hint: 'The transaction might succeed if retried.' },
      );
    }
  }
}

function hasChanged({ store }: Shared, table: StoredTable, reading: Reading, snapshot: Version): boolean {
  const ahead = [...table.writers].filter((writes) => writes.committing);
  if (table.version <= snapshot && ahead.length === 0) return false;
  if (reading === 'all' || ahead.some((writes) => writes.prelude !== 'nothing')) return true;
  const isTouched = (part: Part, position: number) =>
    part.isLive(position)
      ? part.isNewerThan(snapshot, position) || ahead.some((writes) => writes.hides(part, position, Infinity))
      : part.deletedAt(position) > snapshot;
  return reading.some(({ index, key }) => {
    const holds = (part: Part, test: (position: number) => boolean) =>
      findKey(store.reader, index, part, key, test, 1).length > 0;
    return (
      table.parts.some((part) => holds(part, (position) => isTouched(part, position))) ||
      ahead.some((writes) => writes.parts.some((part) => holds(part, (position) => part.isLive(position))))
    );
  });
}
