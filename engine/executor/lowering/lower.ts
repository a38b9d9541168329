import { unreachable } from '../../../core/errors.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Limit, Plan, Relation, SortKey, Window } from '../../plan/plan.ts';
import { volatilityOf } from '../../plan/walk-expr.ts';
import { outputColumns, somePlan } from '../../plan/walk-plan.ts';
import type { Operator, Sorting } from '../operator.ts';
import { exprsOfStep, type Step } from '../pipeline.ts';
import { windowInputs } from '../window/compute-window.ts';
import { lowerAggregate } from './aggregates.ts';
import { collect, extended, type Flow, flowOf, usesConnection, withStep } from './flow.ts';
import { lowerHashJoin, lowerLateralJoin } from './joins.ts';

export interface Program {
  readonly root: Operator;
  /** The node whose rows each counter counts. */
  readonly counted: readonly Plan[];
}

/** Cuts a plan into pipelines, each as long as it can be. */
export function lower(relation: Relation, profiled: boolean): Program {
  const lowering = new Lowering(profiled);
  return { root: lowering.relation(relation), counted: lowering.counted };
}

class Lowering {
  readonly counted: Plan[] = [];
  readonly #profiled: boolean;
  /** Inside what a lateral join or a recursion runs many times. */
  #repeats = false;

  constructor(profiled: boolean) {
    this.#profiled = profiled;
  }

  relation({ plan, columns }: Relation): Operator {
    return this.#collect(plan, columns);
  }

  #collect(plan: Plan, outputs: readonly Expr[]): Operator {
    const operator = collect(this.#flow(plan), outputs);
    return this.#profiled ? { ...operator, timed: plan } : operator;
  }

  readonly #flow = (plan: Plan): Flow => this.#counting(plan, this.#flowOfNode(plan));

  #counting(plan: Plan, flow: Flow): Flow {
    return this.#profiled ? withStep(flow, { kind: 'count', counter: this.counted.push(plan) - 1 }) : flow;
  }

  #repeated<Result>(lowerPart: () => Result): Result {
    const repeats = this.#repeats;
    this.#repeats = true;
    const result = lowerPart();
    this.#repeats = repeats;
    return result;
  }

  #flowOfNode(plan: Plan): Flow {
    switch (plan.kind) {
      case 'scan': {
        const stored = plan.columns.map(({ stored: column, path }) => (path ? { column, path } : column));
        const source = { kind: 'table', scan: plan, stored } as const;
        return [{ source, columns: outputColumns(plan), steps: [], builds: [] }];
      }
      case 'filter':
        return extend(this.#flow(plan.input), plan.input, { kind: 'filter', predicate: plan.predicate });
      case 'project':
        return project(this.#flow(plan.input), plan);
      case 'join':
        if (!plan.lateral) return lowerHashJoin(plan, this.#flow, this.#repeats);
        return lowerLateralJoin(plan, this.#flow, (right) => this.#repeated(() => this.#flow(right)));
      case 'aggregate':
        return lowerAggregate(plan, this.#flow(plan.input));
      case 'limit':
        return this.#limit(plan);
      case 'unionAll':
        return plan.inputs.flatMap((input) => {
          const outputs = plan.columns.map((column, field) => ({ column, expr: input.columns[field] }));
          return withStep(this.#flow(input.plan), { kind: 'project', outputs });
        });
      default:
        return flowOf(this.#operator(plan), outputColumns(plan));
    }
  }

  #operator(
    plan: Exclude<Plan, { kind: 'scan' | 'filter' | 'project' | 'join' | 'aggregate' | 'limit' | 'unionAll' }>,
  ): Operator {
    switch (plan.kind) {
      case 'values':
        return { kind: 'values', node: plan };
      case 'systemScan':
        return {
          kind: 'system',
          relation: plan.relation,
          fields: plan.columns.map(({ field }) => field),
        };
      case 'cteScan':
        return {
          kind: 'select',
          input: { kind: 'cte', cte: plan.cte },
          fields: plan.columns.map(({ field }) => field),
        };
      case 'sort':
        return { ...this.#sort(plan.input, plan.keys, plan.top, null), rankedShare: plan.rankedShare };
      case 'window': {
        const partition = plan.partitionBy.map((expr) => ({ expr, descending: false, nullsFirst: false }));
        return this.#sort(plan.input, [...partition, ...plan.orderBy], null, plan);
      }
      case 'generate': {
        const columns = outputColumns(plan.input);
        const input = this.#collect(plan.input, [...columns, ...plan.calls.flatMap(({ args }) => args)]);
        return {
          kind: 'generate',
          input,
          width: columns.length,
          calls: plan.calls,
          ordinality: plan.ordinality !== null,
          expectedRows: plan.estimatedRows ?? 0,
        };
      }
      case 'with': {
        const writes = somePlan(plan.definition.plan, (node) => node.kind === 'modify' && node.action.kind !== 'lock');
        const definition = this.relation(plan.definition);
        return {
          kind: 'with',
          cte: plan.cte,
          definition,
          writes,
          body: this.#collect(plan.body, outputColumns(plan.body)),
        };
      }
      case 'recursive': {
        const types = plan.columns.map(({ type }) => type);
        const step = this.#repeated(() => this.relation(plan.step));
        return {
          kind: 'recursive',
          cte: plan.cte,
          types,
          seed: this.relation(plan.seed),
          step,
          distinct: plan.distinct,
        };
      }
      case 'modify': {
        const columns = outputColumns(plan.input);
        return { kind: 'modify', node: plan, columns, input: this.#collect(plan.input, columns) };
      }
      default:
        return unreachable(plan);
    }
  }

  #sort(input: Plan, sortKeys: readonly SortKey[], top: Expr | null, window: Window | null): Sorting {
    const columns = outputColumns(input);
    const [outputs, fields] = extended(columns, [
      ...sortKeys.map((key) => key.expr),
      ...(window ? windowInputs(window) : []),
    ]);
    return {
      kind: 'sort',
      input: this.#collect(input, outputs),
      types: outputs.map(({ type }) => type),
      keys: sortKeys.map(({ expr, descending, nullsFirst }, index) => ({
        field: fields[index],
        type: expr.type,
        descending,
        nullsFirst,
      })),
      width: columns.length,
      top,
      window: window && { node: window, inputs: fields.slice(sortKeys.length) },
    };
  }

  /** A projection goes above its limit, so that it neither fails nor has effects on rows that nobody asked for. */
  #limit(plan: Limit): Flow {
    const { input, count, offset } = plan;
    if (
      input.kind === 'project' &&
      (offset === null || input.outputs.every(({ expr }) => volatilityOf(expr) !== 'volatile'))
    ) {
      return this.#counting(input, project(this.#limit({ ...plan, input: input.input }), input));
    }
    const columns = outputColumns(input);
    return flowOf({ kind: 'limit', input: this.#collect(input, columns), count, offset }, columns);
  }
}

function project(flow: Flow, node: Extract<Plan, { kind: 'project' }>): Flow {
  const outputs = node.outputs.filter(({ column, expr }) => expr.kind !== 'column' || expr.id !== column.id);
  return outputs.length === 0 ? flow : extend(flow, node.input, { kind: 'project', outputs });
}

/** A step that needs the connection starts a pipeline of its own, so that the work before it can go to the workers. */
function extend(flow: Flow, input: Plan, step: Step): Flow {
  if (!usesConnection(exprsOfStep(step)) || flow.every((branch) => branch.steps.length === 0))
    return withStep(flow, step);
  const columns = outputColumns(input);
  return withStep(flowOf(collect(flow, columns), columns), step);
}
