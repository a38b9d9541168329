import type { ByteWriter } from '../../byte-writer.ts';
import { SqlError } from '../../errors.ts';
import { compareExact, parseExact } from '../../numeric/exact.ts';
import { SqlState } from '../../sql-state.ts';
import type { Exact } from '../../values.ts';
import type { Codec } from '../codec.ts';
import type { TypeDefinition } from '../definition.ts';
import { exactly, invalidInput, readInt64, trimSpace } from '../input.ts';
import { writeIntegerKey } from '../keys.ts';
import { INT2, TINYINT } from '../sql-type.ts';

export const INT8_MIN = -(2n ** 63n);
export const INT8_MAX = 2n ** 63n - 1n;

export function outOfRange(typeName: string): SqlError {
  return new SqlError(SqlState.NumericValueOutOfRange, `${typeName} out of range`);
}

export function checkTinyint(value: number): number {
  if (value >= -0x80 && value <= 0x7f) return value;
  throw outOfRange('tinyint');
}

export function checkInt2(value: Exact): number {
  if (typeof value === 'number' && value >= -0x8000 && value <= 0x7fff) return value | 0;
  throw outOfRange('smallint');
}

export function checkInt4(value: Exact): number {
  if (typeof value === 'number' && value >= -0x8000_0000 && value <= 0x7fff_ffff) return value | 0;
  throw outOfRange('integer');
}

export function checkInt8(value: Exact): Exact {
  if (typeof value === 'number' ? Number.isFinite(value) : value >= INT8_MIN && value <= INT8_MAX) return value;
  throw outOfRange('bigint');
}

/** Nine digits at most, with no sign or space: what nearly all input is. Otherwise -1. */
function parseShort(text: string): number {
  if (text.length === 0 || text.length > 9) return -1;
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

function parseInteger(text: string, typeName: string, min: Exact, max: Exact): Exact {
  const short = parseShort(text);
  if (short >= 0 && short <= max) return short;
  const trimmed = trimSpace(text);
  const [digits = ''] = /^[+-]?\d+/.exec(trimmed) ?? [];
  // The float says whether reading every digit is worth it.
  const value = Math.abs(Number(digits)) < 1e19 ? parseExact(digits) : Infinity;
  if (value < min || value > max) {
    throw new SqlError(SqlState.NumericValueOutOfRange, `value "${text}" is out of range for type ${typeName}`);
  }
  if (digits === '' || digits !== trimmed) throw invalidInput(typeName, text);
  return value;
}

/** The parts of a codec that are the same for all values held as integers of `size` bytes. */
export function integerForms<V extends Exact>(
  size: number,
  read: (bytes: Buffer, offset: number) => V,
  write: (value: V, out: ByteWriter) => void,
): Omit<Codec<V>, 'parse'> {
  return {
    format: (value) => String(value),
    receive: (bytes) => read(exactly(size, bytes), 0),
    send: write,
    encode: write,
    decode: read,
    compare: compareExact,
    writeKey: writeIntegerKey,
  };
}

export const INT4_FORMS = integerForms<number>(
  4,
  (bytes, offset) => bytes.readInt32BE(offset),
  (value, out) => out.int32(value),
);

export const INT8_FORMS = integerForms<Exact>(8, readInt64, (value, out) => out.int64(value));

const TINYINT_BITS = 8;

export const int2: TypeDefinition<'int2'> = {
  sqlName: 'smallint',
  aliases: ['short'],
  oid: 21,
  arrayOid: 1005,
  length: 2,
  category: 'N',
  modifiers: {
    pack: (type) => (type.tiny ? TINYINT_BITS : -1),
    unpack: (typmod) => (typmod === TINYINT_BITS ? TINYINT : INT2),
    name: () => 'tinyint',
    fit: checkTinyint,
  },
  codec: ({ tiny }) => ({
    ...integerForms<number>(
      2,
      (bytes, offset) => bytes.readInt16BE(offset),
      (value, out) => out.int16(value),
    ),
    parse: (text) =>
      Number(tiny ? parseInteger(text, 'tinyint', -0x80, 0x7f) : parseInteger(text, 'smallint', -0x8000, 0x7fff)),
    receive(bytes) {
      const value = exactly(2, bytes).readInt16BE();
      return tiny ? checkTinyint(value) : value;
    },
  }),
};

export const int4: TypeDefinition<'int4'> = {
  sqlName: 'integer',
  aliases: ['int'],
  oid: 23,
  arrayOid: 1007,
  length: 4,
  category: 'N',
  codec: () => ({ ...INT4_FORMS, parse: (text) => Number(parseInteger(text, 'integer', -0x8000_0000, 0x7fff_ffff)) }),
};

export const int8: TypeDefinition<'int8'> = {
  sqlName: 'bigint',
  aliases: ['long'],
  oid: 20,
  arrayOid: 1016,
  length: 8,
  category: 'N',
  codec: () => ({ ...INT8_FORMS, parse: (text) => parseInteger(text, 'bigint', INT8_MIN, INT8_MAX) }),
};

export const OID_CODEC: Codec<number> = {
  ...integerForms<number>(
    4,
    (bytes, offset) => bytes.readUInt32BE(offset),
    (value, out) => out.int32(value),
  ),
  parse: (text) => Number(parseInteger(text, 'oid', -0x8000_0000, 0xffff_ffff)) >>> 0,
};

export const oid: TypeDefinition<'oid'> = {
  sqlName: 'oid',
  oid: 26,
  arrayOid: 1028,
  length: 4,
  category: 'N',
  preferred: true,
  codec: () => OID_CODEC,
};
