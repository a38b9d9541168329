import { notSupported, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { CopyOption } from '../parser/ast.ts';

/** The options of a COPY, checked and with their defaults. Plain data. Single characters are given as bytes. */
export interface CopyOptions {
  readonly format: 'text' | 'csv' | 'binary';
  readonly delimiter: number;
  readonly quote: number;
  readonly escape: number;
  readonly nullText: string;
  readonly header: boolean | 'match';
  readonly encoding: 'utf8' | 'latin1';
  /** These three have an entry for each copied column. */
  readonly forceQuote: readonly boolean[];
  readonly forceNotNull: readonly boolean[];
  readonly forceNull: readonly boolean[];
}

/** What makes a COPY a batch of real-time ingestion. */
export interface IngestionOptions {
  readonly mode: 'append_only' | 'cdc';
  /** Given if the batch is to be written exactly once. */
  readonly numbered: { readonly writer: string; readonly sequence: number } | null;
}

export interface CopyRequest {
  /** Null when the rows come from a query. */
  readonly table: TableDefinition | null;
  readonly columns: readonly { readonly name: string }[];
  readonly options: readonly CopyOption[];
}

type Direction = 'FROM' | 'TO';
type Given = ReadonlyMap<string, CopyOption>;

const INGESTION_NAMES = ['mode', 'writer', 'sequence'];
const OPTION_NAMES = new Set([
  ...'format freeze delimiter null header quote escape force_quote force_not_null force_null encoding'.split(' '),
  ...INGESTION_NAMES,
]);

const MOST_WRITER_BYTES = 256;

const BOOLEANS = new Map([
  ...['true', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'off', '0'].map((word) => [word, false] as const),
]);

export function resolveOptions(request: CopyRequest, direction: Direction): CopyOptions {
  const given = byName(request.options);
  const format = formatOf(given.get('format'));
  // FREEZE spares PostgreSQL a later rewrite of the rows, which Lakewire never needs.
  flag(given.get('freeze'), 'a Boolean value');
  checkApplicable(given, format, direction);
  const quote = textOf(given.get('quote')) ?? '"';
  const options: CopyOptions = {
    format,
    delimiter: singleByte('delimiter', textOf(given.get('delimiter')) ?? (format === 'csv' ? ',' : '\t')),
    quote: singleByte('quote', quote),
    escape: singleByte('escape', textOf(given.get('escape')) ?? quote),
    nullText: textOf(given.get('null')) ?? (format === 'csv' ? '' : '\\N'),
    header: headerOf(given.get('header'), direction),
    encoding: encodingOf(given.get('encoding')),
    forceQuote: chosenColumns(given.get('force_quote'), request),
    forceNotNull: chosenColumns(given.get('force_not_null'), request),
    forceNull: chosenColumns(given.get('force_null'), request),
  };
  checkUnambiguous(options);
  return options;
}

/** Null for an ordinary COPY. */
export function resolveIngestion(options: readonly CopyOption[]): IngestionOptions | null {
  const given = byName(options);
  const [mode, writer, sequence] = INGESTION_NAMES.map((name) => textOf(given.get(name)));
  const positionOf = (name: string) => given.get(name)?.position;
  if (mode === undefined) {
    if (writer === undefined && sequence === undefined) return null;
    throw malformed('COPY writer and sequence require MODE', positionOf('writer') ?? positionOf('sequence'));
  }
  if (mode !== 'append_only' && mode !== 'cdc') {
    throw invalid(`COPY mode "${mode}" not recognized`, positionOf('mode')).with({
      hint: 'The modes are append_only and cdc.',
    });
  }
  if (writer === undefined && sequence === undefined) return { mode, numbered: null };
  if (writer === undefined || sequence === undefined) {
    throw malformed('COPY writer and sequence must be given together', positionOf('writer') ?? positionOf('sequence'));
  }
  if (writer === '' || Buffer.byteLength(writer) > MOST_WRITER_BYTES) {
    throw invalid(`COPY writer must have 1 to ${MOST_WRITER_BYTES} bytes`, positionOf('writer'));
  }
  if (!/^\d{1,15}$/.test(sequence)) {
    throw invalid('COPY sequence must be a whole number of at most 15 digits, with no sign', positionOf('sequence'));
  }
  return { mode, numbered: { writer, sequence: Number(sequence) } };
}

function invalid(message: string, position?: number): SqlError {
  return new SqlError(SqlState.InvalidParameterValue, message, { position });
}

function refused(message: string): SqlError {
  return new SqlError(SqlState.FeatureNotSupported, message);
}

function malformed(message: string, position?: number): SqlError {
  return new SqlError(SqlState.SyntaxError, message, { position });
}

function byName(options: readonly CopyOption[]): Given {
  const given = new Map<string, CopyOption>();
  for (const option of options) {
    if (!OPTION_NAMES.has(option.name)) throw malformed(`option "${option.name}" not recognized`, option.position);
    if (given.has(option.name)) throw malformed('conflicting or redundant options', option.position);
    given.set(option.name, option);
  }
  return given;
}

function textOf(option: CopyOption | undefined): string | undefined {
  if (option === undefined) return undefined;
  if (option.value === null) throw malformed(`${option.name} requires a parameter`);
  return typeof option.value === 'string' ? option.value : option.value.join('.');
}

function flag(option: CopyOption | undefined, expected: string): boolean {
  if (option === undefined) return false;
  const value = option.value === null || BOOLEANS.get(String(option.value).toLowerCase());
  if (value === undefined) throw malformed(`${option.name} requires ${expected}`);
  return value;
}

function formatOf(option: CopyOption | undefined): CopyOptions['format'] {
  const format = textOf(option) ?? 'text';
  if (format === 'text' || format === 'csv' || format === 'binary') return format;
  throw invalid(`COPY format "${format}" not recognized`, option?.position);
}

function headerOf(option: CopyOption | undefined, direction: Direction): CopyOptions['header'] {
  if (String(option?.value).toLowerCase() !== 'match') return flag(option, 'a Boolean value or "match"');
  if (direction === 'TO') throw refused('cannot use "match" with HEADER in COPY TO');
  return 'match';
}

function encodingOf(option: CopyOption | undefined): CopyOptions['encoding'] {
  const name = textOf(option) ?? 'utf8';
  const bare = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  if (['utf8', 'unicode', 'sqlascii'].includes(bare)) return 'utf8';
  if (['latin1', 'iso88591'].includes(bare)) return 'latin1';
  throw notSupported(`encoding "${name}"`, {
    position: option?.position,
    hint: 'COPY reads and writes UTF8 and LATIN1.',
  });
}

function singleByte(name: string, value: string): number {
  if (Buffer.byteLength(value) !== 1) throw refused(`COPY ${name} must be a single one-byte character`);
  return value.charCodeAt(0);
}

function checkApplicable(given: Given, format: CopyOptions['format'], direction: Direction): void {
  for (const name of given.keys()) {
    const words = name.replaceAll('_', ' ');
    if (format === 'binary' && (name === 'delimiter' || name === 'null')) {
      throw malformed(`cannot specify ${name.toUpperCase()} in BINARY mode`);
    }
    if (format !== 'csv' && (name === 'quote' || name === 'escape' || name.startsWith('force_'))) {
      throw refused(`COPY ${words} available only in CSV mode`);
    }
    const needed = name === 'force_quote' ? 'TO' : 'FROM';
    if ((name.startsWith('force_') || INGESTION_NAMES.includes(name)) && direction !== needed) {
      throw refused(`COPY ${words} only available using COPY ${needed}`);
    }
  }
}

/** Refuses the choices under which data could not be read back. */
function checkUnambiguous({ format, header, nullText, ...bytes }: CopyOptions): void {
  const delimiter = String.fromCharCode(bytes.delimiter);
  const quote = String.fromCharCode(bytes.quote);
  if (/[\r\n]/.test(delimiter)) throw invalid('COPY delimiter cannot be newline or carriage return');
  if (/[\r\n]/.test(nullText)) throw invalid('COPY null representation cannot use newline or carriage return');
  if (format === 'text' && /[\\.a-z0-9]/.test(delimiter)) throw invalid(`COPY delimiter cannot be "${delimiter}"`);
  if (format === 'binary' && header) throw refused('cannot specify HEADER in BINARY mode');
  if (format === 'csv' && delimiter === quote) throw invalid('COPY delimiter and quote must be different');
  if (nullText.includes(delimiter)) throw refused('COPY delimiter must not appear in the NULL specification');
  if (format === 'csv' && nullText.includes(quote)) {
    throw refused('CSV quote character must not appear in the NULL specification');
  }
}

function chosenColumns(option: CopyOption | undefined, { table, columns }: CopyRequest): boolean[] {
  if (option === undefined) return columns.map(() => false);
  if (option.value === '*' && option.name === 'force_quote') return columns.map(() => true);
  const names = option.value;
  if (names === null || typeof names === 'string') {
    throw invalid(`argument to option "${option.name}" must be a list of column names`, option.position);
  }
  const stray = names.find((name) => !columns.some((column) => column.name === name));
  if (stray === undefined) return columns.map((column) => names.includes(column.name));
  if (table?.columns.some((column) => column.name === stray)) {
    const message = `${option.name.toUpperCase()} column "${stray}" not referenced by COPY`;
    throw new SqlError(SqlState.InvalidColumnReference, message);
  }
  const owner = table === null ? '' : ` of relation "${table.name}"`;
  throw new SqlError(SqlState.UndefinedColumn, `column "${stray}"${owner} does not exist`);
}
