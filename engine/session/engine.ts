import type { Batch } from '../../core/vectors/vector.ts';
import type { CatalogStore } from '../catalog/catalog-store.ts';
import type { SystemRelations } from '../catalog/database-catalog.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import type * as Ast from '../parser/ast.ts';
import type { TableStore } from '../tables/table-store.ts';
import type { JobRunner } from '../workers/job.ts';
import type { Logger } from './client.ts';
import type { ClusterQueues } from './cluster-queues.ts';
import type { SessionState } from './session-state.ts';
import type { StatementContext } from './statement-context.ts';

/** What all the sessions of a server share. */
export interface Engine {
  readonly store: TableStore;
  readonly jobs: JobRunner;
  readonly catalog: CatalogStore;
  readonly logger: Logger;
  /** By process id. A session stays until it has let go of everything. */
  readonly sessions: Map<number, SessionHandle>;
  /** Those that are being dropped, and so take no new sessions. */
  readonly closedDatabases: Set<ObjectId>;
  readonly systemRelations: SystemRelations;
  readonly clusters: ClusterQueues;
  /** The rows of a SHOW or a DESC, which may take a statement's work to find. */
  list(context: StatementContext, listing: Ast.Listing): Promise<Batch>;
}

/** A session as the others see it. */
export interface SessionHandle {
  readonly state: SessionState;
  readonly secretKey: number;
  cancel(): void;
  /** Tells the client that an administrator ended the session, and closes it. */
  terminate(): Promise<void>;
}
