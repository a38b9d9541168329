import type { ByteWriter } from '../../byte-writer.ts';
import { DOUBLE, type FloatWidth, formatFloat, parseFloatText, SINGLE } from '../../numeric/float-text.ts';
import type { Codec } from '../codec.ts';
import type { TypeDefinition } from '../definition.ts';
import { exactly } from '../input.ts';
import { writeFloatKey } from '../keys.ts';

/** NaN equals itself, and is greater than everything else. */
export function compareFloats(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function floatCodec(
  width: FloatWidth,
  size: number,
  read: (bytes: Buffer, offset: number) => number,
  write: (value: number, out: ByteWriter) => void,
): Codec<number> {
  return {
    parse: (text) => parseFloatText(text, width),
    format: (value, settings) => formatFloat(value, width, settings.extraFloatDigits),
    receive: (bytes) => read(exactly(size, bytes), 0),
    send: write,
    encode: write,
    decode: read,
    compare: compareFloats,
    writeKey: writeFloatKey,
  };
}

export const float4: TypeDefinition<'float4'> = {
  sqlName: SINGLE.sqlName,
  oid: 700,
  arrayOid: 1021,
  length: 4,
  category: 'N',
  codec: () =>
    floatCodec(
      SINGLE,
      4,
      (bytes, offset) => bytes.readFloatBE(offset),
      (value, out) => out.float32(value),
    ),
};

export const float8: TypeDefinition<'float8'> = {
  sqlName: DOUBLE.sqlName,
  aliases: ['double', 'float'],
  oid: 701,
  arrayOid: 1022,
  length: 8,
  category: 'N',
  preferred: true,
  codec: () =>
    floatCodec(
      DOUBLE,
      8,
      (bytes, offset) => bytes.readDoubleBE(offset),
      (value, out) => out.float64(value),
    ),
};
