import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { asBytes } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import { VALUE_LIMITS } from '../catalog/table-properties.ts';

/** A row with a value that is larger than a property of the table allows. `batch` has all of the table's columns. */
export function oversizedValue(table: TableDefinition, batch: Batch): { row: number; error: SqlError } | null {
  for (const [property, limit] of table.properties) {
    for (const [field, { name, type }] of table.columns.entries()) {
      if (!VALUE_LIMITS.get(property)?.includes(type.kind)) continue;
      const { offsets } = asBytes(batch.vectors[field]);
      const row = offsets.subarray(0, batch.length).findIndex((start, at) => offsets[at + 1] - start > Number(limit));
      if (row < 0) continue;
      const error = new SqlError(
        SqlState.ProgramLimitExceeded,
        `value for column "${name}" has more than ${limit} bytes`,
        {
          hint: `Raise the table property "${property}".`,
        },
      );
      return { row, error };
    }
  }
  return null;
}
