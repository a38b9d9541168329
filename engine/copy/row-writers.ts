import type { ByteWriter } from '../../core/byte-writer.ts';
import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { BACKSLASH, BINARY_NONE, CONTROL_LETTERS, NEWLINE, RETURN } from './format.ts';
import type { CopyOptions } from './options.ts';

export interface Cell {
  readonly nulls: Uint8Array | null;
  /** Writes the bare value of a row that is not NULL. */
  write(row: number): void;
}

export type RowWriter = (cells: readonly Cell[], row: number) => void;

/** Rewrites the value that starts at `start` and ends the buffer, if it could be mistaken for something else. */
type Protector = (start: number, field: number, fieldCount: number) => void;

export function rowWriter(out: ByteWriter, options: CopyOptions): RowWriter {
  if (options.format === 'binary') return (cells, row) => writeTuple(out, cells, row);
  const protect = options.format === 'csv' ? quoting(out, options) : escaping(out, options);
  return (cells, row) => {
    const rowStart = out.length;
    for (let field = 0; field < cells.length; field++) {
      const { nulls, write } = cells[field];
      if (field > 0) out.byte(options.delimiter);
      const start = out.length;
      if (nulls !== null && nulls[row] === 1) {
        out.text(options.nullText);
      } else {
        write(row);
        protect(start, field, cells.length);
      }
    }
    out.byte(NEWLINE);
    if (options.encoding === 'latin1') out.bytes(toLatin1(takeFrom(out, rowStart)));
  };
}

function writeTuple(out: ByteWriter, cells: readonly Cell[], row: number): void {
  out.int16(cells.length);
  for (const { nulls, write } of cells) {
    out.int32(BINARY_NONE);
    if (nulls !== null && nulls[row] === 1) continue;
    const start = out.length;
    write(row);
    out.buffer.writeInt32BE(out.length - start, start - 4);
  }
}

function escaping(out: ByteWriter, { delimiter }: CopyOptions): Protector {
  /** What follows the backslash, for each byte that needs one. */
  const escapes = new Uint8Array(256);
  for (const [byte, letter] of [[delimiter, delimiter], [BACKSLASH, BACKSLASH], ...CONTROL_LETTERS])
    escapes[byte] = letter;
  return (start) => {
    if (!holdsAny(out, start, escapes)) return;
    for (const byte of takeFrom(out, start)) {
      if (escapes[byte] !== 0) out.byte(BACKSLASH);
      out.byte(escapes[byte] || byte);
    }
  };
}

const END_MARKER = Buffer.from('\\.');

function quoting(out: ByteWriter, { delimiter, quote, escape: marker, nullText, forceQuote }: CopyOptions): Protector {
  const special = new Uint8Array(256);
  for (const byte of [delimiter, quote, NEWLINE, RETURN]) special[byte] = 1;
  const nullBytes = Buffer.from(nullText);
  return (start, field, fieldCount) => {
    const isAmbiguous = equals(out, start, nullBytes) || (fieldCount === 1 && equals(out, start, END_MARKER));
    if (!forceQuote[field] && !isAmbiguous && !holdsAny(out, start, special)) return;
    const value = takeFrom(out, start);
    out.byte(quote);
    for (const byte of value) {
      if (byte === quote || byte === marker) out.byte(marker);
      out.byte(byte);
    }
    out.byte(quote);
  };
}

function holdsAny({ buffer, length }: ByteWriter, start: number, wanted: Uint8Array): boolean {
  for (let at = start; at < length; at++) if (wanted[buffer[at]] !== 0) return true;
  return false;
}

function equals(out: ByteWriter, start: number, bytes: Buffer): boolean {
  return out.length - start === bytes.length && bytes.every((byte, index) => out.buffer[start + index] === byte);
}

/** Removes and returns what was written from `start` on. */
function takeFrom(out: ByteWriter, start: number): Buffer {
  const taken = Buffer.from(out.buffer.subarray(start, out.length));
  out.length = start;
  return taken;
}

function toLatin1(utf8: Buffer): Buffer {
  const text = utf8.toString();
  const missing = /[\u0100-\u{10ffff}]/u.exec(text);
  if (missing === null) return Buffer.from(text, 'latin1');
  const bytes = Array.from(Buffer.from(missing[0]), (byte) => `0x${byte.toString(16)}`).join(' ');
  throw new SqlError(
    SqlState.UntranslatableCharacter,
    `character with byte sequence ${bytes} in encoding "UTF8" has no equivalent in encoding "LATIN1"`,
  );
}
