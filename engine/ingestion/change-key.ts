import { notSupported, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import { type ColumnDefinition, isPrimaryKey, type TableDefinition } from '../catalog/definitions.ts';
import { generatorOf } from '../tables/generation.ts';
import { type KeyIndex, keyIndexesOf } from '../tables/keys/key-index.ts';
import { columnsOf, pick } from '../writes/rows.ts';
import { missingData } from './columns.ts';

/** How changes that give some of a table's columns name their rows. */
export class ChangeKey {
  readonly index: KeyIndex;
  /** For each column of the key, where its value lies in a change, or those that it is generated from. */
  readonly #parts: readonly { readonly column: ColumnDefinition; readonly fields: number[] }[];

  constructor(table: TableDefinition, given: readonly ColumnDefinition[]) {
    this.index = primaryKeyOf(table);
    const sourcesOf = (column: ColumnDefinition) =>
      column.generated ? columnsOf(table, generatorOf(column.generated).columns) : [column];
    const columns = columnsOf(table, this.index.columns);
    const missing = [...new Set(columns.flatMap(sourcesOf))].filter((column) => !given.includes(column));
    if (missing.length > 0) throw missingData(table, missing, 'A change finds its row by the primary key.');
    this.#parts = columns.map((column) => ({
      column,
      fields: sourcesOf(column).map((source) => given.indexOf(source)),
    }));
  }

  of(changes: Batch): Batch {
    const vectors = this.#parts.map(({ column: { generated }, fields }) =>
      generated ? generatorOf(generated).compute(pick(changes, fields)) : changes.vectors[fields[0]],
    );
    return { length: changes.length, vectors };
  }
}

function primaryKeyOf(table: TableDefinition): KeyIndex {
  const key = keyIndexesOf(table).find(({ definition }) => isPrimaryKey(definition));
  if (key?.definition.deferral) throw notSupported('MODE cdc on a DEFERRABLE primary key');
  if (key !== undefined) return key;
  throw new SqlError(
    SqlState.InvalidColumnReference,
    `table "${table.name}" has no primary key, which MODE cdc needs`,
    {
      table: table.name,
      hint: 'Add a primary key, or use MODE append_only.',
    },
  );
}
