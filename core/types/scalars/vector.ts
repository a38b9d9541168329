import { copyBytes } from '../../byte-writer.ts';
import { SqlError } from '../../errors.ts';
import { formatFloat, parseFloatText, SINGLE } from '../../numeric/float-text.ts';
import { SqlState } from '../../sql-state.ts';
import { invalidModifier, sizeModifier, type TypeDefinition, type TypeOfKind } from '../definition.ts';
import { atLeast, exactly, invalidInput, trimSpace } from '../input.ts';
import { writeFloatKey } from '../keys.ts';

const MAX_DIMENSIONS = 16_000;

function invalidVector(message: string): SqlError {
  return new SqlError(SqlState.DataException, message);
}

function checkDimensions(count: number): void {
  if (count < 1) throw invalidVector('vector must have at least 1 dimension');
  if (count > MAX_DIMENSIONS) {
    throw new SqlError(SqlState.ProgramLimitExceeded, `vector cannot have more than ${MAX_DIMENSIONS} dimensions`);
  }
}

/** Refuses what no vector may be, whatever its declared size. */
export function checkVector(value: Float32Array): Float32Array {
  checkDimensions(value.length);
  for (const element of value) {
    if (Number.isFinite(element)) continue;
    throw invalidVector(`${Number.isNaN(element) ? 'NaN' : 'infinite value'} not allowed in vector`);
  }
  return value;
}

/** The second modifier is a place in this list. */
export const VECTOR_ELEMENTS = ['float', 'tinyint', 'int'] as const;

/** A float holds every integer below 2^24, and a larger one may have been rounded on its way here. */
const ELEMENT_RANGES = { tinyint: [-128, 127], int: [1 - 2 ** 24, 2 ** 24 - 1] };

export function fitVector(value: Float32Array, { dimensions, element }: TypeOfKind<'vector'>): Float32Array {
  if (dimensions !== undefined && dimensions !== value.length) {
    throw invalidVector(`expected ${dimensions} dimensions, not ${value.length}`);
  }
  if (element === undefined) return value;
  const [min, max] = ELEMENT_RANGES[element];
  const misfit = value.find((number) => !Number.isInteger(number) || number < min || number > max);
  if (misfit === undefined) return value;
  throw new SqlError(
    SqlState.NumericValueOutOfRange,
    `${formatFloat(misfit, SINGLE)} is out of range for a vector of ${element}`,
    { detail: `Its elements are the integers from ${min} to ${max}.` },
  );
}

function vectorType(dimensions: number, place: number): TypeOfKind<'vector'> {
  const element = VECTOR_ELEMENTS.at(place);
  if (element === undefined || place < 0) throw invalidModifier();
  return element === 'float' ? { kind: 'vector', dimensions } : { kind: 'vector', dimensions, element };
}

function format(value: Float32Array, { element }: TypeOfKind<'vector'>): string {
  return `[${Array.from(value, (number) => (element ? String(number) : formatFloat(number, SINGLE))).join()}]`;
}

function parse(text: string): Float32Array {
  const trimmed = trimSpace(text);
  if (!trimmed.startsWith('[') || !trimmed.endsWith(']')) throw invalidInput('vector', text);
  const inside = trimSpace(trimmed.slice(1, -1));
  const parts = inside === '' ? [] : inside.split(',', MAX_DIMENSIONS + 1);
  checkDimensions(parts.length);
  const value = new Float32Array(parts.length);
  for (let index = 0; index < parts.length; index++) value[index] = parseElement(parts[index], text);
  return checkVector(value);
}

function parseElement(part: string, whole: string): number {
  try {
    return parseFloatText(part, SINGLE);
  } catch (error) {
    if (!(error instanceof SqlError) || error.code !== SqlState.NumericValueOutOfRange)
      throw invalidInput('vector', whole);
    // A number too small for a float is noise in an embedding, and reads as zero.
    if (Math.abs(Number(part)) < 1) return 0;
    throw new SqlError(error.code, `"${trimSpace(part)}" is out of range for type vector`);
  }
}

/** pgvector's form: the count, two bytes of zero, and the elements. */
function receive(bytes: Buffer): Float32Array {
  const count = atLeast(4, bytes).readUInt16BE(0);
  checkDimensions(count);
  const unused = exactly(4 + 4 * count, bytes).readInt16BE(2);
  if (unused !== 0) throw invalidVector(`expected unused to be 0, not ${unused}`);
  const value = new Float32Array(count);
  for (let index = 0; index < count; index++) value[index] = bytes.readFloatBE(4 + 4 * index);
  return checkVector(value);
}

/** Into Node's pool of small buffers, since memory of its own would cost a vector more than its distance does. */
function decode(bytes: Uint8Array, start: number, end: number): Float32Array {
  const copy = Buffer.allocUnsafe(end - start);
  copyBytes(bytes, start, end, copy, 0);
  return new Float32Array(copy.buffer, copy.byteOffset, copy.length / 4);
}

function compare(a: Float32Array, b: Float32Array): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) if (a[index] !== b[index]) return a[index] < b[index] ? -1 : 1;
  return a.length - b.length;
}

export const vector: TypeDefinition<'vector'> = {
  sqlName: 'vector',
  // Between PostgreSQL's own OIDs and the first that a user's object gets.
  oid: 16_000,
  arrayOid: 16_001,
  length: -1,
  category: 'U',
  comparison: 'equality',
  modifiers: {
    declare: (modifiers) =>
      vectorType(
        sizeModifier(modifiers.toSpliced(1, 1), 'dimensions for type vector', MAX_DIMENSIONS),
        modifiers[1] ?? 0,
      ),
    pack: ({ dimensions, element }) =>
      dimensions === undefined ? -1 : dimensions | (VECTOR_ELEMENTS.indexOf(element ?? 'float') << 16),
    unpack: (typmod) => vectorType(typmod & 0xffff, typmod >> 16),
    name: ({ dimensions, element }) => `vector(${element ? `${element},` : ''}${dimensions})`,
    fit: fitVector,
  },
  codec: (type) => ({
    parse: (text) => fitVector(parse(text), type),
    format: (value) => format(value, type),
    receive: (bytes) => fitVector(receive(bytes), type),
    send(value, out) {
      out.int16(value.length);
      out.int16(0);
      for (const element of value) out.float32(element);
    },
    // The elements as they lie in memory, little-endian, so that a search can read them in place.
    encode: (value, out) => out.bytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)),
    decode,
    compare,
    writeKey(value, out) {
      for (const element of value) writeFloatKey(element, out);
      // No finite float's key starts this low.
      out.int16(0);
    },
  }),
};
