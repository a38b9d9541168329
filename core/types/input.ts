/** What the readers of text and binary input share. */
import { isUtf8 } from 'node:buffer';
import { SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import { type Exact, toExact } from '../values.ts';

export function invalidInput(typeName: string, text: string): SqlError {
  return new SqlError(SqlState.InvalidTextRepresentation, `invalid input syntax for type ${typeName}: "${text}"`);
}

export function invalidBinary(message = 'incorrect binary data format'): SqlError {
  return new SqlError(SqlState.InvalidBinaryRepresentation, message);
}

/** ASCII white space only, which is all that input functions skip. */
export function isSpace(unit: number): boolean {
  return unit === 0x20 || (unit >= 0x09 && unit <= 0x0d);
}

export function trimSpace(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export function atLeast(size: number, bytes: Buffer): Buffer {
  if (bytes.length < size) throw new SqlError(SqlState.ProtocolViolation, 'insufficient data left in message');
  return bytes;
}

export function exactly(size: number, bytes: Buffer): Buffer {
  if (bytes.length > size) throw invalidBinary();
  return atLeast(size, bytes);
}

export function readInt64(bytes: Buffer, offset: number): Exact {
  const value = bytes.readInt32BE(offset) * 2 ** 32 + bytes.readUInt32BE(offset + 4);
  return Number.isSafeInteger(value) ? value : toExact(bytes.readBigInt64BE(offset));
}

/** Text from a client, which must be UTF-8 with no NUL. */
export function readUtf8(bytes: Buffer): string {
  if (isUtf8(bytes) && !bytes.includes(0)) return bytes.toString();
  const shown = [...firstInvalidSequence(bytes)].map((byte) => `0x${byte.toString(16).padStart(2, '0')}`);
  throw new SqlError(
    SqlState.CharacterNotInRepertoire,
    `invalid byte sequence for encoding "UTF8": ${shown.join(' ')}`,
  );
}

function firstInvalidSequence(bytes: Buffer): Buffer {
  for (let offset = 0; ; ) {
    const leadingOnes = Math.clz32(~bytes[offset] << 24);
    const size = leadingOnes >= 2 && leadingOnes <= 4 ? leadingOnes : 1;
    if (bytes[offset] === 0 || (leadingOnes > 0 && !isUtf8(bytes.subarray(offset, offset + size)))) {
      return bytes.subarray(offset, offset + size);
    }
    offset += size;
  }
}
