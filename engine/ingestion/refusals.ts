import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { ColumnDefinition } from '../catalog/definitions.ts';
import type { KeyIndex } from '../tables/keys/key-index.ts';
import { showRow } from '../writes/constraints.ts';
import type { StatementScope } from '../writes/context.ts';
import { columnsOf } from '../writes/rows.ts';
import { incompleteRow, missingColumns } from './columns.ts';
import type { Refusal } from './net-changes.ts';
import { OPERATORS } from './operators.ts';

/** The error for a change that cannot be applied. `key` has one row, with the columns of `index`. */
export function refused(
  refusal: Refusal,
  index: KeyIndex,
  key: Batch,
  given: readonly ColumnDefinition[],
  { environment, catalog }: StatementScope,
): SqlError {
  const { table, definition } = index;
  const fields = { schema: catalog.schemaName(table.schema), table: table.name };
  const shown = `Key (${index.labels.join(', ')})=(${showRow(key, 0, index.types, environment.settings).join(', ')})`;
  switch (refusal) {
    case 'no operator':
      return new SqlError(SqlState.NullValueNotAllowed, 'a change has no operator', {
        hint: `Start each row with one of ${OPERATORS.map(({ name }) => name).join(', ')}.`,
      });
    case 'no key': {
      const { name } = columnsOf(table, index.columns)[key.vectors.findIndex(({ nulls }) => nulls?.[0] === 1)];
      const message = `null value in column "${name}" of relation "${table.name}" violates not-null constraint`;
      return new SqlError(SqlState.NotNullViolation, message, { ...fields, column: name });
    }
    case 'key present':
      return new SqlError(
        SqlState.UniqueViolation,
        `duplicate key value violates unique constraint "${definition.name}"`,
        {
          ...fields,
          detail: `${shown} already exists.`,
          constraint: definition.name,
        },
      );
    case 'key absent':
      return new SqlError(SqlState.NoDataFound, `the row to update or delete is not in table "${table.name}"`, {
        ...fields,
        detail: `${shown} does not exist.`,
        hint: 'UPSERT and DELETE_IGNORE take a key that is absent.',
      });
    case 'incomplete':
      return incompleteRow(table, missingColumns(table, given));
  }
}
