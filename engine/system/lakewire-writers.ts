import { positionsOf } from '../ingestion/positions.ts';
import { allOf, schemaOf } from './objects.ts';
import { eachNow, int8, text, timestamptz } from './system-relation.ts';

/** The positions by which real-time ingestion writes each batch once. */
export const lakewireWriters = eachNow(({ catalog, transaction }) => {
  const positions = positionsOf(transaction.store);
  return allOf('table')(catalog).flatMap((table) => (positions.get(table.id) ?? []).map((it) => ({ ...it, table })));
}).view(15_070, 'lakewire_writers', {
  schema_name: text((it, catalog) => schemaOf(it.table, catalog)),
  table_name: text((it) => it.table.name),
  writer: text((it) => it.writer),
  position: int8((it) => it.position),
  written_at: timestamptz((it) => it.time),
});
