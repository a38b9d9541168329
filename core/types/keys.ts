/** The pieces that order-preserving keys are made of. */
import type { ByteWriter } from '../byte-writer.ts';
import type { Exact } from '../values.ts';

/**
 * A byte for the sign and size, then as few bytes as hold the value. Integers of every width share this form, so an
 * index on one can be searched with another. Takes the infinities too.
 */
export function writeIntegerKey(value: Exact, out: ByteWriter): void {
  const negative = value < 0;
  const flip = negative ? 0xff : 0;
  if (typeof value === 'bigint') {
    const hex = (negative ? -value : value).toString(16);
    const bytes = Buffer.from(hex.length % 2 === 0 ? hex : `0${hex}`, 'hex');
    out.byte((0x80 + bytes.length) ^ flip);
    for (const byte of bytes) out.byte(byte ^ flip);
    return;
  }
  let rest = Math.abs(value);
  let size = 0;
  if (rest !== Infinity) for (let limit = 1; limit <= rest; limit *= 256) size++;
  out.byte((rest === Infinity ? 0xff : 0x80 + size) ^ flip);
  out.reserve(size);
  for (let index = size - 1; index >= 0; index--) {
    out.buffer[out.length + index] = (rest & 0xff) ^ flip;
    rest = Math.floor(rest / 256);
  }
  out.length += size;
}

/** Ends with a zero byte. The bytes 0 and 1 inside are written as 1 1 and 1 2. */
export function writeBytesKey(bytes: Uint8Array, out: ByteWriter): void {
  for (const byte of bytes) {
    if (byte <= 1) out.byte(1);
    out.byte(byte <= 1 ? byte + 1 : byte);
  }
  out.byte(0);
}

export function writeTextKey(text: string, out: ByteWriter): void {
  if (text.includes('\0') || text.includes('\x01')) {
    writeBytesKey(Buffer.from(text), out);
  } else {
    out.text(text);
    out.byte(0);
  }
}

/** Reverses the order of what was written from `start` on. */
export function invertFrom(start: number, out: ByteWriter): void {
  for (let index = start; index < out.length; index++) out.buffer[index] ^= 0xff;
}

/** The two zeros are one key, and NaN is the greatest. */
export function writeFloatKey(value: number, out: ByteWriter): void {
  if (Number.isNaN(value)) {
    out.int64(-1);
    return;
  }
  const start = out.length;
  out.float64(value + 0);
  if (value < 0) invertFrom(start, out);
  else out.buffer[start] ^= 0x80;
}
