import type { ByteWriter } from '../../byte-writer.ts';
import { compare, decimalOf, fitTo, isFiniteDecimal, MAX_SCALE, NAN, rescale } from '../../numeric/decimal.ts';
import { formatDecimal, parseDecimal } from '../../numeric/decimal-text.ts';
import { magnitude } from '../../numeric/exact.ts';
import type { Decimal, Exact } from '../../values.ts';
import { invalidModifier, type TypeDefinition } from '../definition.ts';
import { atLeast, exactly, invalidBinary } from '../input.ts';
import { invertFrom, writeIntegerKey } from '../keys.ts';
import type { NumericType } from '../sql-type.ts';

const MAX_PRECISION = 1000;

function declare(modifiers: readonly number[]): NumericType {
  if (modifiers.length > 2) throw invalidModifier('invalid NUMERIC type modifier');
  const [precision, scale = 0] = modifiers;
  if (precision < 1 || precision > MAX_PRECISION) {
    throw invalidModifier(`NUMERIC precision ${precision} must be between 1 and ${MAX_PRECISION}`);
  }
  if (Math.abs(scale) > MAX_PRECISION) {
    throw invalidModifier(`NUMERIC scale ${scale} must be between -${MAX_PRECISION} and ${MAX_PRECISION}`);
  }
  return { kind: 'numeric', precision, scale };
}

function fit(value: Decimal, { precision, scale }: NumericType): Decimal {
  if (scale === undefined) return value;
  // A fixed scale has no room for an infinity, whatever the precision.
  if (precision === undefined && isFiniteDecimal(value)) return rescale(value, scale);
  return fitTo(value, precision ?? MAX_PRECISION, scale);
}

function unsignedDigits({ digits }: Decimal): string {
  return digits === 0 ? '' : String(digits < 0 ? -digits : digits);
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

const WireSign = { Positive: 0, Negative: 0x4000, NaN: 0xc000, Infinity: 0xd000, NegativeInfinity: 0xf000 } as const;

/** It means nothing, but is what PostgreSQL sends. */
const INFINITY_WIRE_SCALE = 32;

function wireSign({ digits }: Decimal): number {
  if (Number.isNaN(digits)) return WireSign.NaN;
  if (digits === Infinity) return WireSign.Infinity;
  if (digits === -Infinity) return WireSign.NegativeInfinity;
  return digits < 0 ? WireSign.Negative : WireSign.Positive;
}

/** A count of base-10,000 digits, the power of the first, the sign and the scale; then those digits. */
function send(value: Decimal, out: ByteWriter): void {
  const digits = isFiniteDecimal(value) ? unsignedDigits(value) : '';
  const wholeDigits = digits.length - value.scale;
  const wholeGroups = Math.ceil(wholeDigits / 4);
  const aligned = withoutTrailingZeros('0'.repeat(4 * wholeGroups - wholeDigits) + digits);
  out.int16(Math.ceil(aligned.length / 4));
  out.int16(aligned === '' ? 0 : wholeGroups - 1);
  out.int16(wireSign(value));
  out.int16(value.digits === Infinity || value.digits === -Infinity ? INFINITY_WIRE_SCALE : value.scale);
  for (let index = 0; index < aligned.length; index += 4) {
    out.int16(Number(aligned.slice(index, index + 4).padEnd(4, '0')));
  }
}

function receive(bytes: Buffer): Decimal {
  const count = atLeast(8, bytes).readUInt16BE(0);
  const weight = exactly(8 + 2 * count, bytes).readInt16BE(2);
  const sign = bytes.readUInt16BE(4);
  const scale = bytes.readUInt16BE(6);
  const invalid = (part: string) => invalidBinary(`invalid ${part} in external "numeric" value`);
  if (sign === WireSign.NaN) return NAN;
  if (sign === WireSign.Infinity) return decimalOf(Infinity);
  if (sign === WireSign.NegativeInfinity) return decimalOf(-Infinity);
  if (sign !== WireSign.Positive && sign !== WireSign.Negative) throw invalid('sign');
  if (scale > MAX_SCALE) throw invalid('scale');
  let digits = '';
  for (let offset = 8; offset < bytes.length; offset += 2) {
    const group = bytes.readUInt16BE(offset);
    if (group > 9999) throw invalid('digit');
    digits += String(group).padStart(4, '0');
  }
  const wanted = Math.max(4 * (weight + 1) + scale, 0);
  return parseDecimal(
    `${sign === WireSign.Negative ? '-' : ''}0${digits.slice(0, wanted).padEnd(wanted, '0')}e-${scale}`,
  );
}

/** How the digits are stored: the top two bits of the 16 that also hold the scale. */
const Stored = { Int32: 0, Float64: 1, Positive: 2, Negative: 3 } as const;

function encode({ digits, scale }: Decimal, out: ByteWriter): void {
  if (typeof digits === 'bigint') {
    const hex = magnitude(digits).toString(16);
    out.int16(((digits < 0 ? Stored.Negative : Stored.Positive) << 14) | scale);
    out.bytes(Buffer.from(hex.length % 2 === 0 ? hex : `0${hex}`, 'hex'));
  } else if ((digits | 0) === digits) {
    out.int16((Stored.Int32 << 14) | scale);
    out.int32(digits);
  } else {
    out.int16((Stored.Float64 << 14) | scale);
    out.float64(digits);
  }
}

function decode(bytes: Buffer, start: number, end: number): Decimal {
  const header = bytes.readUInt16BE(start);
  return { digits: decodeDigits(header >> 14, bytes, start + 2, end), scale: header & MAX_SCALE };
}

function decodeDigits(form: number, bytes: Buffer, start: number, end: number): Exact {
  if (form === Stored.Int32) return bytes.readInt32BE(start);
  if (form === Stored.Float64) return bytes.readDoubleBE(start);
  const size = BigInt(`0x${bytes.toString('hex', start, end)}`);
  return form === Stored.Negative ? -size : size;
}

const KeyClass = { NegativeInfinity: 1, Negative: 2, Zero: 3, Positive: 4, Infinity: 5, NaN: 6 } as const;

/** The class, then the exponent and the significant digits in pairs, which are inverted for a negative number. */
export function writeDecimalKey(value: Decimal, out: ByteWriter): void {
  if (value.digits === 0) out.byte(KeyClass.Zero);
  else if (Number.isNaN(value.digits)) out.byte(KeyClass.NaN);
  else if (!isFiniteDecimal(value)) out.byte(value.digits < 0 ? KeyClass.NegativeInfinity : KeyClass.Infinity);
  else {
    out.byte(value.digits < 0 ? KeyClass.Negative : KeyClass.Positive);
    const start = out.length;
    const digits = unsignedDigits(value);
    const significant = withoutTrailingZeros(digits);
    writeIntegerKey(digits.length - value.scale, out);
    for (let index = 0; index < significant.length; index += 2) {
      const second = index + 1 < significant.length ? significant.charCodeAt(index + 1) - 0x30 : 0;
      out.byte(1 + 10 * (significant.charCodeAt(index) - 0x30) + second);
    }
    out.byte(0);
    if (value.digits < 0) invertFrom(start, out);
  }
}

export const numeric: TypeDefinition<'numeric'> = {
  sqlName: 'numeric',
  aliases: ['decimal', 'dec'],
  oid: 1700,
  arrayOid: 1231,
  length: -1,
  category: 'N',
  modifiers: {
    declare,
    pack: ({ precision, scale = 0 }) => (precision === undefined ? -1 : ((precision << 16) | (scale & 0x7ff)) + 4),
    unpack: (typmod) => declare([(typmod - 4) >> 16, ((typmod - 4) << 21) >> 21]),
    name: ({ precision, scale = 0 }) => `numeric(${precision},${scale})`,
    fit,
  },
  codec: (type) => ({
    parse: (text) => fit(parseDecimal(text), type),
    format: formatDecimal,
    receive: (bytes) => fit(receive(bytes), type),
    send,
    encode,
    decode,
    compare,
    writeKey: writeDecimalKey,
  }),
};
