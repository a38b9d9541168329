import { fixedScale, INT4, NUMERIC, type SqlType } from '../../../core/types/sql-type.ts';
import { and, cast, compare, constant, filter } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Join, JoinKey, Plan } from '../../plan/plan.ts';
import { isVolatile } from '../../plan/walk-expr.ts';
import { exprsOf, freeColumns, outputColumns, somePlan } from '../../plan/walk-plan.ts';
import type { Build } from '../operator.ts';
import { exprsOfStep, type ProbeStep } from '../pipeline.ts';
import { collect, extended, type Flow, feedsOf, flowOf, withColumns, withStep } from './flow.ts';

export type Lower = (plan: Plan) => Flow;

export function lowerHashJoin(join: Join, lower: Lower, repeats: boolean): Flow {
  const { type } = join;
  const keys = join.keys.map(hashingAlike);
  const [rightFlow, rightKeys] = withColumns(
    lower(join.right),
    keys.map((key) => key.right),
  );
  const [outputs, keyFields] = extended(outputColumns(join.right), rightKeys);
  const columns = outputs as Column[];
  const tracksMatches = type === 'right' || type === 'full' || type === 'rightSemi' || type === 'rightAnti';
  const build: Build = {
    input: {
      kind: 'collect',
      feeds: feedsOf(rightFlow, { kind: 'collect', outputs, hash: rightKeys }),
      timed: join.right,
    },
    shape: {
      types: [...columns.map((column) => column.type), INT4],
      keys: keys.map(({ nulls }, index) => ({ field: keyFields[index], nulls })),
      padsWithNulls: type === 'left' || type === 'full' || type === 'single',
    },
    tracksMatches,
    isRequired: type !== 'left' && type !== 'full' && type !== 'single' && type !== 'anti' && type !== 'mark',
    isReusable: repeats && isRepeatable(join.right),
  };

  const [keyed, leftKeys] = withColumns(
    lower(join.left),
    keys.map((key) => key.left),
  );
  const leftColumns = outputColumns(join.left);
  const step: ProbeStep = {
    kind: 'probe',
    type,
    condition: join.condition,
    mark: join.mark,
    columns,
    keys: keys.map(({ nulls }, index) => ({ left: leftKeys[index], right: rightKeys[index], nulls })),
  };
  const probed = withStep(safeToRepeat(keyed, extended(leftColumns, leftKeys)[0] as Column[]), step).map((branch) => ({
    ...branch,
    builds: [...branch.builds, build],
  }));
  if (!tracksMatches) return probed;

  const remainder: Flow = [
    { source: { kind: 'remainder', build, matched: type === 'rightSemi' }, columns, steps: [], builds: [] },
  ];
  // The probe of a right semi or anti join gives no row, but the steps after it are compiled all the same.
  const nulls = leftColumns.map((column) => ({ column, expr: constant(null, column.type) }));
  return [...probed, ...withStep(remainder, { kind: 'project', outputs: nulls })];
}

/** Numerics of two scales would hash differently. */
function hashingAlike(key: JoinKey): JoinKey {
  const [leftScale, rightScale] = [fixedScale(key.left.type), fixedScale(key.right.type)];
  if (leftScale === rightScale) return key;
  const type: SqlType =
    leftScale === undefined || rightScale === undefined
      ? NUMERIC
      : { kind: 'numeric', scale: Math.max(leftScale, rightScale) };
  const aligned = (expr: Expr) => (fixedScale(expr.type) === fixedScale(type) ? expr : cast(expr, type));
  return { left: aligned(key.left), right: aligned(key.right), nulls: key.nulls };
}

/** A loop that resumes inside a chain takes its row through the earlier steps again, which a volatile one forbids. */
function safeToRepeat(flow: Flow, columns: readonly Column[]): Flow {
  const exprs = flow.flatMap((branch) => branch.steps.flatMap(exprsOfStep));
  return exprs.some(isVolatile) ? flowOf(collect(flow, columns), columns) : flow;
}

function isRepeatable(plan: Plan): boolean {
  return (
    freeColumns(plan).length === 0 &&
    !somePlan(
      plan,
      (node) =>
        node.kind === 'cteScan' ||
        (node.kind === 'scan' && node.ranking !== undefined) ||
        exprsOf(node).some(isVolatile),
    )
  );
}

export function lowerLateralJoin(join: Join, lower: Lower, lowerRepeated: Lower): Flow {
  const { type, mark } = join;
  const equalities = join.keys.map(({ left, right, nulls }) =>
    compare(nulls === 'match' ? 'notDistinct' : '=', left, right),
  );
  const keyIsTest = join.keys.some((key) => key.nulls === 'unknown');
  const test = keyIsTest ? equalities[0] : (mark?.test ?? null);
  const matches = filter(
    join.right,
    and([...(keyIsTest ? [] : equalities), ...(join.condition ? [join.condition] : [])]),
  );
  const emitsRight = type === 'inner' || type === 'left' || type === 'single';
  const rightOutputs = emitsRight ? outputColumns(join.right) : test === null ? [] : [test];
  const leftColumns = outputColumns(join.left);
  return flowOf(
    {
      kind: 'lateral',
      type,
      left: collect(lower(join.left), leftColumns),
      leftColumns,
      right: collect(lowerRepeated(matches), rightOutputs),
      rightTypes: rightOutputs.map((expr) => expr.type),
      timed: join,
    },
    outputColumns(join),
  );
}
