import { unreachable } from '../../../core/errors.ts';
import { pickFields } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import { hasUnboundedCost } from '../../functions/registry.ts';
import type { BatchStream, NodeProfile } from '../environment.ts';
import type { Generation, Operator, OperatorOf } from '../operator.ts';
import { generateRows } from '../runtime/generate-job.ts';
import type { Demand } from '../runtime/pipeline-job.ts';
import { aggregate } from './aggregate.ts';
import { recursive, scanCte, withCte } from './ctes.ts';
import { collectFeeds } from './feeds.ts';
import { lateral } from './lateral.ts';
import { limit } from './limit.ts';
import { contextFor, EVERYTHING, placementFor, round, type Scope } from './scope.ts';
import { sort } from './sort.ts';
import { values } from './values.ts';

export function open(operator: Operator, scope: Scope, demand: Demand): BatchStream {
  const stream = start(operator, scope, demand);
  const profile = operator.timed && scope.environment.profile?.get(operator.timed);
  return profile === undefined ? stream : timed(stream, profile);
}

function start(operator: Operator, scope: Scope, demand: Demand): BatchStream {
  switch (operator.kind) {
    case 'collect':
      return collectFeeds(operator.feeds, scope, demand);
    case 'aggregate':
      return aggregate(operator, scope);
    case 'sort':
      return sort(operator, scope, demand);
    case 'select':
      return select(operator, scope, demand);
    case 'values':
      return values(operator.node, scope);
    case 'system':
      return systemRelation(operator, scope);
    case 'limit':
      return limit(operator, scope);
    case 'generate':
      return generate(operator, scope);
    case 'lateral':
      return lateral(operator, scope);
    case 'with':
      return withCte(operator, scope, demand);
    case 'cte':
      return scanCte(operator.cte, scope);
    case 'recursive':
      return recursive(operator, scope);
    case 'modify':
      return modify(operator, scope);
    default:
      return unreachable(operator);
  }
}

async function* select(
  { input, fields }: OperatorOf<'select'>,
  scope: Scope,
  demand: Demand,
): AsyncGenerator<Batch, void> {
  const order = demand.order?.map((key) => ({ ...key, field: fields[key.field] }));
  for await (const batch of open(input, scope, { ...demand, order })) yield pickFields(batch, fields);
}

async function* systemRelation({ relation, fields }: OperatorOf<'system'>, scope: Scope): AsyncGenerator<Batch, void> {
  const batch = await scope.environment.systemRelation(relation, fields);
  if (batch.length > 0) yield batch;
}

async function* generate(
  { input, width, calls, ordinality, expectedRows }: Generation,
  scope: Scope,
): AsyncGenerator<Batch, void> {
  const { jobs, signal } = scope.environment;
  for await (const batch of open(input, scope, EVERYTHING)) {
    const placement = calls.some((call) => hasUnboundedCost(call.overload))
      ? 'worker'
      : placementFor(Math.max(batch.length, expectedRows), scope);
    yield* jobs.stream(
      generateRows,
      { batch, width, calls, ordinality, context: contextFor(placement, scope) },
      placement,
      signal,
    );
  }
}

async function* modify({ node, columns, input }: OperatorOf<'modify'>, scope: Scope): AsyncGenerator<Batch, void> {
  const rows = round(input, scope, EVERYTHING);
  try {
    for await (const batch of scope.environment.modify(node, columns, rows)) if (batch.length > 0) yield batch;
  } finally {
    await rows.return();
  }
}

/** Charges the time that the reader spends waiting. An operator that is timed twice over counts once. */
async function* timed(stream: BatchStream, profile: NodeProfile): AsyncGenerator<Batch, void> {
  let total = profile.milliseconds ?? 0;
  let start = performance.now();
  const charge = () => {
    total += performance.now() - start;
    profile.milliseconds = total;
  };
  for await (const batch of stream) {
    charge();
    yield batch;
    start = performance.now();
  }
  charge();
}
