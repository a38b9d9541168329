import type { TableDefinition } from '../catalog/definitions.ts';
import type { Column } from './expr.ts';
import type { Plan } from './plan.ts';

/**
 * Writes the rows of `input` to a table, and emits the input's columns for each row that it wrote, which is what
 * RETURNING projects. `row` has a column for each of the table's, in order, with defaults and casts applied.
 */
export interface Modify {
  readonly kind: 'modify';
  readonly table: TableDefinition;
  readonly input: Plan;
  readonly action:
    | { readonly kind: 'insert'; readonly row: readonly Column[] }
    | { readonly kind: 'update'; readonly rowId: Column; readonly row: readonly Column[] }
    | { readonly kind: 'delete'; readonly rowId: Column };
}
