import { pickFields } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import { generatorOf } from '../tables/generation.ts';
import { fieldsOf } from './rows.ts';

/** Computes the generated columns of rows that have a vector for each of the table's columns. */
export function withGenerated(table: TableDefinition, batch: Batch): Batch {
  if (batch.length === 0 || !table.columns.some(({ generated }) => generated)) return batch;
  const vectors = table.columns.map(({ generated }, field) => {
    if (!generated) return batch.vectors[field];
    const generator = generatorOf(generated);
    return generator.compute(pickFields(batch, fieldsOf(table, generator.columns)));
  });
  return { length: batch.length, vectors };
}

/** The columns that change when `assigned` do. */
export function withDependents(table: TableDefinition, assigned: readonly StoredColumnId[]): readonly StoredColumnId[] {
  const dependents = table.columns.filter(
    ({ generated }) => generated && generatorOf(generated).columns.some((id) => assigned.includes(id)),
  );
  return dependents.length === 0 ? assigned : [...assigned, ...dependents.map(({ id }) => id)];
}
