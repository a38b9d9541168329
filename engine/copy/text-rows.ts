import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../../core/byte-writer.ts';
import { readUtf8 } from '../../core/types/input.ts';
import type { VectorBuilder } from '../../core/vectors/builder.ts';
import { clipText } from '../writes/clip-text.ts';
import { ColumnReader } from './column-reader.ts';
import { badFormat } from './format.ts';
import { LineScanner } from './line-scanner.ts';
import { type Chunk, expectedRows, type Progress, type RowSource } from './row-source.ts';

const LONGEST_SHOWN = 100;

/** Reads text and CSV. */
export class TextRows implements RowSource {
  readonly builders: readonly VectorBuilder[];
  readonly #chunk: Chunk;
  readonly #scanner: LineScanner;
  readonly #readers: readonly ColumnReader[];
  readonly #nullBytes: Buffer;
  /** When the chunk as a whole is not, each row is checked, to find the one at fault. */
  readonly #isValidText: boolean;
  #headerIsDue: boolean;
  /** The field being converted, or -1. */
  #field = -1;

  constructor(chunk: Chunk) {
    const { options, settings } = chunk;
    const raw = asBuffer(chunk.bytes);
    const bytes = options.encoding === 'latin1' ? Buffer.from(raw.toString('latin1')) : raw;
    this.#chunk = chunk;
    this.#scanner = new LineScanner(bytes, options, chunk.lineEnding);
    this.#readers = chunk.columns.map(({ type }) => new ColumnReader(type, settings, expectedRows(chunk)));
    this.builders = this.#readers.map((reader) => reader.builder);
    this.#nullBytes = Buffer.from(options.nullText);
    this.#isValidText = isText(bytes);
    this.#headerIsDue = chunk.isFirst && options.header !== false;
  }

  get progress(): Progress {
    const { line, lineEnding, ended } = this.#scanner;
    return { line, lineEnding, ended };
  }

  readRow(): boolean {
    if (this.#headerIsDue) this.#readHeader();
    if (!this.#advance()) return false;
    const scanner = this.#scanner;
    const { columns } = this.#chunk;
    if (scanner.fieldCount > columns.length && (columns.length > 0 || scanner.row?.length !== 0)) {
      throw badFormat('extra data after last expected column');
    }
    const present = Math.min(scanner.fieldCount, columns.length);
    for (let field = 0; field < present; field++) this.#readField(field);
    this.#field = -1;
    if (present < columns.length) throw badFormat(`missing data for column "${columns[present].name}"`);
    return true;
  }

  describePlace(): string {
    const { row } = this.#scanner;
    if (row === null || !isText(row)) return '';
    if (this.#field < 0) return `: "${clipText(row.toString('utf8', 0, LONGEST_SHOWN * 2), LONGEST_SHOWN)}"`;
    const text = this.#scanner.fieldText(this.#field) ?? this.#chunk.options.nullText;
    return `, column ${this.#chunk.columns[this.#field].name}: "${clipText(text, LONGEST_SHOWN)}"`;
  }

  #advance(): boolean {
    if (!this.#scanner.advance()) return false;
    const row = this.#isValidText ? null : this.#scanner.row;
    if (row !== null) readUtf8(row);
    return true;
  }

  #readField(field: number): void {
    const { sources, starts, ends } = this.#scanner;
    const { forceNull, forceNotNull } = this.#chunk.options;
    const reader = this.#readers[field];
    const source = sources[field];
    this.#field = field;
    if (source === null) {
      if (forceNotNull[field]) reader.read(this.#nullBytes, 0, this.#nullBytes.length);
      else reader.builder.appendNull();
    } else if (forceNull[field] && this.#nullBytes.compare(source, starts[field], ends[field]) === 0) {
      reader.builder.appendNull();
    } else {
      reader.read(source, starts[field], ends[field]);
    }
  }

  #readHeader(): void {
    const scanner = this.#scanner;
    const { columns, options } = this.#chunk;
    this.#headerIsDue = false;
    if (!this.#advance() || options.header !== 'match') return;
    if (scanner.fieldCount !== columns.length) {
      throw badFormat(`wrong number of fields in header line: got ${scanner.fieldCount}, expected ${columns.length}`);
    }
    columns.forEach(({ name }, field) => {
      const text = scanner.fieldText(field);
      if (text === name) return;
      const got = text === null ? `null value ("${options.nullText}")` : `"${text}"`;
      throw badFormat(`column name mismatch in header line field ${field + 1}: got ${got}, expected "${name}"`);
    });
  }
}

function isText(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}
