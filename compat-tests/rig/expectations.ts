import pg from 'pg';
import type { Field } from 'pg-protocol/dist/messages.js';
import { formatRow, isOrdered, parseRow, type Step } from './script.ts';
import type { Outcome } from './sql-connection.ts';

const ERROR_FIELDS = ['detail', 'hint', 'position', 'where', 'schema', 'table', 'column', 'constraint'] as const;

const ARRAY_OIDS = {
  json: 199,
  bool: 1000,
  bytea: 1001,
  name: 1003,
  int2: 1005,
  int4: 1007,
  text: 1009,
  bpchar: 1014,
  varchar: 1015,
  int8: 1016,
  float4: 1021,
  float8: 1022,
  oid: 1028,
  timestamp: 1115,
  date: 1182,
  time: 1183,
  timestamptz: 1185,
  interval: 1187,
  numeric: 1231,
  record: 2287,
  uuid: 2951,
  jsonb: 3807,
};

const TYPE_NAMES = new Map<number, string>([
  ...Object.entries(pg.types.builtins).map(([name, oid]) => [Number(oid), name.toLowerCase()] as const),
  ...Object.entries(ARRAY_OIDS).map(([name, oid]) => [oid, `${name}[]`] as const),
  [19, 'name'],
  [2249, 'record'],
  [2278, 'void'],
]);

/** The OIDs of other types differ from server to server. */
export function typeNameOf(field: Field): string {
  return TYPE_NAMES.get(field.dataTypeID) ?? 'other';
}

export function modifiersOf(field: Field): string {
  const modifier = field.dataTypeModifier;
  if (modifier < 0) return '';
  const name = typeNameOf(field);
  if (name.startsWith('numeric')) return `(${(modifier - 4) >> 16},${((modifier - 4) << 21) >> 21})`;
  return `(${name.includes('char') ? modifier - 4 : modifier})`;
}

function describeColumns(columns: readonly Field[], asked: string): string {
  const cells = parseRow(asked);
  const described = columns.map((column, index) => {
    const typed = `${column.name} ${typeNameOf(column)}`;
    return [column.name, typed].find((form) => form === cells[index]) ?? typed + modifiersOf(column);
  });
  return formatRow(described);
}

/** The lines that `outcome` calls for, in as much detail as the step's own lines go into. */
export function describeOutcome({ expected }: Step, { columns, rows, tag, error, notices }: Outcome): string[] {
  const asked = (prefix: string): string | undefined => expected.find((line) => line.startsWith(prefix));
  const lines = asked('--*') ? notices.map((notice) => `--* ${notice}`) : [];
  if (error) {
    lines.push(
      expected.some((line) => /^--! \w{5}$/.test(line)) ? `--! ${error.code}` : `--! ${error.code} ${error.message}`,
    );
    for (const field of ERROR_FIELDS) if (asked(`--! ${field}:`)) lines.push(`--! ${field}: ${error[field] ?? ''}`);
  } else {
    const header = asked('--:');
    if (header) lines.push(`--: ${describeColumns(columns, header.slice(4))}`);
    for (const row of rows) lines.push(`--> ${formatRow(row)}`);
    if (asked('--=')) lines.push(`--= ${tag}`);
  }
  return lines.map((line) => line.replaceAll('\n', '\\n').trimEnd());
}

export function agrees(step: Step, actual: readonly string[]): boolean {
  const isSequence = (line: string): boolean => line.startsWith('--*') || (ordered && line.startsWith('-->'));
  const ordered = isOrdered(step.sql);
  const canonical = (lines: readonly string[]): string => {
    const unpadded = lines
      .filter((line) => line !== '--*')
      .map((line) => (/^--[>:]/.test(line) ? line.slice(0, 3) + formatRow(parseRow(line.slice(4))) : line));
    return [...unpadded.filter(isSequence), ...unpadded.filter((line) => !isSequence(line)).sort()].join('\n');
  };
  return canonical(step.expected) === canonical(actual);
}
