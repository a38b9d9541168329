// What the programs share. Their output is compared between the two servers.
import { inspect } from 'node:util';

export const { DATABASE_URL } = process.env;
export const COUNT_SAMPLES = 'SELECT s::text, count(*) FROM samples s GROUP BY 1 ORDER BY 1';

export function show(title, value) {
  console.log(title, inspect(value, { depth: null, maxArrayLength: null }));
}
