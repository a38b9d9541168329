import { SqlError, unreachable } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import { exprKey } from '../../plan/walk-expr.ts';
import { freeColumnsOfExpr } from '../../plan/walk-plan.ts';
import { groupingError } from '../expressions/aggregates.ts';
import { findComputed } from '../expressions/computed.ts';
import { windowingError } from '../expressions/frames.ts';
import type { Scope } from '../scope.ts';
import { requireEquality } from '../typing/comparison.ts';
import { startOf } from '../typing/operand.ts';
import type { SelectList } from './select-list.ts';

const MAX_GROUPING_SETS = 4096;
const MAX_CUBE_ELEMENTS = 12;

/** Indexes into the keys. */
export type GroupingSet = readonly number[];

/** A plain GROUP BY has one set, of all its keys. */
export interface GroupBy {
  readonly keys: readonly Expr[];
  readonly sets: readonly GroupingSet[];
}

type BindKeys = (nodes: readonly Ast.Expression[]) => GroupingSet;

export function bindGroupBy(select: Ast.Select, list: SelectList, scope: Scope): GroupBy | null {
  if (select.groupByAll) return groupByAll(list, scope);
  if (select.groupBy.length === 0) return null;
  const keys = new Map<string, Expr>();
  const bindKey = (node: Ast.Expression) => {
    const expr = list.settled(list.resolve(node, scope));
    checkKey(expr, startOf(node), scope);
    const key = exprKey(expr);
    return [...keys.set(key, expr).keys()].indexOf(key);
  };
  const sets = select.groupBy
    .map((element) => expand(element, (nodes) => nodes.map(bindKey)))
    .reduce(crossProduct)
    .map((set) => [...new Set(set)].sort((a, b) => a - b));
  const kept = select.distinctGroupingSets ? [...new Map(sets.map((set) => [set.join(), set])).values()] : sets;
  return { keys: [...keys.values()], sets: kept };
}

/** By every output that reads the rows and is no aggregate. */
function groupByAll(list: SelectList, scope: Scope): GroupBy | null {
  const keys = new Map<string, Expr>();
  for (const { expr, position } of list.entries.slice(0, list.width)) {
    const isComputed = findComputed([expr], 'aggregate', scope.level) || findComputed([expr], 'window', scope.level);
    if (isComputed || freeColumnsOfExpr(expr).length === 0) continue;
    requireEquality(expr.type, position);
    keys.set(exprKey(expr), expr);
  }
  return keys.size === 0 ? null : { keys: [...keys.values()], sets: [[...keys.keys()].map((_, index) => index)] };
}

/** A key that names an output was bound as part of the select list, where more is allowed. */
function checkKey(expr: Expr, position: number, { level }: Scope): void {
  const [aggregate, window] = [findComputed([expr], 'aggregate', level), findComputed([expr], 'window', level)];
  if (aggregate) throw groupingError('aggregate functions are not allowed in GROUP BY', level.mentions.get(aggregate));
  if (window) throw windowingError('window functions are not allowed in GROUP BY', level.mentions.get(window));
  requireEquality(expr.type, position);
}

function expand(element: Ast.GroupingElement, bindKeys: BindKeys): GroupingSet[] {
  switch (element.kind) {
    case 'list':
      return [bindKeys(element.expressions)];
    case 'rollup': {
      const lists = element.lists.map(bindKeys);
      return [...lists.map((_, dropped) => lists.slice(0, lists.length - dropped).flat()), []];
    }
    case 'cube':
      if (element.lists.length > MAX_CUBE_ELEMENTS) {
        throw new SqlError(SqlState.TooManyColumns, `CUBE is limited to ${MAX_CUBE_ELEMENTS} elements`);
      }
      return element.lists.map((nodes) => [bindKeys(nodes), []]).reduce(crossProduct, [[]]);
    case 'sets':
      return element.elements.reduce<GroupingSet[]>((sets, inner) => {
        const more = expand(inner, bindKeys);
        checkCount(sets.length + more.length);
        return sets.concat(more);
      }, []);
    default:
      return unreachable(element);
  }
}

function crossProduct(left: readonly GroupingSet[], right: readonly GroupingSet[]): GroupingSet[] {
  checkCount(left.length * right.length);
  return left.flatMap((a) => right.map((b) => [...a, ...b]));
}

function checkCount(sets: number): void {
  if (sets <= MAX_GROUPING_SETS) return;
  throw new SqlError(SqlState.StatementTooComplex, `too many grouping sets present (maximum ${MAX_GROUPING_SETS})`);
}
