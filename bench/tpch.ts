import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Table, Workload } from './workload.ts';

type Entity = 'part' | 'supplier' | 'customer' | 'orders';

interface Layout {
  readonly name: string;
  readonly primaryKey: readonly string[];
  readonly foreignKeys: readonly string[];
  /** Whose keys its first columns hold. A table with none is not copied. */
  readonly shifted: readonly Entity[];
}

const LAYOUTS: readonly Layout[] = [
  { name: 'region', primaryKey: ['r_regionkey'], foreignKeys: [], shifted: [] },
  { name: 'nation', primaryKey: ['n_nationkey'], foreignKeys: ['n_regionkey'], shifted: [] },
  { name: 'supplier', primaryKey: ['s_suppkey'], foreignKeys: ['s_nationkey'], shifted: ['supplier'] },
  { name: 'customer', primaryKey: ['c_custkey'], foreignKeys: ['c_nationkey'], shifted: ['customer'] },
  { name: 'part', primaryKey: ['p_partkey'], foreignKeys: [], shifted: ['part'] },
  {
    name: 'partsupp',
    primaryKey: ['ps_partkey', 'ps_suppkey'],
    foreignKeys: ['ps_suppkey'],
    shifted: ['part', 'supplier'],
  },
  { name: 'orders', primaryKey: ['o_orderkey'], foreignKeys: ['o_custkey'], shifted: ['orders', 'customer'] },
  {
    name: 'lineitem',
    primaryKey: ['l_orderkey', 'l_linenumber'],
    foreignKeys: ['l_partkey, l_suppkey', 'l_suppkey'],
    shifted: ['orders', 'part', 'supplier'],
  },
];

const NOTICE =
  'This workload is derived from TPC-H, a trademark of the Transaction Processing Performance Council.\n' +
  'These timings are not comparable to published TPC Benchmark Results.';

/** `directory` holds schema.sql, data/TABLE.csv.gz and queries/. Each of the `copies` has keys of its own. */
export function tpch(directory: string, copies: number): Workload {
  const schema = readFileSync(join(directory, 'schema.sql'), 'utf8');
  const linesOf = (name: string): string[] =>
    gunzipSync(readFileSync(join(directory, 'data', `${name}.csv.gz`)))
      .toString()
      .trimEnd()
      .split('\n');
  const largestKey = (name: Entity): number =>
    linesOf(name).reduce((most, line) => Math.max(most, Number.parseInt(line, 10)), 0);

  const tables = LAYOUTS.map(({ shifted, ...layout }): Table => {
    const columns = new RegExp(String.raw`create table ${layout.name} \((.*?)\);`, 'is').exec(schema)?.[1];
    if (columns === undefined) throw new Error(`schema.sql has no table "${layout.name}"`);
    const csv = () => shiftedCopies(linesOf(layout.name), shifted.map(largestKey), shifted.length > 0 ? copies : 1);
    return { ...layout, columns, csv };
  });
  const queries = readdirSync(join(directory, 'queries'))
    .sort()
    .map((file) => ({ name: basename(file, '.sql'), sql: readFileSync(join(directory, 'queries', file), 'utf8') }));
  return { title: `TPC-H data, ${copies} ${copies === 1 ? 'copy' : 'copies'}`, notice: NOTICE, tables, queries };
}

function* shiftedCopies(lines: readonly string[], strides: readonly number[], copies: number): Iterable<string> {
  const rows = lines.map((line) => {
    const fields = line.split(',');
    return { keys: fields.slice(0, strides.length).map(Number), rest: fields.slice(strides.length).join(',') };
  });
  for (let copy = 0; copy < copies; copy++) {
    yield rows
      .map(({ keys, rest }) => `${keys.map((key, index) => `${key + copy * strides[index]},`).join('')}${rest}\n`)
      .join('');
  }
}
