import type { TypeKind } from '../../core/types/sql-type.ts';
import type { PartitionField, Properties, TableDefinition } from './definitions.ts';
import { columnById } from './lookup.ts';

export const LIFECYCLE = 'data_lifecycle';
export const LIFECYCLE_DROPS = 'data_lifecycle_delete_meta';

/** The properties that bound the size of a value that COPY takes, each with the types that it is for. */
export const VALUE_LIMITS: ReadonlyMap<string, readonly TypeKind[]> = new Map([
  ['cz.storage.write.max.string.bytes', ['text', 'varchar', 'bpchar']],
  ['cz.storage.write.max.binary.bytes', ['bytea']],
  ['cz.storage.write.max.json.bytes', ['json', 'jsonb']],
]);

export function propertyOf({ properties }: { readonly properties: Properties }, key: string): string | undefined {
  return properties.find(([name]) => name === key)?.[1];
}

/** After how many days without a change the table's data expires. Null for never. */
export function lifecycleDays(table: TableDefinition): number | null {
  const days = Number(propertyOf(table, LIFECYCLE) ?? -1);
  return days > 0 ? days : null;
}

/** As `(("k","v"))`. */
export function propertiesText(properties: Properties): string {
  return `(${properties.map((pair) => `(${pair.map((text) => JSON.stringify(text)).join()})`).join()})`;
}

/** A partition field as PARTITIONED BY has it. */
export function partitionFieldText(
  table: TableDefinition,
  { column, transform }: PartitionField,
  quote: (name: string) => string,
): string {
  const name = quote(columnById(table, column).name);
  if (!transform) return name;
  if (!('size' in transform)) return `${transform.kind}(${name})`;
  return transform.kind === 'bucket' ? `bucket(${transform.size}, ${name})` : `truncate(${name}, ${transform.size})`;
}
