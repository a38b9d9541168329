import type { NodeProfile } from '../executor/environment.ts';
import type { Plan } from '../plan/plan.ts';
import { childPlans, outputColumns } from '../plan/walk-plan.ts';
import { columnNames } from './column-names.ts';
import { Describer } from './describe.ts';

export interface ExplainOptions {
  /** Shows the estimated rows. On unless false. */
  readonly costs?: boolean;
  /** Shows the times of a profile. On unless false. */
  readonly timing?: boolean;
  /** Shows the columns that each operator emits. */
  readonly verbose?: boolean;
  /** In milliseconds. Each is shown after the plan. */
  readonly planningTime?: number;
  readonly executionTime?: number;
}

type Profile = ReadonlyMap<Plan, NodeProfile>;

interface ExplainedNode {
  readonly operator: string;
  readonly subject: string | undefined;
  readonly details: readonly (readonly [name: string, value: string | readonly string[]])[];
  readonly estimatedRows: number | undefined;
  readonly actualRows: number | undefined;
  readonly milliseconds: number | undefined;
  readonly inputs: readonly ExplainedNode[];
}

/** The rows of an EXPLAIN: a line for each operator, or one JSON document. `profile` is from a run of this very plan. */
export function explain(
  plan: Plan,
  profile: Profile | null,
  format: 'text' | 'json',
  options: ExplainOptions = {},
): string[] {
  const root = explainTree(plan, profile, options);
  const totals = Object.entries({
    'Planning Time': options.planningTime,
    'Execution Time': options.executionTime,
  }).flatMap(([name, time]) => (time === undefined ? [] : [[name, rounded(time)] as const]));
  if (format === 'json') return [JSON.stringify([{ Plan: asJson(root), ...Object.fromEntries(totals) }], null, 2)];
  return [...asLines(root, ''), ...totals.map(([name, time]) => `${name}: ${time} ms`)];
}

function explainTree(
  root: Plan,
  profile: Profile | null,
  { costs = true, timing = true, verbose = false }: ExplainOptions,
): ExplainedNode {
  const nameOf = columnNames(root);
  const describer = new Describer(nameOf);
  const visit = (plan: Plan): ExplainedNode => {
    const { operator, subject, details } = describer.describe(plan);
    const actual = profile?.get(plan);
    return {
      operator: `Physical${operator}`,
      subject,
      details: Object.entries({ ...details, output: verbose ? outputColumns(plan).map(nameOf) : null }).flatMap(
        ([name, value]) => (value?.length ? [[name, value] as const] : []),
      ),
      estimatedRows: costs && plan.estimatedRows !== undefined ? Math.round(plan.estimatedRows) : undefined,
      actualRows: actual?.rows,
      milliseconds: timing && actual?.milliseconds !== undefined ? rounded(actual.milliseconds) : undefined,
      inputs: childPlans(plan).map(visit),
    };
  };
  return visit(root);
}

/** To the microsecond. */
function rounded(milliseconds: number): number {
  return Number(milliseconds.toFixed(3));
}

function asLines(node: ExplainedNode, indent: string): string[] {
  const details = node.details.map(
    ([name, value]) => `${name}=${typeof value === 'string' ? value : `[${value.join(', ')}]`}`,
  );
  const figures = [
    node.estimatedRows === undefined ? '' : `rows=${node.estimatedRows}`,
    node.actualRows === undefined ? '' : `actual rows=${node.actualRows}`,
    node.milliseconds === undefined ? '' : `time=${node.milliseconds} ms`,
  ].filter(Boolean);
  const line = `${indent}${node.operator}(${[node.subject, ...details].filter(Boolean).join(', ')})`;
  return [
    figures.length > 0 ? `${line}  (${figures.join(', ')})` : line,
    ...node.inputs.flatMap((input) => asLines(input, `${indent}  `)),
  ];
}

/** Uses PostgreSQL's names where it has one, since tools read `Plan Rows` for a quick count. */
function asJson(node: ExplainedNode): object {
  return {
    'Node Type': node.operator,
    Subject: node.subject,
    ...Object.fromEntries(node.details.map(([name, value]) => [name[0].toUpperCase() + name.slice(1), value])),
    'Plan Rows': node.estimatedRows,
    'Actual Rows': node.actualRows,
    'Actual Total Time': node.milliseconds,
    Plans: node.inputs.length > 0 ? node.inputs.map(asJson) : undefined,
  };
}
