import type { Value } from '../../core/values.ts';
import type { StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import type { CallSettings } from '../functions/declaration.ts';
import type { ColumnFactory } from '../plan/build.ts';

/** Estimates only: a wrong figure may slow a query, and never changes its answer. */
export interface ColumnStatistics {
  readonly distinct: number;
  /** From 0 to 1. */
  readonly nullShare: number;
  /** NULL when unknown. Only those of numbers, dates and times are used. */
  readonly min: Value;
  readonly max: Value;
}

export interface TableStatistics {
  readonly rows: number;
  /** Asked only of columns that are compared, joined or grouped. Null when nothing is known. */
  column(id: StoredColumnId): ColumnStatistics | null;
}

export interface OptimizerContext {
  /** The one that made the columns of the statement. */
  readonly columns: ColumnFactory;
  /** Only immutable expressions are evaluated, so a plan may be run again under other settings. */
  readonly settings: CallSettings;
  /** When off, the query runs as it was written. Tests compare the two. */
  readonly useRules: boolean;
  readonly useIndexes: boolean;
  /** Called while planning, so it must be cheap. */
  statistics(table: TableDefinition): TableStatistics;
}
