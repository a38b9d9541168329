import { unreachable } from '../../../core/errors.ts';
import type * as Ast from '../../parser/ast.ts';
import { ONE_ROW, TRUE } from '../../plan/build.ts';
import type { Plan } from '../../plan/plan.ts';
import { mapChildren } from '../../plan/walk-plan.ts';
import type { Level } from '../level.ts';
import { type Source, withAlias } from '../range.ts';
import type { Scope } from '../scope.ts';
import { checkDistinctNames, joinPlans, joinSources } from './joins.ts';
import { readyForLocks } from './locking.ts';
import { asTable, extend } from './outputs.ts';
import { bindTableReference, type Leaf } from './relations.ts';
import { sampleRows } from './sample.ts';
import { bindFunctionTable } from './table-functions.ts';

/** `scope` is where the query began. `first` is the target of an UPDATE or a DELETE. */
export function bindFrom(items: readonly Ast.FromItem[], scope: Scope, first?: Source): Source {
  let source = first;
  for (const item of items) {
    const next = bindFromItem(item, scope.seeing(source?.ranges ?? []));
    if (source) checkDistinctNames(source.ranges, next.ranges);
    source = source
      ? { plan: joinPlans('inner', source.plan, next.plan, TRUE), ranges: [...source.ranges, ...next.ranges] }
      : next;
  }
  return source ?? { plan: ONE_ROW, ranges: [] };
}

/** `scope` sees what is to the left, for the items that are lateral. */
export function bindFromItem(item: Ast.FromItem, scope: Scope): Source {
  if (item.kind !== 'join') {
    const { plan, range } = readyForLocks(bindLeaf(item, scope), scope);
    return { plan, ranges: [scope.level.add(range)] };
  }
  const left = bindFromItem(item.left, scope);
  const closed = item.type === 'right' || item.type === 'full';
  const beside = closed ? left.ranges.map((range) => ({ ...range, unreachable: true })) : left.ranges;
  const right = bindFromItem(item.right, scope.seeing([...scope.ranges, ...beside]));
  return joinSources(item, left, right, scope);
}

function bindLeaf(item: Exclude<Ast.FromItem, Ast.Join>, scope: Scope): Leaf {
  switch (item.kind) {
    case 'table': {
      const leaf = bindTableReference(item, scope);
      return item.sample ? { ...leaf, plan: sampleRows(leaf.plan, item.sample, scope) } : leaf;
    }
    case 'derived': {
      const { plan, columns } = asTable((item.lateral ? scope : scope.seeing([])).query(item.query), scope.columns);
      return {
        plan,
        range: withAlias({ name: null, columns, derived: item.query.body.kind !== 'values' }, item.alias),
      };
    }
    case 'function':
      return bindFunctionTable(item, scope.in('functions in FROM'));
    default:
      return unreachable(item);
  }
}

/** Adds the markers that whole-row references asked for. So it comes after all the level's expressions are bound. */
export function withPresenceMarkers(from: Plan, { presences }: Level): Plan {
  const markers = new Map(presences.flatMap(({ side, marker }) => (marker ? [[side, marker] as const] : [])));
  const visit = (plan: Plan): Plan => {
    const column = markers.get(plan);
    const inner = plan.kind === 'join' ? mapChildren(plan, visit) : plan;
    return column ? extend(inner, [{ column, expr: TRUE }]) : inner;
  };
  return markers.size === 0 ? from : visit(from);
}
