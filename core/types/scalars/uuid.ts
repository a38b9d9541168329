import type { ByteWriter } from '../../byte-writer.ts';
import type { TypeDefinition } from '../definition.ts';
import { exactly, invalidInput } from '../input.ts';
import { stringCodec } from './text.ts';

/** A hyphen may follow any group of four digits. */
const DIGITS = /^[0-9a-f]{4}(?:-?[0-9a-f]{4}){7}$/i;

function hyphenate(hex: string): string {
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
}

function parse(text: string): string {
  const digits = text.startsWith('{') && text.endsWith('}') ? text.slice(1, -1) : text;
  if (!DIGITS.test(digits)) throw invalidInput('uuid', text);
  return hyphenate(digits.replaceAll('-', '').toLowerCase());
}

function writeBytes(value: string, out: ByteWriter): void {
  out.reserve(16);
  out.length += out.buffer.write(value.replaceAll('-', ''), out.length, 'hex');
}

export const uuid: TypeDefinition<'uuid'> = {
  sqlName: 'uuid',
  oid: 2950,
  arrayOid: 2951,
  length: 16,
  category: 'U',
  codec: () => ({
    ...stringCodec(parse),
    receive: (bytes) => hyphenate(exactly(16, bytes).toString('hex')),
    send: writeBytes,
    writeKey: writeBytes,
  }),
};
