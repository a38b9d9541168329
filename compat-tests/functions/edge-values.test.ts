/** Calls each immutable overload on awkward values, here and on PostgreSQL. `EDGE_SAMPLES` widens the search. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { families } from '../../engine/functions/families.ts';
import { paramKind } from '../../engine/functions/registry.ts';
import { startPostgres } from '../rig/postgres.ts';
import { type RunningServer, startLakewire } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';
import { EDGE_VALUES } from './edge-values.ts';

const SAMPLES = Number(process.env.EDGE_SAMPLES ?? 12);

/** Arguments that are left out, and why. */
const AVOIDED = [
  // PostgreSQL would make gigabytes of text.
  { name: /^(repeat|[lr]pad)$/, value: /2147483647/ },
  // It overflows in negating the count.
  { name: /^right$/, value: /-2147483648/ },
  // It lets the fields wrap around, where we raise an error.
  { name: /^make_interval$/, value: /21474836|e3|NaN|Infinity/ },
  // Its rounding puts a value that is barely inside the range outside it.
  { name: /^width_bucket$/, value: /e-?3|^1234|2147483647/ },
  // It checks the escape character even when the text is NULL.
  { name: /^substring$/, value: /^null$/ },
  // As a flag, this asks for basic regular expressions.
  { name: /^regexp_/, value: /b/i },
];

const POLYMORPHIC = new Map([
  ['anyarray', 'text[]'],
  ['anycompatiblearray', 'text[]'],
  ['anyelement', 'text'],
  ['anycompatible', 'text'],
]);

let servers: RunningServer[];
let ours: SqlConnection;
let theirs: SqlConnection;
let inPostgres: Set<string | null>;

beforeAll(async () => {
  servers = await Promise.all([startLakewire(), startPostgres()]);
  [ours, theirs] = await Promise.all(servers.map(({ port }) => SqlConnection.open(port)));
  const names = await theirs.query('SELECT proname FROM pg_proc UNION SELECT oprname FROM pg_operator');
  inPostgres = new Set([...names.flat(), 'greatest', 'least']);
});

afterAll(async () => {
  ours?.close();
  theirs?.close();
  await Promise.all(servers?.map((server) => server.close()) ?? []);
});

function callOf(name, args) {
  if (/^(greatest|least)$/.test(name)) return `${name}(${args})`;
  if (/^\w/.test(name)) return `"${name}"(${args})`;
  return args.length === 1 ? `${name} ${args[0]}` : `${args[0]} ${name} ${args[1]}`;
}

/** Steps through the combinations by a large prime, which spreads the sample over all of them. */
function sampleArguments(name, kinds) {
  const isWanted = (value) => !AVOIDED.some((avoided) => avoided.name.test(name) && avoided.value.test(value));
  const literal = (value) => (value === null ? 'NULL' : `'${value.replaceAll("'", "''")}'`);
  const lists = kinds.map((kind) =>
    [...EDGE_VALUES.get(kind), null].filter(isWanted).map((value) => `${literal(value)}::${kind}`),
  );
  const total = lists.reduce((product, list) => product * list.length, 1);
  return Array.from({ length: Math.min(total, SAMPLES) }, (_, sample) => {
    let rest = (sample * 1_000_003) % total;
    return lists.map((list) => {
      const value = list[rest % list.length];
      rest = Math.floor(rest / list.length);
      return value;
    });
  });
}

const FLOAT8_OID = 701;

async function outcomeOf(connection, sql) {
  const { error, columns, rows } = await connection.attempt(sql);
  if (error) return error.code;
  const type = columns[0].dataTypeID;
  // The two maths libraries may differ in the last binary digit.
  return [type, ...rows.map(([text]) => (type === FLOAT8_OID && text ? Number(text).toPrecision(12) : text))];
}

const cases = families.flatMap(({ functions }) =>
  functions.flatMap(({ name, internal, dialect, overloads }) =>
    overloads
      .filter(({ volatility, params }) => !internal && !dialect && volatility === 'immutable' && params.length > 0)
      .map(({ params, variadic }) => (variadic ? [...params, params.at(-1)] : params).map(paramKind))
      .map((kinds) => [name, kinds.map((kind) => POLYMORPHIC.get(kind) ?? kind)])
      .filter(([, kinds]) => kinds.every((kind) => EDGE_VALUES.has(kind))),
  ),
);

test.for(cases)('%s %j', async ([name, kinds], { skip }) => {
  skip(!inPostgres.has(name), 'only the Lakehouse dialect has it');
  const accepted = [];
  for (const args of sampleArguments(name, kinds)) {
    const sql = `SELECT ${callOf(name, args)}`;
    const expected = await outcomeOf(theirs, sql);
    if (typeof expected === 'string') expect(await outcomeOf(ours, sql), sql).toBe(expected);
    else accepted.push(`(${accepted.length}, ${args})`);
  }
  // The rest go in as columns, so that they pass through the generated loop.
  const columns = kinds.map((_, index) => `a${index}`);
  const sql = `SELECT ${callOf(name, columns)} FROM (VALUES ${accepted}) t(n, ${columns}) ORDER BY n`;
  expect(await outcomeOf(ours, sql), sql).toEqual(await outcomeOf(theirs, sql));
});
