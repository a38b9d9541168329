import { ByteWriter } from '../../core/byte-writer.ts';
import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { BACKSLASH, BINARY_NONE, BINARY_SIGNATURE, badFormat, NEWLINE, RETURN } from './format.ts';
import type { CopyOptions } from './options.ts';

/** Well under the longest string that the runtime can make. */
const MAX_ROW_BYTES = 256 * 2 ** 20;

/**
 * Regroups data that is cut anywhere into chunks of whole rows, of about `size` bytes, so that threads can parse them
 * side by side. Each is valid until the next is asked for. A malformed row is left for the parser to report.
 */
export async function* rowChunks(
  data: AsyncIterable<Uint8Array>,
  options: CopyOptions,
  size: number,
): AsyncGenerator<Buffer, void> {
  const pending = new ByteWriter();
  let wanted = size;
  let isFirst = true;
  for await (const piece of data) {
    for (let start = 0; start < piece.length; start += size) {
      pending.bytes(piece, start, Math.min(start + size, piece.length));
      if (pending.length < wanted) continue;
      const end = lastRowEnd(pending.view(), options, isFirst);
      if (end === 0 && pending.length > MAX_ROW_BYTES) throw rowTooLong();
      // Doubling keeps the search linear in the length of a huge row.
      wanted = end === 0 ? Math.min(pending.length * 2, MAX_ROW_BYTES + 1) : size;
      if (end === 0) continue;
      isFirst = false;
      yield pending.buffer.subarray(0, end);
      pending.buffer.copyWithin(0, end, pending.length);
      pending.length -= end;
    }
  }
  if (pending.length > 0 || isFirst) yield pending.view();
}

function rowTooLong(): SqlError {
  return new SqlError(SqlState.ProgramLimitExceeded, 'COPY row is too long', {
    detail: `A row may have at most ${MAX_ROW_BYTES / 2 ** 20} MB.`,
    hint: 'Look for a quote that is never closed.',
  });
}

/** Where the last whole row ends, or 0. */
function lastRowEnd(bytes: Buffer, options: CopyOptions, isFirst: boolean): number {
  if (options.format === 'binary') return lastTupleEnd(bytes, isFirst ? binaryHeaderEnd(bytes) : 0);
  // A return at the very end may yet be followed by its newline.
  const text = bytes.at(-1) === RETURN ? bytes.subarray(0, -1) : bytes;
  const lastEnd = options.format === 'csv' ? lastUnquoted : lastUnescaped;
  return lastEnd(text, NEWLINE, options) || lastEnd(text, RETURN, options);
}

function lastUnescaped(bytes: Buffer, terminator: number): number {
  for (let at = bytes.lastIndexOf(terminator); at >= 0; at = at === 0 ? -1 : bytes.lastIndexOf(terminator, at - 1)) {
    let before = at;
    while (before > 0 && bytes[before - 1] === BACKSLASH) before--;
    if ((at - before) % 2 === 0) return at + 1;
  }
  return 0;
}

function lastUnquoted(bytes: Buffer, terminator: number, { quote, escape: marker }: CopyOptions): number {
  if (marker === quote) return lastAfterEvenQuotes(bytes, terminator, quote);
  let end = 0;
  let quoted = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === quote) quoted = !quoted;
    else if (byte === terminator && !quoted) end = at + 1;
    else if (byte === marker && quoted) at++;
  }
  return end;
}

/** When a quote escapes itself, a place is outside quotes exactly if an even number of them come before it. */
function lastAfterEvenQuotes(bytes: Buffer, terminator: number, quote: number): number {
  let quoted = hasOddCount(bytes, quote);
  for (let at = bytes.length - 1; at >= 0; at--) {
    if (bytes[at] === quote) quoted = !quoted;
    else if (bytes[at] === terminator && !quoted) return at + 1;
  }
  return 0;
}

/** Takes four bytes at a time, since the socket thread does this for all of the data. */
function hasOddCount(bytes: Buffer, byte: number): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pattern = byte * 0x01010101;
  const whole = bytes.length & ~3;
  let parities = 0;
  for (let at = 0; at < whole; at += 4) {
    const difference = view.getInt32(at, true) ^ pattern;
    // The top bit of each byte that is zero.
    parities ^= ~(((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference | 0x7f7f7f7f);
  }
  let odd = (parities >>> 7) ^ (parities >>> 15) ^ (parities >>> 23) ^ (parities >>> 31);
  for (let at = whole; at < bytes.length; at++) if (bytes[at] === byte) odd ^= 1;
  return (odd & 1) === 1;
}

/** Where the first tuple starts. That lies past the end while the header is incomplete. */
export function binaryHeaderEnd(bytes: Buffer): number {
  const flagsAt = BINARY_SIGNATURE.length;
  if (bytes.length < flagsAt + 8) return flagsAt + 8;
  if (!BINARY_SIGNATURE.equals(bytes.subarray(0, flagsAt))) throw badFormat('COPY file signature not recognized');
  const critical = bytes.readUInt16BE(flagsAt);
  if (critical % 2 === 1) throw badFormat('invalid COPY file header (WITH OIDS)');
  if (critical !== 0) throw badFormat('unrecognized critical flags in COPY file header');
  const extension = bytes.readInt32BE(flagsAt + 4);
  if (extension < 0) throw badFormat('invalid COPY file header (missing length)');
  return flagsAt + 8 + extension;
}

function lastTupleEnd(bytes: Buffer, start: number): number {
  let end = 0;
  for (let at = start; at + 2 <= bytes.length; end = at) {
    const fields = bytes.readInt16BE(at);
    at += 2;
    // The trailer stays with whatever follows it, so that the parser sees both.
    if (fields === BINARY_NONE) return at < bytes.length ? bytes.length : end;
    for (let field = 0; field < fields; field++) {
      if (at + 4 > bytes.length) return end;
      at += 4 + Math.max(bytes.readInt32BE(at), 0);
    }
    if (at > bytes.length) return end;
  }
  return end;
}
