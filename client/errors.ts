import pg from 'pg';
import type { Row } from './row.ts';

export const RETRY_STATUSES = ['THROTTLED', 'INTERNAL_ERROR', 'FAILED', 'PRECHECK_FAILED'] as const;

export type RetryStatus = (typeof RETRY_STATUSES)[number];

/** What `apply`, `flush` or `close` rejects with after a buffer could not be written. */
export interface IngestionError extends Error {
  readonly name: 'IngestionError';
  readonly status: RetryStatus;
  /** The SQLSTATE. */
  readonly code: string;
  /** The rows that were not written, in order: those of the failed buffer, and all that were applied after it. */
  readonly rows: readonly Row[];
  /** The one of `rows` that is at fault, and its column, where the failure has them. */
  readonly row?: Row;
  readonly column?: string;
  /** How many of the first `rows` may have been written after all, because the server was lost before it answered. */
  readonly uncertainRows: number;
}

/** Why one buffer was not written. */
export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly cause?: unknown;
  /** An index into the buffer. */
  readonly row?: number;
  readonly column?: string;
  readonly isUncertain?: boolean;
}

const CONNECTION_FAILURE = '08006';

export function failureOf(cause: unknown): Failure {
  if (cause instanceof pg.DatabaseError && cause.code !== undefined) {
    const { code, message, detail, column } = cause;
    return { code, message: detail === undefined ? message : `${message}. ${detail}`, column, cause };
  }
  const reason = cause instanceof Error ? cause.message || cause.name : String(cause);
  return { code: CONNECTION_FAILURE, message: `the connection failed: ${reason}`, cause };
}

/** The connection broke, or the server is stopping or starting. */
export function isUnreachable({ code }: Failure): boolean {
  return /^(08|57P)/.test(code);
}

export function statusOf({ code }: Failure): RetryStatus {
  if (/^53[023]00/.test(code)) return 'THROTTLED';
  if (/^(XX|58)/.test(code)) return 'INTERNAL_ERROR';
  return /^(0A|22|23|3F|42|54|P0)/.test(code) ? 'PRECHECK_FAILED' : 'FAILED';
}

/** `rows` starts with the `bufferRows` of the failed buffer. `firstNumber` counts the stream's rows from 1. */
export function ingestionError(failure: Failure, rows: Row[], bufferRows: number, firstNumber: number): IngestionError {
  const { code, message, cause, row, column, isUncertain } = failure;
  const what =
    row === undefined ? `rows ${firstNumber} to ${firstNumber + bufferRows - 1}` : `row ${firstNumber + row}`;
  const place = column === undefined ? what : `${what}, column "${column}"`;
  return Object.assign(new Error(`could not write ${place}: ${message}`, { cause }), {
    name: 'IngestionError' as const,
    status: statusOf(failure),
    code,
    rows,
    row: row === undefined ? undefined : rows[row],
    column,
    uncertainRows: isUncertain ? bufferRows : 0,
  });
}
