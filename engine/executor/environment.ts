import type { Value } from '../../core/values.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { ConnectionServices } from '../functions/connection-services.ts';
import type { CallSettings } from '../functions/declaration.ts';
import type { Column } from '../plan/expr.ts';
import type { Modify } from '../plan/modify.ts';
import type { Access, Plan, ScanBound } from '../plan/plan.ts';
import type { RankedRequest, RankedRows } from '../search/ranked-scan.ts';
import type { LeadingRequest } from '../tables/leading-rows.ts';
import type { TableMorsel } from '../tables/morsel.ts';
import type { JobRunner } from '../workers/job.ts';

/** Batches are immutable. */
export type BatchStream = AsyncIterableIterator<Batch>;

/** The tables as one statement sees them. What it hands out stays readable until the statement ends. */
export interface TableSource {
  /** Pieces that together hold every visible row that might pass `bounds` and `access`, each row once. */
  morsels(
    table: TableDefinition,
    bounds: readonly ScanBound<Value>[],
    access: Access<Value> | null,
  ): readonly TableMorsel[] | Promise<readonly TableMorsel[]>;
  /** The same for a ranked scan, which may stop after the best `wanted` rows. */
  ranked(request: RankedRequest): Promise<RankedRows>;
  /** The same for an ordered scan. Null if it may as well give all. */
  leading(request: LeadingRequest): RankedRows | null;
}

/** What EXPLAIN ANALYZE learns of a node. The nodes of one pipeline share a loop, so only its top has a time. */
export interface NodeProfile {
  rows: number;
  milliseconds?: number;
}

/** All that one run of a plan needs from its connection. */
export interface Environment {
  readonly parameters: readonly Value[];
  readonly settings: CallSettings;
  /** Aborted, with the error to report as its reason, to cancel the statement. */
  readonly signal: AbortSignal;
  readonly jobs: JobRunner;
  readonly tables: TableSource;
  readonly connection: ConnectionServices;
  /** Sends even the smallest work to the workers, in tiny batches. For tests. */
  readonly forceWorkers: boolean;
  /** Filled in when present. */
  readonly profile: Map<Plan, NodeProfile> | null;
  /** The given columns of a system relation, in that order. */
  systemRelation(name: string, fields: readonly number[]): Batch | Promise<Batch>;
  /** Applies a write. The batches of `input` and of the result both hold `columns`. */
  modify(node: Modify, columns: readonly Column[], input: BatchStream): BatchStream;
}
