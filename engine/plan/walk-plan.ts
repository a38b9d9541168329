import { unreachable } from '../../core/errors.ts';
import type { Column, ColumnId, Expr } from './expr.ts';
import { columnsReadBy } from './modify.ts';
import type { Binding, FrameBound, Join, Plan, Relation, SortKey, WindowCall } from './plan.ts';
import { childExprs, mapList, withFields } from './walk-expr.ts';

const NONE: readonly Plan[] = [];

/** The inputs of a node. Plans inside its subquery expressions are not among them. */
export function childPlans(plan: Plan): readonly Plan[] {
  switch (plan.kind) {
    case 'scan':
    case 'systemScan':
    case 'values':
    case 'cteScan':
      return NONE;
    case 'join':
      return [plan.left, plan.right];
    case 'unionAll':
      return plan.inputs.map((input) => input.plan);
    case 'with':
      return [plan.definition.plan, plan.body];
    case 'recursive':
      return [plan.seed.plan, plan.step.plan];
    default:
      return [plan.input];
  }
}

/** Replaces the inputs, one level deep. Returns `plan` itself when nothing changed. */
export function mapChildren(plan: Plan, map: (child: Plan) => Plan): Plan {
  switch (plan.kind) {
    case 'scan':
    case 'systemScan':
    case 'values':
    case 'cteScan':
      return plan;
    case 'join':
      return withFields(plan, { left: map(plan.left), right: map(plan.right) });
    case 'unionAll':
      return withFields(plan, { inputs: mapList(plan.inputs, (input) => mapRelation(input, map)) });
    case 'with':
      return withFields(plan, { definition: mapRelation(plan.definition, map), body: map(plan.body) });
    case 'recursive':
      return withFields(plan, { seed: mapRelation(plan.seed, map), step: mapRelation(plan.step, map) });
    default: {
      const input = map(plan.input);
      return input === plan.input ? plan : { ...plan, input };
    }
  }
}

function mapRelation(relation: Relation, map: (child: Plan) => Plan): Relation {
  const plan = map(relation.plan);
  return plan === relation.plan ? relation : { plan, columns: relation.columns };
}

/** Whether `plan`, or any of its inputs at any depth, passes `test`. */
export function somePlan(plan: Plan, test: (node: Plan) => boolean): boolean {
  return test(plan) || childPlans(plan).some((child) => somePlan(child, test));
}

type ExprMap = (expr: Expr) => Expr;

/** Replaces the expressions that this one node evaluates. Returns `plan` itself when nothing changed. */
export function mapExprs<Node extends Plan>(plan: Node, map: ExprMap): Node;
export function mapExprs(plan: Plan, map: ExprMap): Plan {
  switch (plan.kind) {
    case 'systemScan':
    case 'cteScan':
    case 'unionAll':
    case 'with':
    case 'recursive':
    case 'modify':
      return plan;
    case 'scan':
      return withFields(plan, {
        bounds: mapList(plan.bounds, (bound) => withFields(bound, { value: map(bound.value) })),
        access: plan.access && withFields(plan.access, { args: mapList(plan.access.args, map) }),
        ranking:
          plan.ranking &&
          withFields(plan.ranking, {
            query: map(plan.ranking.query),
            within: plan.ranking.within && map(plan.ranking.within),
          }),
      });
    case 'values':
      return withFields(plan, { rows: mapList(plan.rows, (row) => mapList(row, map)) });
    case 'filter':
      return withFields(plan, { predicate: map(plan.predicate) });
    case 'project':
      return withFields(plan, { outputs: mapBindings(plan.outputs, map) });
    case 'join':
      return mapJoinExprs(plan, map);
    case 'aggregate':
      return withFields(plan, {
        groups: mapBindings(plan.groups, map),
        calls: mapList(plan.calls, (call) =>
          withFields(call, {
            args: mapList(call.args, map),
            filter: call.filter && map(call.filter),
            orderBy: mapSortKeys(call.orderBy, map),
          }),
        ),
      });
    case 'sort':
      return withFields(plan, { keys: mapSortKeys(plan.keys, map), top: plan.top && map(plan.top) });
    case 'limit':
      return withFields(plan, { count: plan.count && map(plan.count), offset: plan.offset && map(plan.offset) });
    case 'window':
      return withFields(plan, {
        partitionBy: mapList(plan.partitionBy, map),
        orderBy: mapSortKeys(plan.orderBy, map),
        calls: mapList(plan.calls, (call) => mapWindowCall(call, map)),
      });
    case 'generate':
      return withFields(plan, {
        calls: mapList(plan.calls, (call) => withFields(call, { args: mapList(call.args, map) })),
      });
    default:
      return unreachable(plan);
  }
}

function mapBindings(bindings: readonly Binding[], map: ExprMap): readonly Binding[] {
  return mapList(bindings, (binding) => {
    const expr = map(binding.expr);
    return expr === binding.expr ? binding : { column: binding.column, expr };
  });
}

function mapSortKeys(keys: readonly SortKey[], map: ExprMap): readonly SortKey[] {
  return mapList(keys, (key) => withFields(key, { expr: map(key.expr) }));
}

function mapJoinExprs(join: Join, map: ExprMap): Join {
  return withFields(join, {
    keys: mapList(join.keys, (key) => withFields(key, { left: map(key.left), right: map(key.right) })),
    condition: join.condition && map(join.condition),
    mark: join.mark && withFields(join.mark, { test: join.mark.test && map(join.mark.test) }),
  });
}

function mapWindowCall(call: WindowCall, map: ExprMap): WindowCall {
  const mapBound = (bound: FrameBound) =>
    'offset' in bound ? withFields(bound, { offset: map(bound.offset) }) : bound;
  return withFields(call, {
    args: mapList(call.args, map),
    filter: call.filter && map(call.filter),
    frame: withFields(call.frame, { start: mapBound(call.frame.start), end: mapBound(call.frame.end) }),
  });
}

/** The expressions that this one node evaluates. */
export function exprsOf(plan: Plan): readonly Expr[] {
  const exprs: Expr[] = [];
  mapExprs(plan, (expr) => {
    exprs.push(expr);
    return expr;
  });
  return exprs;
}

/** The columns that a node reads other than by an expression. */
export function columnsPassedOn(plan: Plan): readonly Column[] {
  switch (plan.kind) {
    case 'unionAll':
      return plan.inputs.flatMap((input) => input.columns);
    case 'with':
      return plan.definition.columns;
    case 'recursive':
      return [...plan.seed.columns, ...plan.step.columns];
    case 'modify':
      return columnsReadBy(plan.action);
    default:
      return [];
  }
}

export function outputColumns(plan: Plan): readonly Column[] {
  switch (plan.kind) {
    case 'scan':
    case 'systemScan':
    case 'cteScan':
      return columnsOf(plan.columns);
    case 'values':
    case 'unionAll':
    case 'recursive':
      return plan.columns;
    case 'filter':
    case 'sort':
    case 'limit':
    case 'modify':
      return outputColumns(plan.input);
    case 'project':
      return columnsOf(plan.outputs);
    case 'join':
      return joinColumns(plan);
    case 'aggregate':
      return columnsOf(plan.groups).concat(columnsOf(plan.calls));
    case 'window':
      return outputColumns(plan.input).concat(columnsOf(plan.calls));
    case 'generate':
      return outputColumns(plan.input).concat(...plan.calls.map((call) => call.columns), plan.ordinality ?? []);
    case 'with':
      return outputColumns(plan.body);
    default:
      return unreachable(plan);
  }
}

function columnsOf(definitions: readonly { readonly column: Column }[]): Column[] {
  return definitions.map((definition) => definition.column);
}

function joinColumns(join: Join): readonly Column[] {
  switch (join.type) {
    case 'semi':
    case 'anti':
      return outputColumns(join.left);
    case 'rightSemi':
    case 'rightAnti':
      return outputColumns(join.right);
    case 'mark':
      return outputColumns(join.left).concat(join.mark?.column ?? []);
    default:
      return outputColumns(join.left).concat(outputColumns(join.right));
  }
}

/** The columns of enclosing queries that `plan` reads, also from within its subqueries. */
export function freeColumns(plan: Plan): readonly Column[] {
  const free = new Map<ColumnId, Column>();
  for (const child of childPlans(plan)) {
    for (const column of freeColumns(child)) free.set(column.id, column);
  }
  for (const expr of exprsOf(plan)) collectReads(expr, free);
  if (free.size === 0) return [];
  for (const child of childPlans(plan)) {
    for (const column of outputColumns(child)) free.delete(column.id);
  }
  return [...free.values()];
}

/** The columns that `expr` reads from around it, also from within its subqueries. */
export function freeColumnsOfExpr(expr: Expr): readonly Column[] {
  const free = new Map<ColumnId, Column>();
  collectReads(expr, free);
  return [...free.values()];
}

function collectReads(expr: Expr, reads: Map<ColumnId, Column>): void {
  if (expr.kind === 'column') reads.set(expr.id, expr);
  else if (expr.kind !== 'subquery') for (const child of childExprs(expr)) collectReads(child, reads);
  else {
    const own = new Set(outputColumns(expr.plan).map((column) => column.id));
    const tested = expr.mode === 'any' ? freeColumnsOfExpr(expr.test).filter((column) => !own.has(column.id)) : [];
    for (const column of [...freeColumns(expr.plan), ...tested]) reads.set(column.id, column);
  }
}
