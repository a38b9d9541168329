/** A query may read a sequence as a relation of one row, which is how pg_dump learns its position. */
import { BOOL, INT8 } from '../../core/types/sql-type.ts';
import { toExact } from '../../core/values.ts';
import { batchOf } from '../../core/vectors/builder.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { CounterPosition } from './counters.ts';
import { type ObjectId, plainColumn, type RelationDefinition } from './definitions.ts';

const COLUMNS = [
  plainColumn(1, 'last_value', INT8),
  plainColumn(2, 'log_cnt', INT8),
  plainColumn(3, 'is_called', BOOL),
];
const PREFIX = 'sequence ';

export function readable(relation: RelationDefinition): RelationDefinition {
  if (relation.kind !== 'sequence') return relation;
  const { id, schema, name, comment } = relation;
  return { kind: 'system', id, schema, name, comment, source: PREFIX + id, columns: COLUMNS };
}

export function sequenceOfSource(source: string): ObjectId | null {
  return source.startsWith(PREFIX) ? Number(source.slice(PREFIX.length)) : null;
}

export function sequenceRow({ last, called, reserved }: CounterPosition & { readonly reserved: number }): Batch {
  return batchOf(
    COLUMNS.map(({ type }) => type),
    [[toExact(last), reserved, called]],
  );
}
