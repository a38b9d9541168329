import type { Value } from '../../core/values.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { Access, ScanBound } from '../plan/plan.ts';
import { countTokens, lookUp } from '../search/text/text-search.ts';
import type { JobRunner } from '../workers/job.ts';
import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';
import { keyIndexOf } from './keys/key-index.ts';
import { probePart, rangesOf } from './keys/probe.ts';
import { stripeReader } from './layout/skipping.ts';
import type { TableMorsel } from './morsel.ts';
import { pruner } from './pruning.ts';
import type { ReadSet } from './read-set.ts';
import type { Part } from './rows/part.ts';
import type { TableView } from './table-view.ts';

export interface ScanRequest {
  readonly table: TableDefinition;
  readonly bounds: readonly ScanBound<Value>[];
  readonly access: Access<Value> | null;
  readonly jobs: JobRunner;
  readonly signal: AbortSignal;
  /** Present under SERIALIZABLE. */
  readonly reads: ReadSet | null;
}

export type Morsels = readonly TableMorsel[] | Promise<readonly TableMorsel[]>;

/** The morsels that hold the candidates of a scan. An index may always be passed over, as the filter stays above. */
export function scan(view: TableView, { table, bounds, access, jobs, signal, reads }: ScanRequest): Morsels {
  const parts = view.parts.filter(pruner(table, bounds));
  if (access?.probe.kind === 'key' || access?.probe.kind === 'keyList') {
    const index = keyIndexOf(table, access.index);
    const ranges = rangesOf(index, access);
    reads?.addKeys(index, ranges);
    return ranges.length === 0 ? [] : collect(view, parts, (part) => probePart(view, index, ranges, part), signal);
  }
  reads?.addTable(table.id);
  const host = { table, jobs, signal };
  if (access?.probe.kind === 'lookup') return lookUp(host, view, parts, access.probe.lookup, access.args);
  if (access?.probe.kind === 'tokenCounts') return countTokens(host, view, access);
  return collect(
    view,
    parts,
    stripeReader(
      view,
      table,
      bounds.filter(({ field }) => !field),
    ),
    signal,
  );
}

/** Visits each part. It stays synchronous unless it has to give the thread a turn. */
export function collect(
  view: TableView,
  parts: readonly Part[],
  visit: (part: Part) => TableMorsel | null,
  signal: AbortSignal,
): Morsels {
  const morsels: TableMorsel[] = [];
  const from = (start: number): Morsels => {
    signal.throwIfAborted();
    for (let next = start; next < parts.length; next++) {
      if (next > start + FEW_PARTS && sliceIsOver()) {
        view.settle();
        return yieldThread().then(() => from(next));
      }
      const morsel = visit(parts[next]);
      if (morsel !== null) morsels.push(morsel);
    }
    return morsels;
  };
  return from(0);
}

const FEW_PARTS = 4;
