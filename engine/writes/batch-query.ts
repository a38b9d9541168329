import { concatBatches, pickFields } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { BatchStream, Environment } from '../executor/environment.ts';
import { evaluateBatch } from '../executor/evaluate.ts';
import { execute } from '../executor/execute.ts';
import { project } from '../plan/build.ts';
import type { Column, Expr } from '../plan/expr.ts';
import type { Plan, Relation } from '../plan/plan.ts';
import { volatilityOf } from '../plan/walk-expr.ts';

/** Runs plans that read batches already in hand. */
export class BatchQuery {
  readonly #environment: Environment;
  readonly #batches: Batch[] = [];

  constructor(environment: Environment) {
    this.#environment = environment;
  }

  read(batch: Batch, columns: readonly Column[]): Plan {
    const relation = String(this.#batches.push(batch) - 1);
    return { kind: 'systemScan', relation, columns: columns.map((column, field) => ({ column, field })) };
  }

  run(relation: Relation): BatchStream {
    const systemRelation = (name: string, fields: readonly number[]) => pickFields(this.#batches[Number(name)], fields);
    return execute(relation, { ...this.#environment, profile: null, systemRelation });
  }
}

/** Like `evaluateBatch`, for expressions that may have to wait, as `nextval` does. */
export async function evaluateWaiting(
  exprs: readonly Expr[],
  columns: readonly Column[],
  batch: Batch,
  environment: Environment,
): Promise<Batch> {
  if (exprs.length === 0) return { length: batch.length, vectors: [] };
  if (exprs.every((expr) => volatilityOf(expr) !== 'volatile'))
    return evaluateBatch(exprs, columns, batch, environment);
  const firstId = Math.max(0, ...columns.map((column) => column.id)) + 1;
  const results = exprs.map(
    ({ type }, field): Column => ({ kind: 'column', id: firstId + field, type, name: 'value' }),
  );
  const query = new BatchQuery(environment);
  const plan = project(
    query.read(batch, columns),
    exprs.map((expr, field) => ({ column: results[field], expr })),
  );
  const batches = await collect(query.run({ plan, columns: results }));
  return concatBatches(
    batches,
    exprs.map((expr) => expr.type),
  );
}

export async function collect(stream: BatchStream): Promise<Batch[]> {
  const batches: Batch[] = [];
  for await (const batch of stream) batches.push(batch);
  return batches;
}
