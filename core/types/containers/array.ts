import type { ByteWriter } from '../../byte-writer.ts';
import { SqlError } from '../../errors.ts';
import { SqlState } from '../../sql-state.ts';
import type { SqlArray, Value } from '../../values.ts';
import type { Codec } from '../codec.ts';
import { invalidBinary } from '../input.ts';
import { writeIntegerKey } from '../keys.ts';
import { checkBounds, checkDimensionCount, formatArray, parseArray } from './array-text.ts';
import { compareItems, ItemReader, type ItemType, writeItem, writeItemKey } from './items.ts';

/** An array of one dimension. */
export function listOf<Element>(elements: readonly (Element | null)[], lower = 1): SqlArray<Element> {
  return { dimensions: elements.length === 0 ? [] : [{ lower, length: elements.length }], elements };
}

/** Converts the elements that are not NULL. */
export function mapElements<From, To>(
  array: SqlArray<From>,
  convert: (element: NonNullable<From>) => To,
): SqlArray<To> {
  return {
    dimensions: array.dimensions,
    elements: array.elements.map((element) => (element == null ? null : convert(element))),
  };
}

/** What orders arrays that have equal elements. */
function shapeOf({ dimensions }: SqlArray): number[] {
  return [dimensions.length, ...dimensions.map(({ length }) => length), ...dimensions.map(({ lower }) => lower)];
}

function compare(a: SqlArray, b: SqlArray, codec: Codec): number {
  const shared = Math.min(a.elements.length, b.elements.length);
  for (let index = 0; index < shared; index++) {
    const order = compareItems(a.elements[index], b.elements[index], codec);
    if (order !== 0) return order;
  }
  if (a.elements.length !== b.elements.length) return a.elements.length - b.elements.length;
  const other = shapeOf(b);
  return shapeOf(a).reduce((order, part, index) => order || part - other[index], 0);
}

function writeContents(array: SqlArray, codec: Codec, form: 'send' | 'encode', out: ByteWriter): void {
  for (const { lower, length } of array.dimensions) {
    out.int32(length);
    out.int32(lower);
  }
  for (const element of array.elements) writeItem(element, codec, form, out);
}

function readContents(reader: ItemReader, rank: number, codec: Codec, form: 'receive' | 'decode'): SqlArray {
  const dimensions = [];
  let count = rank === 0 ? 0 : 1;
  for (let index = 0; index < rank; index++) {
    const length = reader.int32();
    const lower = reader.int32();
    if (length < 0) throw invalidBinary(`invalid array length: ${length}`);
    checkBounds(lower, length);
    dimensions.push({ lower, length });
    count *= length;
  }
  const elements: Value[] = [];
  while (elements.length < count) elements.push(reader[form](codec));
  return { dimensions: count === 0 ? [] : dimensions, elements };
}

function receive(bytes: Buffer, { codec, oid }: ItemType): SqlArray {
  const reader = new ItemReader(bytes);
  const rank = reader.int32();
  if (rank < 0) throw invalidBinary(`invalid number of dimensions: ${rank}`);
  checkDimensionCount(rank);
  if (reader.int32() >>> 1 !== 0) throw invalidBinary('invalid array flags');
  const sent = reader.int32() >>> 0;
  if (sent !== oid) {
    throw new SqlError(
      SqlState.DatatypeMismatch,
      `binary data has array element type ${sent} instead of expected ${oid}`,
    );
  }
  const array = readContents(reader, rank, codec, 'receive');
  reader.expectEnd();
  return array;
}

export function arrayCodec(element: ItemType): Codec<SqlArray> {
  const { codec } = element;
  return {
    parse: (text, settings) => mapElements(parseArray(text), (item) => codec.parse(item, settings)),
    format: (value, settings) => formatArray(mapElements(value, (item) => codec.format(item, settings))),
    receive: (bytes) => receive(bytes, element),
    send(value, out) {
      out.int32(value.dimensions.length);
      out.int32(Number(value.elements.includes(null)));
      out.int32(element.oid);
      writeContents(value, codec, 'send', out);
    },
    encode(value, out) {
      out.byte(value.dimensions.length);
      writeContents(value, codec, 'encode', out);
    },
    decode: (bytes, start) => readContents(new ItemReader(bytes, start + 1), bytes[start], codec, 'decode'),
    compare: (a, b) => compare(a, b, codec),
    writeKey(value, out) {
      for (const item of value.elements) writeItemKey(item, codec, out);
      out.byte(0);
      for (const part of shapeOf(value)) writeIntegerKey(part, out);
    },
  };
}

/** `int2vector` and `oidvector`. */
export function spacedArrayCodec(element: ItemType): Codec<SqlArray> {
  const { codec } = element;
  return {
    ...arrayCodec(element),
    parse: (text, settings) => mapElements(listOf(text.match(/\S+/g) ?? [], 0), (item) => codec.parse(item, settings)),
    format: (value, settings) => mapElements(value, (item) => codec.format(item, settings)).elements.join(' '),
  };
}
