import { and, conjuncts, filter, isConstant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Binding, Join, Plan, UnionAll } from '../../plan/plan.ts';
import { isVolatile, withFields } from '../../plan/walk-expr.ts';
import { mapChildren, outputColumns, somePlan } from '../../plan/walk-plan.ts';
import { impliedWithout, knownTerms, transitiveTerms } from '../analysis/implied.ts';
import { streamsLeft } from '../analysis/rows.ts';
import { distinctTerms, idsOf, outputIds, partition, readsAny, readsOnly, termsBelow } from '../analysis/terms.ts';
import { markToSemi } from '../joins/mark-to-semi.ts';
import type { Rule } from '../rule.ts';

/**
 * Moves each term of a filter down to the first node that can test it. Terms that meet again keep their order, the
 * inner query's first, and a volatile one stays where it was written.
 */
export const pushFilters: Rule = {
  needs: 'filter',
  apply: (plan) => push(plan, []),
};

/**
 * The rows of `plan` that pass `terms`. `closed` says that the inner join above has already added all that follows
 * from the equalities here.
 */
function push(plan: Plan, terms: readonly Expr[], closed = false): Plan {
  switch (plan.kind) {
    case 'filter': {
      const own = conjuncts(plan.predicate);
      if (!own.some(isVolatile)) return push(plan.input, [...own, ...terms], closed);
      const [staying, moving] = partition(own, isVolatile);
      return filter(push(plan.input, moving), and([...staying, ...terms]));
    }
    case 'project':
      return pushBelow(plan, plan.outputs, terms, []);
    case 'aggregate': {
      // With no groups there is a row even for no input, so nothing passes.
      const results = idsOf(plan.calls.map((call) => call.column));
      return pushBelow(
        plan,
        plan.groups,
        ...partition(terms, (it) => plan.groups.length > 0 && !readsAny(it, results)),
      );
    }
    case 'window': {
      // Whole partitions may go, but no row from within one.
      const keys = idsOf(plan.partitionBy.filter((key) => key.kind === 'column'));
      return pushBelow(plan, [], ...partition(terms, (term) => readsOnly(term, keys)));
    }
    case 'generate': {
      const inputs = outputIds(plan.input);
      return pushBelow(plan, [], ...partition(terms, (term) => readsOnly(term, inputs)));
    }
    case 'sort':
      return withFields(plan, { input: push(plan.input, terms) });
    case 'with':
      return {
        ...plan,
        definition: { ...plan.definition, plan: push(plan.definition.plan, []) },
        body: push(plan.body, terms),
      };
    case 'unionAll':
      return pushIntoUnion(plan, terms);
    case 'join':
      return pushIntoJoin(plan, terms, closed);
    default:
      return place(
        mapChildren(plan, (child) => push(child, [])),
        terms,
      );
  }
}

function place(plan: Plan, terms: readonly Expr[]): Plan {
  if (terms.length === 0) return plan;
  const passesNothing = terms.some((term) => isConstant(term, false) || isConstant(term, null));
  if (passesNothing && !somePlan(plan, (node) => node.kind === 'modify')) {
    return { kind: 'values', columns: outputColumns(plan), rows: [] };
  }
  return filter(plan, and(distinctTerms(terms)));
}

function pushBelow(plan: Plan, bindings: readonly Binding[], moving: readonly Expr[], staying: readonly Expr[]): Plan {
  const { moved, kept } = termsBelow(moving, bindings);
  return place(
    mapChildren(plan, (input) => push(input, moved)),
    [...kept, ...staying],
  );
}

function pushIntoUnion(plan: UnionAll, terms: readonly Expr[]): Plan {
  const inputs = plan.inputs.map(({ plan: input, columns }) => {
    const bindings = plan.columns.map((column, index) => ({ column, expr: columns[index] }));
    return { plan: push(input, termsBelow(terms, bindings).moved), columns };
  });
  return { ...plan, inputs };
}

function pushIntoJoin(plan: Join, terms: readonly Expr[], closed: boolean): Plan {
  const semi = plan.mark && markToSemi(plan, terms);
  if (semi) return push(semi.plan, semi.terms);
  if (plan.type === 'inner') return pushIntoInnerJoin(plan, terms, closed);
  if (streamsLeft(plan)) return pushIntoLeftJoin(plan, terms);
  return place(
    mapChildren(plan, (child) => push(child, [])),
    terms,
  );
}

function pushIntoInnerJoin(plan: Join, terms: readonly Expr[], closed: boolean): Plan {
  const [volatile, own] = partition(conjuncts(plan.condition), isVolatile);
  const derived = closed ? [] : transitiveTerms(knownTerms(plan, [...terms]));
  const [leftIds, rightIds] = [outputIds(plan.left), outputIds(plan.right)];
  const [reading, left] = partition([...own, ...terms, ...derived], (term) => readsAny(term, rightIds));
  const [spanning, right] = partition(reading, (term) => readsAny(term, leftIds));
  for (const term of spanning) {
    left.push(...impliedWithout(term, rightIds));
    right.push(...impliedWithout(term, leftIds));
  }
  return withCondition({ ...plan, left: push(plan.left, left, true), right: push(plan.right, right, true) }, [
    ...spanning,
    ...volatile,
  ]);
}

/**
 * For the joins that decide the fate of each left row. A filter above may go to the left side, and the condition to the
 * right: the other way round, each would change which rows find no match.
 */
function pushIntoLeftJoin(plan: Join, terms: readonly Expr[]): Plan {
  const [leftIds, rightIds] = [outputIds(plan.left), outputIds(plan.right)];
  if (plan.mark) rightIds.add(plan.mark.column.id);
  const [above, toLeft] = partition(terms, (term) => readsAny(term, rightIds));
  const [own, toRight] = partition(conjuncts(plan.condition), (term) => readsAny(term, leftIds) || isVolatile(term));
  const [spanning, leftOnly] = partition(own, (it) => plan.type !== 'semi' || readsAny(it, rightIds) || isVolatile(it));
  const left = push(plan.left, [...toLeft, ...leftOnly]);
  const implied = [
    ...transitiveTerms(knownTerms(left, [...spanning])),
    ...spanning.flatMap((term) => impliedWithout(term, leftIds)),
  ];
  const right = push(plan.right, [...toRight, ...implied.filter((term) => readsAny(term, rightIds))]);
  return place(withCondition({ ...plan, left, right }, spanning), above);
}

function withCondition(join: Join, terms: readonly Expr[]): Join {
  return { ...join, condition: terms.length === 0 ? null : and(distinctTerms(terms)) };
}
