import type { IndexDefinition } from '../../catalog/definitions.ts';
import { and } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Access, Scan } from '../../plan/plan.ts';
import { type Bound, boundsOn, type ListBound, listsOn } from '../analysis/bounds.ts';
import { keyIndexesOf } from '../analysis/rows.ts';
import type { Estimator } from './estimator.ts';

export interface KeyAccess {
  readonly access: Access<Expr>;
  /** The terms that the index answers. */
  readonly terms: readonly Expr[];
  /** How many rows it is expected to find. */
  readonly rows: number;
}

/** The use of a key index that leaves the fewest rows for `terms` to test. */
export function bestKeyAccess(scan: Scan, terms: readonly Expr[], estimator: Estimator): KeyAccess | null {
  const indexes = keyIndexesOf(scan.table);
  if (indexes.length === 0) return null;
  const [bounds, lists] = [boundsOn(scan, terms), listsOn(scan, terms)];
  let best: KeyAccess | null = null;
  for (const index of indexes) {
    for (const use of [byBounds(index, bounds), byList(index, lists)]) {
      if (!use) continue;
      const { probe } = use.access;
      if (index.unique && probe.kind === 'key' && probe.equal === index.columns.length) return { ...use, rows: 1 };
      const rows = estimator.rows(scan) * estimator.selectivity(and(use.terms), scan);
      if (!best || rows < best.rows) best = { ...use, rows };
    }
  }
  return best;
}

function byBounds(index: IndexDefinition, bounds: readonly Bound[]): Omit<KeyAccess, 'rows'> | null {
  const used: Bound[] = [];
  const range: Exclude<Bound['operator'], '='>[] = [];
  for (const stored of index.columns) {
    const own = bounds.filter((bound) => bound.stored === stored);
    const equality = own.find((bound) => bound.operator === '=');
    if (equality) {
      used.push(equality);
      continue;
    }
    for (const direction of ['>', '<']) {
      const bound = own.find(({ operator }) => operator.startsWith(direction));
      if (!bound || bound.operator === '=') continue;
      used.push(bound);
      range.push(bound.operator);
    }
    break;
  }
  if (used.length === 0) return null;
  const probe = { kind: 'key', equal: used.length - range.length, range } as const;
  return { access: { index, probe, args: used.map((it) => it.value) }, terms: used.map((it) => it.term) };
}

function byList(index: IndexDefinition, lists: readonly ListBound[]): Omit<KeyAccess, 'rows'> | null {
  const list = lists.find(({ stored }) => stored === index.columns[0]);
  return list ? { access: { index, probe: { kind: 'keyList' }, args: [list.array] }, terms: [list.term] } : null;
}
