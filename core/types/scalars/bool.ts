import type { ByteWriter } from '../../byte-writer.ts';
import type { TypeDefinition } from '../definition.ts';
import { exactly, invalidInput, trimSpace } from '../input.ts';

/** Any unambiguous beginning of true, false, yes, no, on or off; or 1 or 0. */
export function parseBool(text: string): boolean | undefined {
  const word = trimSpace(text).toLowerCase();
  if (word === '') return undefined;
  if ('true'.startsWith(word) || 'yes'.startsWith(word) || word === 'on' || word === '1') return true;
  if ('false'.startsWith(word) || 'no'.startsWith(word) || word === 'of' || word === 'off' || word === '0')
    return false;
  return undefined;
}

function write(value: boolean, out: ByteWriter): void {
  out.byte(value ? 1 : 0);
}

export const bool: TypeDefinition<'bool'> = {
  sqlName: 'boolean',
  oid: 16,
  arrayOid: 1000,
  length: 1,
  category: 'B',
  preferred: true,
  codec: () => ({
    parse(text) {
      const value = parseBool(text);
      if (value === undefined) throw invalidInput('boolean', text);
      return value;
    },
    format: (value) => (value ? 't' : 'f'),
    receive: (bytes) => exactly(1, bytes)[0] !== 0,
    send: write,
    encode: write,
    decode: (bytes, start) => bytes[start] !== 0,
    compare: (a, b) => Number(a) - Number(b),
    writeKey: write,
  }),
};
