import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TableDefinition } from '../catalog/definitions.ts';

/** The table property that leaves real-time ingestion as the only writer. */
export const INGEST_ONLY = 'ingest_only';

/** `action` completes "cannot ... table". */
export function requireSqlWrites(table: TableDefinition, action: string): void {
  if (!table.properties.some(([name, value]) => name === INGEST_ONLY && value === 'true')) return;
  throw new SqlError(SqlState.WrongObjectType, `cannot ${action} table "${table.name}" because it is ${INGEST_ONLY}`, {
    table: table.name,
    hint: `Write to it by COPY with MODE append_only or cdc, or set its property '${INGEST_ONLY}' to 'false'.`,
  });
}
