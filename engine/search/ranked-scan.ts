import type { Value } from '../../core/values.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { Access, Ranking, ScanBound } from '../plan/plan.ts';
import type { TableMorsel } from '../tables/morsel.ts';
import type { Morsels } from '../tables/scan.ts';
import type { TableView } from '../tables/table-view.ts';
import type { JobRunner } from '../workers/job.ts';
import type { SearchSettings } from './settings.ts';

export interface RankedRequest {
  readonly table: TableDefinition;
  readonly bounds: readonly ScanBound<Value>[];
  readonly access: Access<Value> | null;
  readonly ranking: Ranking<Value>;
  readonly wanted: number;
  readonly settings: SearchSettings;
}

export interface RankedRows {
  readonly morsels: readonly TableMorsel[];
  /** No row that was left out could pass the scan's filter. Otherwise all such rows rank after these. */
  readonly complete: boolean;
}

/** What a search needs of the statement that it is part of. */
export interface SearchHost {
  readonly jobs: JobRunner;
  readonly signal: AbortSignal;
  /** The table as it lies now. A merge may move its rows during any await. */
  view(): TableView;
  /** What the scan would give with no ranking. */
  candidates(): Morsels;
}

export async function allCandidates(host: SearchHost): Promise<RankedRows> {
  return { morsels: await host.candidates(), complete: true };
}
