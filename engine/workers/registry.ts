import { assert } from '../../core/errors.ts';
import { parseChunk } from '../copy/parse-chunk.ts';
import { generateRows } from '../executor/runtime/generate-job.ts';
import { buildJoinTable } from '../executor/runtime/join-table.ts';
import { drainPipeline, streamPipeline } from '../executor/runtime/pipeline-job.ts';
import { sortBatches } from '../executor/runtime/sort-job.ts';
import { buildShareJob, countTokensJob, lookUpJob, topScoresJob } from '../search/text/jobs.ts';
import { buildGraphJob, checkGraphJob, nearestRowsJob, searchGraphsJob } from '../search/vector/jobs.ts';
import { parseJob } from '../session/parsing.ts';
import { buildAttachmentsJob, encodeSegmentJob, findDuplicatesJob, validateRowsJob } from '../tables/jobs.ts';
import { dealRowsJob, orderRowsJob } from '../tables/layout/ordering.ts';
import type { Job } from './job.ts';

/** Every job that may be sent to a worker. */
const JOBS: readonly Job<never, unknown>[] = [
  parseJob,
  streamPipeline,
  drainPipeline,
  buildJoinTable,
  sortBatches,
  generateRows,
  parseChunk,
  encodeSegmentJob,
  buildAttachmentsJob,
  findDuplicatesJob,
  validateRowsJob,
  buildShareJob,
  lookUpJob,
  countTokensJob,
  topScoresJob,
  buildGraphJob,
  checkGraphJob,
  searchGraphsJob,
  nearestRowsJob,
  orderRowsJob,
  dealRowsJob,
];

export function jobNamed(name: string): Job<never, unknown> {
  const job = JOBS.find((candidate) => candidate.name === name);
  assert(job !== undefined, `job ${name} is not in the registry`);
  return job;
}
