import { intervalLength } from '../../core/datetime/interval.ts';
import { assert } from '../../core/errors.ts';
import { FLOAT8, INTERVAL, TIMESTAMPTZ, VOID } from '../../core/types/sql-type.ts';
import type { CallSite, Family } from './declaration.ts';
import { waiting } from './define.ts';

/** A timer takes at most 2 ** 31 milliseconds. */
const LONGEST_NAP = 2 ** 30;

async function sleep({ connection }: CallSite, milliseconds: number): Promise<string> {
  assert(connection, 'a sleep was run away from its connection');
  for (let left = milliseconds; left > 0; left -= LONGEST_NAP) await connection.sleep(Math.min(left, LONGEST_NAP));
  return '';
}

export const sleepFunctions: Family = {
  title: 'Delaying',
  notes: 'A statement that sleeps holds no thread, and can be cancelled.',
  functions: [
    {
      name: 'pg_sleep',
      summary: 'Waits for a number of seconds.',
      examples: [{ sql: 'pg_sleep(0.01)', result: '' }],
      overloads: [waiting([FLOAT8], VOID, (site) => (seconds) => sleep(site, seconds * 1000))],
    },
    {
      name: 'pg_sleep_for',
      summary: 'Waits for an interval.',
      examples: [{ sql: "pg_sleep_for('10 milliseconds')", result: '' }],
      overloads: [waiting([INTERVAL], VOID, (site) => (span) => sleep(site, Number(intervalLength(span)) / 1000))],
    },
    {
      name: 'pg_sleep_until',
      summary: 'Waits until a moment.',
      examples: [{ sql: 'pg_sleep_until(now())', result: '' }],
      overloads: [waiting([TIMESTAMPTZ], VOID, (site) => (moment) => sleep(site, Number(moment) / 1000 - Date.now()))],
    },
  ],
};
