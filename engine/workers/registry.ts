import { assert } from '../../core/errors.ts';
import type { Job } from './job.ts';

/** Every job that may be sent to a worker. */
const JOBS: readonly Job<never, unknown>[] = [];

export function jobNamed(name: string): Job<never, unknown> {
  const job = JOBS.find((candidate) => candidate.name === name);
  assert(job !== undefined, `job ${name} is not in the registry`);
  return job;
}
