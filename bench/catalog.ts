/** How long it takes to browse a schema of 1,000 tables, beside PostgreSQL. Needs psql and pg_dump. */
import { execFileSync } from 'node:child_process';
import { startPostgres } from '../compat-tests/rig/postgres.ts';
import { cleanEnvironment, type RunningServer, startLakewire } from '../compat-tests/rig/processes.ts';
import { SqlConnection } from '../compat-tests/rig/sql-connection.ts';
import { formatNumber, millisecondsOf, quantile } from './measure.ts';

const TABLES = 1000;
const RUNS = 9;

/** The joins by which a driver lists every column. */
const EVERY_COLUMN = `
  SELECT n.nspname, c.relname, a.attname, a.atttypid, a.atttypmod, a.attnotnull, t.typtype, d.description,
    pg_get_expr(e.adbin, e.adrelid), row_number() OVER (PARTITION BY a.attrelid ORDER BY a.attnum) AS place
  FROM pg_namespace n JOIN pg_class c ON c.relnamespace = n.oid JOIN pg_attribute a ON a.attrelid = c.oid
    JOIN pg_type t ON t.oid = a.atttypid
    LEFT JOIN pg_attrdef e ON e.adrelid = c.oid AND e.adnum = a.attnum
    LEFT JOIN pg_description d ON d.objoid = c.oid AND d.objsubid = a.attnum
  WHERE c.relkind = 'r' AND a.attnum > 0 AND NOT a.attisdropped AND n.nspname LIKE 'public'
  ORDER BY 1, 2, place`;

function createTable(number: number): string {
  return `CREATE TABLE t${number} (id serial PRIMARY KEY, parent int REFERENCES t${Math.max(number - 1, 0)},
    a text NOT NULL DEFAULT 'x', b varchar(20) UNIQUE, c numeric(10, 2) CHECK (c > 0), d timestamptz DEFAULT now(),
    e boolean, f bigint, g jsonb, h date)`;
}

async function measure(server: RunningServer): Promise<Map<string, number>> {
  const connection = await SqlConnection.open(server.port);
  for (let number = 0; number < TABLES; number++) await connection.query(createTable(number));
  await connection.query('ANALYZE');
  const program = (name: string, ...args: string[]) => {
    return async () => execFileSync(name, [server.url, ...args], { env: cleanEnvironment(), stdio: 'ignore' });
  };
  const describe = program('psql', '--no-psqlrc', '--command=\\d t500');
  const times = new Map<string, number>();
  const time = async (what: string, work: () => Promise<unknown>, before?: string) => {
    const samples: number[] = [];
    for (let run = 0; run < RUNS; run++) {
      if (before) await connection.query(before);
      samples.push(await millisecondsOf(work));
    }
    times.set(what, quantile(samples, 0.5));
  };
  await time('psql, doing nothing', program('psql', '--no-psqlrc', '--command=;'));
  await time('psql, \\d t', describe);
  await time('psql, \\d t after DDL', describe, "COMMENT ON TABLE t1 IS 'changed'");
  await time('every column', () => connection.query(EVERY_COLUMN));
  await time('pg_dump --schema-only', program('pg_dump', '--schema-only'));
  connection.close();
  await server.close();
  return times;
}

const ours = await measure(await startLakewire());
const theirs = await measure(await startPostgres());
console.log(`${`Median of ${RUNS}, ms`.padEnd(28)}${'Lakewire'.padStart(12)}${'PostgreSQL'.padStart(12)}`);
for (const [what, time] of ours) {
  console.log(
    what.padEnd(28) + [time, theirs.get(what) ?? Number.NaN].map((ms) => formatNumber(ms).padStart(12)).join(''),
  );
}
