import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Dialect } from '../dialect.ts';
import type * as Ast from '../parser/ast.ts';
import { parse } from '../parser/parse.ts';
import type { Job, JobRunner } from '../workers/job.ts';

/** In UTF-16 units. */
const LONGEST_TEXT = 16 * 2 ** 20;
const LONGEST_TEXT_HERE = 32 * 2 ** 10;

/** The socket thread pays for each message as it arrives, so a long script comes back in pieces. */
const STATEMENTS_PER_MESSAGE = 100;

interface ParseRequest {
  readonly sql: string;
  readonly dialect: Dialect;
}

export const parseJob: Job<ParseRequest, readonly Ast.Statement[]> = {
  name: 'parse',
  *run({ sql, dialect }) {
    const statements = parse(sql, dialect);
    for (let start = 0; start < statements.length; start += STATEMENTS_PER_MESSAGE) {
      yield statements.slice(start, start + STATEMENTS_PER_MESSAGE);
    }
  },
};

/** Parses a long text in a worker, so that other connections are served meanwhile. */
export async function parseText(request: ParseRequest, jobs: JobRunner, signal: AbortSignal): Promise<Ast.Statement[]> {
  const { sql, dialect } = request;
  if (sql.length <= LONGEST_TEXT_HERE) return parse(sql, dialect);
  if (sql.length > LONGEST_TEXT) {
    throw new SqlError(SqlState.ProgramLimitExceeded, `statement text is longer than ${LONGEST_TEXT} characters`, {
      hint: 'Send large values as parameters, and many rows with COPY.',
    });
  }
  const statements: Ast.Statement[] = [];
  for await (const piece of jobs.stream(parseJob, request, 'worker', signal)) statements.push(...piece);
  return statements;
}
