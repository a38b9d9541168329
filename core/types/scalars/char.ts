import type { TypeDefinition } from '../definition.ts';
import { exactly } from '../input.ts';
import { stringCodec } from './text.ts';

/** A value is its own text: nothing for the byte 0, a character for ASCII, and an octal escape above that. */
export function charOfByte(byte: number): string {
  if (byte > 0x7f) return `\\${byte.toString(8)}`;
  return byte === 0 ? '' : String.fromCharCode(byte);
}

/** The first byte of a text, or the one that it is the escape of. */
export function byteOfChar(text: string): number {
  return /^\\[0-3][0-7]{2}$/.test(text) ? Number.parseInt(text.slice(1), 8) : (Buffer.from(text.slice(0, 2))[0] ?? 0);
}

export function toChar(text: string): string {
  return charOfByte(byteOfChar(text));
}

/** The one-byte type of the catalog's codes. It sorts as its text does. */
export const char: TypeDefinition<'char'> = {
  sqlName: '"char"',
  oid: 18,
  arrayOid: 1002,
  length: 1,
  category: 'Z',
  codec: () => ({
    ...stringCodec(toChar),
    receive: (bytes) => charOfByte(exactly(1, bytes)[0]),
    send: (value, out) => out.byte(byteOfChar(value)),
  }),
};
