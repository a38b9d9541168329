// The executor. `lowering/` cuts a plan into pipelines and the operators between them, `operators/` drives those from
// the socket thread, `codegen/` turns each pipeline into one loop, and `runtime/` is what the loops and jobs work with.
import type { Batch } from '../../core/vectors/vector.ts';
import type { Relation } from '../plan/plan.ts';
import type { BatchStream, Environment } from './environment.ts';
import { lower, type Program } from './lowering/lower.ts';
import { onHeap } from './operators/on-heap.ts';
import { open } from './operators/open.ts';
import { EVERYTHING, type Scope } from './operators/scope.ts';

const programs = new WeakMap<Relation, Program>();

/**
 * Runs an optimized plan as its rows are read. The batches are never empty, and are the reader's to keep. A reader
 * that stops early must call `return`, which resolves once no thread works for the statement any more.
 */
export function execute(relation: Relation, environment: Environment): BatchStream {
  if (environment.profile !== null) return executeProfiled(lower(relation, true), environment);
  const program = programs.get(relation) ?? lower(relation, false);
  programs.set(relation, program);
  return run(program, environment, null);
}

async function* run(
  { root }: Program,
  environment: Environment,
  counters: BigInt64Array | null,
): AsyncGenerator<Batch, void> {
  const { jobs, settings, parameters, connection } = environment;
  const memory = jobs.memory.newOwner();
  const statement = { memory, counters, reusableBuilds: new Map() };
  const scope: Scope = {
    environment,
    context: { settings, parameters, connection },
    memory,
    ctes: new Map(),
    statement,
    open,
  };
  try {
    for await (const batch of open(root, scope, EVERYTHING)) yield onHeap(batch);
  } finally {
    jobs.memory.releaseAll(memory);
  }
}

async function* executeProfiled(program: Program, environment: Environment): AsyncGenerator<Batch, void> {
  const counters = new BigInt64Array(new SharedArrayBuffer(program.counted.length * 8));
  const profiles = program.counted.map((node) => {
    const profile = { rows: 0 };
    environment.profile?.set(node, profile);
    return profile;
  });
  yield* run(program, environment, counters);
  for (const [index, profile] of profiles.entries()) profile.rows = Number(counters[index]);
}
