/** Finds the scan whose index can give rows in about the order of a sort. */
import type { Metric } from '../../../index/vector/distances.ts';
import type { SearchIndexDefinition } from '../../catalog/definitions.ts';
import { overloadName } from '../../functions/registry.ts';
import { METRIC_OF } from '../../functions/search/vectors.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, Plan, Scan, Sort } from '../../plan/plan.ts';
import { isVolatile, substitute } from '../../plan/walk-expr.ts';
import { childPlans, somePlan } from '../../plan/walk-plan.ts';
import { graphShapeOf } from '../../search/vector/shape.ts';
import { columnOf } from '../../tables/morsel-reader.ts';
import { indexForMatch, storedColumnOf } from './lookups.ts';
import { definitionsOf, isPassThrough, outputIds, readsAny } from './terms.ts';

export interface RankedSource {
  /** The nodes between the sort and the scan, from the top. */
  readonly path: readonly Plan[];
  readonly scan: Scan;
  readonly index: SearchIndexDefinition;
  /** The sort's first key, in terms of the scan's columns. */
  readonly key: Expr;
  readonly query: Expr;
}

export function rankedSource({ input, keys: [first] }: Sort): RankedSource | null {
  if (first === undefined) return null;
  const visit = (plan: Plan, key: Expr, path: readonly Plan[]): RankedSource | null => {
    if (plan.kind === 'scan') {
      const found = key.kind === 'call' && !isVolatile(key) && indexFor(key, plan, first);
      return found && !readsAny(found.query, outputIds(plan)) ? { ...found, path, scan: plan, key } : null;
    }
    const computed = plan.kind === 'project' ? plan.outputs.filter((output) => !isPassThrough(output)) : [];
    const below = substitute(key, definitionsOf(computed));
    for (const child of inputsThatMayBeCut(plan)) {
      const found = visit(child, below, [...path, plan]);
      if (found) return found;
    }
    return null;
  };
  return visit(input, first.expr, []);
}

/** Each row that the node emits comes of one row of such an input, whatever other rows that input has. */
function inputsThatMayBeCut(plan: Plan): readonly Plan[] {
  if (plan.kind === 'filter' || plan.kind === 'project') return [plan.input];
  return plan.kind === 'join' ? sidesThatMayBeCut(plan) : [];
}

function sidesThatMayBeCut({ type, left, right, lateral }: Join): readonly Plan[] {
  if (type === 'inner') return lateral ? [left] : [left, right];
  if (type === 'full') return [];
  return type === 'right' || type === 'rightSemi' || type === 'rightAnti' ? [right] : [left];
}

type Use = Pick<RankedSource, 'index' | 'query'>;

function indexFor(key: Expr & { kind: 'call' }, scan: Scan, order: Sort['keys'][number]): Use | null {
  const name = overloadName(key.overload);
  if (name === 'bm25' && order.descending) {
    const [subject, query, options] = key.args;
    const index = indexForMatch(subject, options, scan)?.definition;
    return index ? { index, query } : null;
  }
  const metric = order.descending ? name === 'dot_product' && 'negativeDot' : METRIC_OF.get(name);
  if (!metric || order.nullsFirst) return null;
  const [a, b] = key.args;
  return vectorIndexFor(metric, a, b, scan) ?? vectorIndexFor(metric, b, a, scan);
}

function vectorIndexFor(metric: Metric, subject: Expr, query: Expr, scan: Scan): Use | null {
  const stored = storedColumnOf(subject, scan);
  for (const index of scan.table.indexes) {
    if (index.kind !== 'vector' || index.columns[0] !== stored) continue;
    if (graphShapeOf(index.properties, columnOf(scan.table, stored).type).metric === metric) return { index, query };
  }
  return null;
}

/** Whether a subquery takes the top rows by an index, which it can do only if it runs once for each outer row. */
export function takesTopRanked(plan: Plan): boolean {
  const isRanked = (node: Plan): boolean =>
    node.kind === 'sort' ? rankedSource(node) !== null : node.kind === 'project' && childPlans(node).some(isRanked);
  return somePlan(plan, (node) => node.kind === 'limit' && node.count !== null && isRanked(node.input));
}
