import { assert } from '../../core/errors.ts';
import { FLOAT8, VOID } from '../../core/types/sql-type.ts';
import type { Family } from './declaration.ts';
import { waiting } from './define.ts';

/** A timer takes at most 2 ** 31 milliseconds. */
const LONGEST_NAP = 2 ** 30;

export const sleepFunctions: Family = {
  title: 'Delaying',
  functions: [
    {
      name: 'pg_sleep',
      summary: 'Waits for a number of seconds. It holds no thread, and can be cancelled.',
      examples: [{ sql: 'pg_sleep(0.01)', result: '' }],
      overloads: [
        waiting([FLOAT8], VOID, ({ connection }) => async (seconds) => {
          assert(connection, 'pg_sleep was run away from its connection');
          for (let left = seconds * 1000; left > 0; left -= LONGEST_NAP) {
            await connection.sleep(Math.min(left, LONGEST_NAP));
          }
          return '';
        }),
      ],
    },
  ],
};
