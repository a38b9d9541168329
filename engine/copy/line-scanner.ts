import { readUtf8 } from '../../core/types/input.ts';
import { BACKSLASH, badFormat, CONTROL_LETTERS, NEWLINE, PERIOD, RETURN } from './format.ts';
import type { CopyOptions } from './options.ts';

/** The first line decides, and the others must agree. */
export type LineEnding = '\n' | '\r\n' | '\r';

/** What a backslash before each byte stands for, digits aside. */
const UNESCAPED = Uint8Array.from({ length: 256 }, (_, byte) => byte);
for (const [control, letter] of CONTROL_LETTERS) UNESCAPED[letter] = control;

/** Splits text or CSV into rows and fields, as ranges of bytes. */
export class LineScanner {
  lineEnding: LineEnding | null;
  /** How many lines have been begun. A quoted field can hold several. */
  line = 0;
  /** Whether the marker `\.` has ended the data. */
  ended = false;
  fieldCount = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** The buffer that holds each field, or null for a NULL. */
  readonly sources: (Buffer | null)[] = [];
  /** The current row without its line ending, once its end is known. */
  #rowStart = 0;
  #rowEnd = -1;
  #next = 0;
  #hasByteEscapes = false;
  readonly #bytes: Buffer;
  readonly #options: CopyOptions;
  readonly #nullBytes: Buffer;
  /** 1 for each byte that may be more than data. */
  readonly #special = new Uint8Array(256);
  /** Holds the fields that had quotes or escapes, each at the offset where it is written in the data. */
  #decoded: Buffer | undefined;

  constructor(bytes: Buffer, options: CopyOptions, lineEnding: LineEnding | null) {
    this.#bytes = bytes;
    this.#options = options;
    this.#nullBytes = Buffer.from(options.nullText);
    this.lineEnding = lineEnding;
    const opener = options.format === 'csv' ? options.quote : BACKSLASH;
    for (const byte of [options.delimiter, NEWLINE, RETURN, opener]) this.#special[byte] = 1;
  }

  /** The current row as it was written, or null if it failed before its end. */
  get row(): Buffer | null {
    return this.#rowEnd < 0 ? null : this.#bytes.subarray(this.#rowStart, this.#rowEnd);
  }

  fieldText(field: number): string | null {
    return this.sources[field]?.toString('utf8', this.starts[field], this.ends[field]) ?? null;
  }

  /** Moves to the next row, if there is one. */
  advance(): boolean {
    const bytes = this.#bytes;
    const special = this.#special;
    const { delimiter, format } = this.#options;
    const { length } = bytes;
    let at = this.#next;
    if (at >= length || this.ended) return false;
    this.line++;
    this.#rowStart = at;
    this.#rowEnd = -1;
    this.fieldCount = 0;
    if (this.#isEndMarker(at)) return false;
    for (; ; at++) {
      const start = at;
      while (at < length && special[bytes[at]] === 0) at++;
      if (at < length && bytes[at] !== delimiter && bytes[at] !== NEWLINE && bytes[at] !== RETURN) {
        at = format === 'csv' ? this.#quotedField(start) : this.#escapedField(start);
      } else {
        this.#addField(this.#isNull(start, at) ? null : bytes, start, at);
      }
      if (at >= length || bytes[at] !== delimiter) break;
    }
    this.#next = at < length && !this.ended ? this.#afterLineEnding(at) : length;
    this.#rowEnd = at;
    if (this.#hasByteEscapes) this.#checkEncoding();
    return true;
  }

  /** Escapes can spell bytes that make no character. */
  #checkEncoding(): void {
    this.#hasByteEscapes = false;
    for (const [field, source] of this.sources.slice(0, this.fieldCount).entries()) {
      if (source !== null) readUtf8(source.subarray(this.starts[field], this.ends[field]));
    }
  }

  #addField(source: Buffer | null, start: number, end: number): void {
    const field = this.fieldCount++;
    // Past the widest table, only the count matters.
    if (field > MAX_FIELDS) return;
    this.sources[field] = source;
    this.starts[field] = start;
    this.ends[field] = end;
  }

  #isNull(start: number, end: number): boolean {
    const expected = this.#nullBytes;
    if (end - start !== expected.length) return false;
    for (let at = start; at < end; at++) if (this.#bytes[at] !== expected[at - start]) return false;
    return true;
  }

  #endsField(at: number): boolean {
    const byte = this.#bytes[at];
    return at >= this.#bytes.length || byte === this.#options.delimiter || byte === NEWLINE || byte === RETURN;
  }

  #decodedBuffer(): Buffer {
    this.#decoded ??= Buffer.allocUnsafe(this.#bytes.length);
    return this.#decoded;
  }

  /** Adds a field of the text format that holds a backslash, and returns where it ends. */
  #escapedField(start: number): number {
    const bytes = this.#bytes;
    const out = this.#decodedBuffer();
    let written = start;
    let at = start;
    while (!this.#endsField(at) && !this.#isEndMarker(at)) {
      if (bytes[at] !== BACKSLASH) {
        out[written++] = bytes[at++];
      } else if (++at < bytes.length) {
        const radix = bytes[at] === LETTER_X ? 16 : 8;
        const from = radix === 16 ? at + 1 : at;
        const end = digitsEnd(bytes, from, radix);
        this.#hasByteEscapes ||= end > from;
        out[written++] =
          end > from ? Number.parseInt(bytes.toString('latin1', from, end), radix) : UNESCAPED[bytes[at]];
        at = end > from ? end : at + 1;
      }
    }
    this.#addField(this.#isNull(start, at) ? null : out, start, written);
    return at;
  }

  /** Adds a CSV field that holds a quote, and so is never NULL, and returns where it ends. */
  #quotedField(start: number): number {
    const bytes = this.#bytes;
    const { quote, escape: marker } = this.#options;
    const lineBreak = this.lineEnding === '\n' ? NEWLINE : RETURN;
    const out = this.#decodedBuffer();
    let written = start;
    let quoted = false;
    let at = start;
    for (; quoted ? at < bytes.length : !this.#endsField(at); at++) {
      const byte = bytes[at];
      if (quoted && byte === marker && (bytes[at + 1] === quote || bytes[at + 1] === marker)) {
        out[written++] = bytes[++at];
      } else if (byte === quote) {
        quoted = !quoted;
      } else {
        if (byte === lineBreak) this.line++;
        out[written++] = byte;
      }
    }
    if (quoted) {
      this.#rowEnd = at;
      throw badFormat('unterminated CSV quoted field');
    }
    this.#addField(out, start, written);
    return at;
  }

  #lineEndingAt(at: number): LineEnding | null {
    if (this.#bytes[at] === NEWLINE) return '\n';
    if (this.#bytes[at] !== RETURN) return null;
    return this.#bytes[at + 1] === NEWLINE && this.lineEnding !== '\r' ? '\r\n' : '\r';
  }

  #afterLineEnding(at: number): number {
    const found = this.#lineEndingAt(at);
    this.lineEnding ??= found;
    if (found !== null && found === this.lineEnding) return at + found.length;
    const [name, escaped] = found === '\n' ? ['newline', '\\n'] : ['carriage return', '\\r'];
    throw this.#options.format === 'csv'
      ? badFormat(`unquoted ${name} found in data`, `Use quoted CSV field to represent ${name}.`)
      : badFormat(`literal ${name} found in data`, `Use "${escaped}" to represent ${name}.`);
  }

  /** In CSV, a `\.` that does not make up a line is data. */
  #isEndMarker(at: number): boolean {
    if (this.#bytes[at] !== BACKSLASH || this.#bytes[at + 1] !== PERIOD) return false;
    const found = this.#lineEndingAt(at + 2);
    this.ended = found !== null && found === (this.lineEnding ?? found);
    if (this.ended) return true;
    if (this.#options.format === 'csv' && (found === null || this.lineEnding === '\r\n')) return false;
    throw badFormat(
      found === null ? 'end-of-copy marker corrupt' : 'end-of-copy marker does not match previous newline style',
    );
  }
}

const MAX_FIELDS = 2 ** 16;
const LETTER_X = 0x78;

/** An escape has up to three octal digits, or two hexadecimal ones. */
function digitsEnd(bytes: Buffer, start: number, radix: 8 | 16): number {
  const limit = Math.min(start + (radix === 8 ? 3 : 2), bytes.length);
  let end = start;
  while (end < limit && Number.parseInt(String.fromCharCode(bytes[end]), radix) >= 0) end++;
  return end;
}
