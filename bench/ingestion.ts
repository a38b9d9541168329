import { isDeepStrictEqual } from 'node:util';
import { connect } from '../client/index.ts';
import type { LakewireProcess, RunningServer } from '../compat-tests/rig/processes.ts';
import { SqlConnection } from '../compat-tests/rig/sql-connection.ts';
import {
  columnArrays,
  copyText,
  createOrders,
  fillOrders,
  ORDER_COLUMNS,
  type Order,
  Orders,
  upsertStatement,
} from './ingestion-workload.ts';
import { cpuMilliseconds, formatNumber, millisecondsOf } from './measure.ts';

const TABLE_ROWS = 1_000_000;
const NEW_SHARE = 0.1;
/** The rows of a batch, and how many batches are timed. A quarter as many warm up first. */
const APPENDS = [
  [100, 2000],
  [1000, 500],
  [10_000, 100],
];
const UPSERTS = [
  [100, 1000],
  [1000, 300],
  [10_000, 32],
];
const TOTALS = `SELECT count(*), sum(id), sum(id * customer), sum(total), max(placed), sum(length(status || note)) FROM ingested`;

export const INGESTION_KINDS = ['append', 'upsert'] as const;

export type Kind = (typeof INGESTION_KINDS)[number];

/** Gets batches ready, outside the time that is measured, and returns the work of sending them one after another. */
type Method = (batches: readonly Order[][]) => Promise<() => Promise<void>>;

interface Contender {
  readonly name: string;
  readonly connection: SqlConnection;
  /** The process whose CPU time is counted. */
  readonly pid: number;
  readonly afterLoading: readonly string[];
  readonly method: Method;
}

function byCopy(connection: SqlConnection, options: () => string, operator = ''): Method {
  return async (batches) => {
    const texts = batches.map((batch) => copyText(batch, operator));
    return async () => {
      for (const text of texts) await connection.query(`COPY ingested FROM STDIN ${options()}`, { copyData: [text] });
    };
  };
}

function byOnConflict(connection: SqlConnection): Method {
  return async (batches) => {
    const arrays = batches.map(columnArrays);
    return async () => {
      for (const parameters of arrays) await connection.query(upsertStatement('ingested'), { parameters });
    };
  };
}

/** Here the making of rows is timed too, since it is part of using the client. */
function byClient(url: string, kind: Kind): Method {
  return async (batches) => {
    const client = await connect({ url });
    const options = { mutationBufferLinesNum: batches[0].length };
    const stream = await client.realtimeStream({
      table: 'ingested',
      operate: kind === 'append' ? 'APPEND_ONLY' : 'CDC',
      options,
    });
    return async () => {
      for (const order of batches.flat()) {
        const row = stream.createRow(kind === 'append' ? 'INSERT' : 'UPSERT');
        for (let field = 0; field < order.length; field++) row.setValue(ORDER_COLUMNS[field], order[field]);
        await stream.apply(row);
      }
      await client.close();
    };
  };
}

async function lakewireContenders({ port, url, pid }: LakewireProcess, kind: Kind): Promise<Contender[]> {
  const connection = await SqlConnection.open(port);
  let sequence = 0;
  const mode = kind === 'append' ? 'append_only' : 'cdc';
  const options = () => `(MODE ${mode}, WRITER 'bench', SEQUENCE ${++sequence})`;
  const common = { connection, pid, afterLoading: ['OPTIMIZE ingested'] };
  return [
    {
      ...common,
      name: `Lakewire, COPY ${mode}`,
      method: byCopy(connection, options, kind === 'append' ? '' : 'UPSERT\t'),
    },
    { ...common, name: 'Lakewire, lakewire/client', method: byClient(url, kind) },
    ...(kind === 'append' ? [] : [{ ...common, name: 'Lakewire, ON CONFLICT', method: byOnConflict(connection) }]),
  ];
}

async function postgresContender({ port }: RunningServer, kind: Kind): Promise<Contender> {
  const connection = await SqlConnection.open(port);
  const [[pid]] = await connection.query('SELECT pg_backend_pid()');
  const [name, method] =
    kind === 'append' ? ['COPY', byCopy(connection, () => '')] : ['ON CONFLICT', byOnConflict(connection)];
  return {
    name: `PostgreSQL, ${name}`,
    connection,
    pid: Number(pid),
    afterLoading: ['VACUUM ANALYZE ingested', 'CHECKPOINT'],
    method,
  };
}

/** Prints a line of results, and returns the totals of the table that it leaves. */
async function measure({ name, connection, pid, afterLoading, method }: Contender, kind: Kind): Promise<unknown> {
  await connection.query(createOrders('ingested', kind === 'append' ? 'unkeyed' : 'keyed'));
  if (kind === 'upsert')
    for (const sql of [fillOrders('ingested', TABLE_ROWS), ...afterLoading]) await connection.query(sql);
  const orders = new Orders(kind === 'append' ? 0 : TABLE_ROWS);
  const cells: string[] = [];
  for (const [rows, count] of kind === 'append' ? APPENDS : UPSERTS) {
    const make = () => (kind === 'append' ? orders.appends(rows) : orders.upserts(rows, NEW_SHARE));
    await (await method(Array.from({ length: count / 4 }, make)))();
    const send = await method(Array.from({ length: count }, make));
    const cpuBefore = cpuMilliseconds(pid);
    const elapsed = await millisecondsOf(send);
    const cpu = (1000 * (cpuMilliseconds(pid) - cpuBefore)) / (rows * count);
    cells.push(`${formatNumber((rows * count) / elapsed)} (${Number.isNaN(cpu) ? '?' : formatNumber(cpu)})`);
  }
  printLine(name, cells);
  const totals = await connection.query(TOTALS);
  await connection.query('DROP TABLE ingested');
  return totals;
}

function printLine(label: string, cells: readonly string[]): void {
  console.log(label.padEnd(32) + cells.map((cell) => cell.padStart(18)).join(''));
}

/** One writer, and a durable commit for each batch. Returns whether all the methods left the same rows. */
export async function compareIngestion(
  lakewire: LakewireProcess,
  postgres: RunningServer | null,
  kinds: readonly Kind[] = INGESTION_KINDS,
): Promise<boolean> {
  console.log("\nIngestion, in thousands of rows a second (and microseconds of the server's CPU for each row)");
  let agreed = true;
  for (const kind of kinds) {
    const contenders = await lakewireContenders(lakewire, kind);
    if (postgres !== null) contenders.push(await postgresContender(postgres, kind));
    printLine(
      kind === 'append' ? 'Appends' : 'Upserts into 1M rows',
      APPENDS.map(([rows]) => `${rows} a batch`),
    );
    const totals: unknown[] = [];
    for (const contender of contenders) totals.push(await measure(contender, kind));
    for (const { connection } of contenders) connection.close();
    if (totals.every((found) => isDeepStrictEqual(found, totals[0]))) continue;
    console.log(`The tables differ: ${JSON.stringify(totals)}`);
    agreed = false;
  }
  return agreed;
}
