import { overloadById } from '../../functions/registry.ts';
import { aggregate, type ColumnFactory } from '../../plan/build.ts';
import type { Aggregate, AggregateCall, Plan } from '../../plan/plan.ts';
import { exprKey, isVolatile } from '../../plan/walk-expr.ts';
import { bottomUp, type Rule } from '../rule.ts';

/**
 * Computes `count(DISTINCT x)` by grouping on `x` as well, and then counting the groups: both steps run in parallel.
 * It needs every call to be over the same distinct values, since the first step forgets how often each came.
 */
export const splitDistinctAggregates: Rule = {
  needs: 'aggregate',
  apply: (plan, { columns }) => bottomUp(plan, (node) => (node.kind === 'aggregate' ? split(node, columns) : node)),
};

function isPlainDistinct({ overload, distinct, args, filter, orderBy }: AggregateCall): boolean {
  if (!distinct || args.length !== 1 || filter !== null || orderBy.length > 0 || isVolatile(args[0])) return false;
  const declared = overloadById(overload);
  return declared.kind === 'aggregate' && declared.inline !== undefined;
}

function split(node: Aggregate, columns: ColumnFactory): Plan {
  const { input, groups, calls } = node;
  if (!calls.every(isPlainDistinct) || new Set(calls.map((call) => exprKey(call.args[0]))).size !== 1) return node;
  const [argument] = calls[0].args;
  const value = columns.bind(argument.kind === 'column' ? argument.name : 'value', argument);
  const keys = groups.map(({ column, expr }) => columns.bind(column.name, expr));
  return aggregate(
    aggregate(input, [...keys, value]),
    groups.map(({ column }, index) => ({ column, expr: keys[index].column })),
    calls.map((call) => ({ ...call, args: [value.column], distinct: false })),
  );
}
