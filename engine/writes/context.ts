import type { Catalog } from '../catalog/catalog.ts';
import type { Environment } from '../executor/environment.ts';
import type { TableStatement } from '../tables/transaction.ts';
import type { ReferenceChanges } from './references/changes.ts';

/** One statement's access to the database. */
export interface StatementScope {
  readonly tables: TableStatement;
  readonly environment: Environment;
  readonly catalog: Catalog;
}

export interface WriteContext extends StatementScope {
  /** Gathers the work that foreign keys call for, which is done once the statement has ended. */
  readonly references: ReferenceChanges;
}
