import type { IndexDefinition, StoredExpr } from '../../catalog/definitions.ts';
import { and, conjuncts } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Access, Scan } from '../../plan/plan.ts';
import { exprKey, substitute } from '../../plan/walk-expr.ts';
import { keyDefinitionsOf } from '../../search/text/part-index.ts';
import { type Bound, boundsIn, type ListBound, listsIn } from '../analysis/bounds.ts';
import { implies } from '../analysis/implied.ts';
import { asColumn, distinctTerms, outputIds, readsOnly } from '../analysis/terms.ts';
import type { Planner } from '../rule.ts';
import { simplified } from '../rules/simplify-expressions.ts';

type KeyIndex = Extract<IndexDefinition, { readonly kind: 'key' }>;

interface IndexUse {
  readonly access: Access<Expr>;
  /** The terms that the index answers. */
  readonly terms: readonly Expr[];
}

export interface KeyAccess extends IndexUse {
  /** How many rows it is expected to find. */
  readonly rows: number;
}

/** The use of a key index that leaves the fewest rows for `terms` to test. */
export function bestKeyAccess(scan: Scan, terms: readonly Expr[], planner: Planner): KeyAccess | null {
  if (!planner.useIndexes || scan.table.indexes.length === 0) return null;
  const scanned = outputIds(scan);
  const [bounds, lists] = [boundsIn(terms, scanned), listsIn(terms, scanned)];
  let best: KeyAccess | null = null;
  for (const index of keyDefinitionsOf(scan.table)) {
    const covered = index.predicate ? restated(index.predicate, scan, planner) : and([]);
    if (!covered || !conjuncts(covered).every((wanted) => implies(terms, wanted))) continue;
    const keys = keysOf(index, scan, planner);
    for (const use of [byBounds(index, keys, bounds), byList(index, keys, lists)]) {
      if (!use) continue;
      const { probe } = use.access;
      if (index.unique && probe.kind === 'key' && probe.equal === index.columns.length) return { ...use, rows: 1 };
      const rows = expectedRows(use, covered, scan, planner);
      if (!best || rows < best.rows) best = { ...use, rows };
    }
  }
  return best;
}

/** There are no statistics on an expression. Whoever indexed one did so to find few rows by it. */
const ROWS_FOR_EXPRESSION = 10;

function expectedRows({ access, terms }: IndexUse, covered: Expr, scan: Scan, { estimator }: Planner): number {
  const { index, probe } = access;
  const rows =
    estimator.rows(scan) * estimator.selectivity(and(distinctTerms([...terms, ...conjuncts(covered)])), scan);
  const equalities = probe.kind === 'key' ? probe.equal : 1;
  return index.columns.slice(0, equalities).includes(EXPRESSION) ? Math.min(rows, ROWS_FOR_EXPRESSION) : rows;
}

/** Stands in an index's columns for its next expression. */
const EXPRESSION = 0;

/** The `exprKey` of each part of the index's key, or null where the scan does not read what that needs. */
function keysOf(index: KeyIndex, scan: Scan, planner: Planner): (string | null)[] {
  const expressions = [...(index.expressions ?? [])];
  return index.columns.map((id) => {
    const stored = id === EXPRESSION ? expressions.shift() : undefined;
    const expr = stored ? restated(stored, scan, planner) : scan.columns.find((it) => it.stored === id)?.column;
    return expr ? exprKey(asColumn(expr) ?? expr) : null;
  });
}

/** An index's expression, as a query over the scan would have it. */
function restated({ expr }: StoredExpr, scan: Scan, { settings }: Planner): Expr | null {
  const columns = new Map<number, Column>(scan.columns.map(({ stored, column }) => [stored, column]));
  return readsOnly(expr, new Set(columns.keys())) ? simplified(substitute(expr, columns), settings) : null;
}

function byBounds(index: KeyIndex, keys: readonly (string | null)[], bounds: readonly Bound[]): IndexUse | null {
  const used: Bound[] = [];
  const range: Exclude<Bound['operator'], '='>[] = [];
  for (const key of keys) {
    const own = bounds.filter((bound) => exprKey(bound.subject) === key);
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

function byList(index: KeyIndex, keys: readonly (string | null)[], lists: readonly ListBound[]): IndexUse | null {
  const list = lists.find(({ subject }) => exprKey(subject) === keys[0]);
  return list ? { access: { index, probe: { kind: 'keyList' }, args: [list.array] }, terms: [list.term] } : null;
}
