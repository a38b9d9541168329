import { asBuffer, ByteWriter } from '../../byte-writer.ts';
import { SqlError } from '../../errors.ts';
import { SqlState } from '../../sql-state.ts';
import type { TypeDefinition } from '../definition.ts';
import { writeBytesKey } from '../keys.ts';

/** Pairs of hexadecimal digits, with white space allowed between pairs. */
export function parseHex(text: string): Uint8Array {
  const runs = text.split(/[ \t\n\r]/);
  for (const [index, run] of runs.entries()) {
    const stray = /[^0-9a-fA-F]/u.exec(run)?.[0];
    if (stray !== undefined) throw invalidHex(`digit: "${stray}"`);
    if (run.length % 2 === 0) continue;
    throw invalidHex(index === runs.length - 1 ? 'data: odd number of digits' : 'digit: " "');
  }
  return Buffer.from(runs.join(''), 'hex');
}

function invalidHex(problem: string): SqlError {
  return new SqlError(SqlState.InvalidParameterValue, `invalid hexadecimal ${problem}`);
}

/** The older form: text in which a backslash starts three octal digits or another backslash. */
export function parseEscaped(text: string): Uint8Array {
  const out = new ByteWriter(text.length);
  let start = 0;
  for (const match of text.matchAll(/\\(\\|[0-3][0-7]{2})?/g)) {
    if (match[1] === undefined) {
      throw new SqlError(SqlState.InvalidTextRepresentation, 'invalid input syntax for type bytea');
    }
    out.text(text.slice(start, match.index));
    out.byte(match[1] === '\\' ? 0x5c : Number.parseInt(match[1], 8));
    start = match.index + match[0].length;
  }
  out.text(text.slice(start));
  return out.view();
}

export const bytea: TypeDefinition<'bytea'> = {
  sqlName: 'bytea',
  aliases: ['binary'],
  oid: 17,
  arrayOid: 1001,
  length: -1,
  category: 'U',
  codec: () => ({
    parse: (text) => (text.startsWith('\\x') ? parseHex(text.slice(2)) : parseEscaped(text)),
    format: (value) => `\\x${asBuffer(value).toString('hex')}`,
    receive: (bytes) => Buffer.from(bytes),
    send: (value, out) => out.bytes(value),
    encode: (value, out) => out.bytes(value),
    decode: (bytes, start, end) => Buffer.from(bytes.subarray(start, end)),
    compare: Buffer.compare,
    writeKey: writeBytesKey,
  }),
};
