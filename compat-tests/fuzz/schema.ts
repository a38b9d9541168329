import type { Random } from '../rig/random.ts';

/** Types that can be mixed freely. */
export const FAMILIES = ['int', 'numeric', 'float', 'text', 'bool', 'date', 'timestamp', 'interval'] as const;
export type Family = (typeof FAMILIES)[number];

export interface ColumnType {
  /** Also the name of a column of this type. */
  readonly label: string;
  readonly sql: string;
  readonly family: Family;
  /** Few, so that joins and groups find equal values. Floats are binary fractions, whose sums have no order. */
  readonly usual: readonly string[];
  readonly extreme: readonly string[];
}

function columnType(label: string, sql: string, family: Family, usual: string, extreme: string): ColumnType {
  return { label, sql, family, usual: usual.split('|'), extreme: extreme.split('|') };
}

const SMALL = '0|1|2|3|4|5|7|-1|-3|10';
const BIG = '9007199254740991|9007199254740992|9007199254740993|-9007199254740993|4294967296';

export const COLUMN_TYPES: readonly ColumnType[] = [
  columnType('i', 'int4', 'int', SMALL, '2147483647|-2147483648|65536'),
  columnType('s', 'int2', 'int', SMALL, '32767|-32768'),
  columnType('b', 'int8', 'int', SMALL, `9223372036854775807|-9223372036854775808|${BIG}`),
  columnType('n', 'numeric(8,2)', 'numeric', '0|1|2.5|-0.05|3|10.99|-1', '999999.99|-999999.99|NaN'),
  columnType('w', 'numeric(38,4)', 'numeric', '0|1|2.5|-0.0005|3', `1e33|-123456789012345678901234567890.1234|${BIG}`),
  columnType('d', 'numeric', 'numeric', '0|1|2.5|-0.05|3|0.125', '1e40|1e-20|NaN|Infinity|-Infinity|9007199254740993'),
  columnType('f', 'float8', 'float', '0|1|2.5|-0.25|3|-8', 'NaN|Infinity|-Infinity|1048576.5'),
  columnType('r', 'float4', 'float', '0|1|2.5|-0.25|3', 'NaN|Infinity|1024.5'),
  columnType('t', 'text', 'text', '|a|b|ab|A|abc|b a|1', `é|😀|ｚ|a |%|_|\\|'|NULL|${'long'.repeat(20)}`),
  columnType('v', 'varchar(5)', 'text', '|a|b|ab|B|abc', 'a |ééééé| a'),
  columnType('c', 'char(3)', 'text', '|a|b|ab|abc', 'é| a'),
  columnType('o', 'bool', 'bool', 't|f', 't|f'),
  columnType(
    'dt',
    'date',
    'date',
    '2024-02-29|2024-01-31|2023-12-31|1969-07-20',
    '9999-12-31|0001-01-01|infinity|-infinity',
  ),
  columnType(
    'ts',
    'timestamp',
    'timestamp',
    '2024-02-29|2024-01-31 23:59:59.5|1969-07-20 20:17|2023-12-31',
    '9999-12-31 23:59:59.999999|0001-01-01 00:00:00.000001|infinity|-infinity',
  ),
  columnType('iv', 'interval', 'interval', '0|1 day|-2 hours|1 mon|1 year 3 days 00:00:01.5', '1000 years|-1 us'),
];

export interface Table {
  readonly name: string;
  /** Besides `id`, which is unique and never NULL. */
  readonly columns: readonly ColumnType[];
  /** The definition of each column and the values of each row, `id` first. */
  readonly definitions: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** Run once the rows are in, to leave dead and replaced ones behind. */
  readonly changes: readonly string[];
}

export function quotedValue(random: Random, type: ColumnType, extremeShare: number): string {
  return `'${random.pick(random.chance(extremeShare) ? type.extreme : type.usual).replaceAll("'", "''")}'`;
}

export function generateTable(random: Random, name: string): Table {
  const columns = COLUMN_TYPES.filter(
    (type, index) => index === 0 || random.chance(type.family === 'text' ? 0.6 : 0.45),
  );
  const nullShares = columns.map(() => random.pick([0, 0, 0.15, 0.15, 0.5, 1]));
  const extremeShare = random.pick([0, 0, 0, 0.2]);
  const definitions = columns.map(
    ({ label, sql }, index) => `${label} ${sql}${nullShares[index] === 0 && random.chance(0.5) ? ' NOT NULL' : ''}`,
  );
  const rows = random.list(
    ...random.pick<[number, number]>([
      [0, 1],
      [2, 8],
      [2, 8],
      [9, 25],
      [9, 25],
    ]),
    (id) => {
      const values = columns.map((type, index) =>
        random.chance(nullShares[index]) ? 'NULL' : quotedValue(random, type, extremeShare),
      );
      return [String(id), ...values];
    },
  );
  const changes = [`DELETE FROM ${name} WHERE id % 7 = 3`, `UPDATE ${name} SET i = id WHERE id % 5 = 1`];
  return {
    name,
    columns,
    definitions: [`id int4${random.pick(['', ' NOT NULL', ' PRIMARY KEY'])}`, ...definitions],
    rows,
    changes: changes.filter(() => random.chance(0.4)),
  };
}

/** With `merged`, the last few rows and the changes come after the others have gone into segments. */
export function setupStatements({ name, definitions, rows, changes }: Table, merged: boolean): string[] {
  const insert = (some: Table['rows']): string[] =>
    some.length > 0 ? [`INSERT INTO ${name} VALUES ${some.map((row) => `(${row.join(', ')})`).join(', ')}`] : [];
  const cut = Math.ceil(rows.length * 0.8);
  const filling = merged
    ? [...insert(rows.slice(0, cut)), `OPTIMIZE ${name}`, ...insert(rows.slice(cut))]
    : insert(rows);
  return [`CREATE TABLE ${name} (${definitions.join(', ')})`, ...filling, ...changes];
}

export function withoutColumn(table: Table, index: number): Table {
  return {
    ...table,
    columns: table.columns.toSpliced(index, 1),
    definitions: table.definitions.toSpliced(index + 1, 1),
    rows: table.rows.map((row) => row.toSpliced(index + 1, 1)),
  };
}
