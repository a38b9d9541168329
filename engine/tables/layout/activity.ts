/** When a table, and each partition that it ever had, was first and last written. `data_lifecycle` counts from these. */

import { createHash } from 'node:crypto';
import { ByteWriter } from '../../../core/byte-writer.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { INT4 } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { Change, RecordKey } from '../../../storage/changes.ts';
import type { StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import { encodeCounts } from '../table-records.ts';
import { partitionFunctions } from './layout-key.ts';
import { PartitionSet } from './partition-set.ts';

/** The id under which a table's own times are kept. */
export const WHOLE_TABLE = '';

/** In microseconds since 1970. */
export interface Times {
  readonly created: number;
  readonly modified: number;
}

export type Activity = ReadonlyMap<string, Times>;

/** A stored time may lag by this much, so that frequent commits need not each write it. */
const LAG_MICROSECONDS = 1_000_000;

export class TableActivity {
  readonly times = new Map<string, Times>();
  readonly #stored = new Map<string, number>();

  load(id: string, [created, modified]: readonly number[]): void {
    this.times.set(id, { created, modified });
    this.#stored.set(id, modified);
  }

  /** What a commit must store of the times, and what to do once it has. */
  touch(prefix: RecordKey, ids: readonly string[], time: number): { changes: Change[]; apply(): void } {
    const due = ids.filter((id) => time - (this.#stored.get(id) ?? 0) >= LAG_MICROSECONDS);
    const createdOf = (id: string) => this.times.get(id)?.created ?? time;
    return {
      changes: due.map((id) => ({ kind: 'put', key: prefix + id, value: encodeCounts(createdOf(id), time) })),
      apply: () => {
        for (const id of ids) this.times.set(id, { created: createdOf(id), modified: time });
        for (const id of due) this.#stored.set(id, time);
      },
    };
  }
}

/** Short ASCII, whatever the values are. */
export function partitionId(table: TableDefinition, values: readonly Value[]): string {
  const key = new ByteWriter();
  for (const [index, { type }] of partitionFunctions(table).entries()) {
    const value = values[index];
    key.byte(value === null ? 0 : 1);
    if (value !== null) codecOf(type.kind === 'enum' ? INT4 : type).writeKey(value, key);
  }
  return createHash('sha1').update(key.view()).digest('base64');
}

/** By any write or DDL. */
export function lastModified(
  { createdAt = 0, alteredAt = 0 }: TableDefinition,
  activity: Activity,
  id = WHOLE_TABLE,
): number {
  return Math.max(createdAt, alteredAt, activity.get(id)?.modified ?? 0);
}

/** Adds the ids of the partitions of some rows to `touched`. `read` gives the rows' values for some columns. */
export function notePartitions(
  table: TableDefinition,
  touched: Set<string>,
  read: (columns: readonly StoredColumnId[]) => Batch,
): void {
  if (!table.layout?.partitions.length) return;
  const partitions = new PartitionSet(table);
  partitions.addKeys(read(partitions.columns));
  for (const values of partitions.members) touched.add(partitionId(table, values));
}
