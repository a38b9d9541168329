import { type ByteWriter, copyBytes } from '../../core/byte-writer.ts';
import type { BytesVector, DictionaryVector, Vector } from '../../core/vectors/vector.ts';
import { hashBytes } from '../hash.ts';
import { CHUNK_HEADER_BYTES, DICTIONARY_HEADER_BYTES, Form, nullBitmapBytes } from './chunk-format.ts';
import { alignWriter, packNumbers } from './numbers.ts';

/** Writes a vector in the form that it has. `out` must be at a multiple of 8, and is left at one. */
export function encodeChunk(vector: Vector, out: ByteWriter): void {
  const rows = vector.length;
  const nulls = vector.nulls?.subarray(0, rows).includes(1) ? vector.nulls : null;
  const header = zeroes(CHUNK_HEADER_BYTES, out);
  out.buffer[header] = Form[vector.form];
  out.buffer[header + 1] = nulls === null ? 0 : 1;
  out.buffer.writeInt32LE(rows, header + 4);
  if (nulls !== null) {
    const bitmap = zeroes(nullBitmapBytes(rows), out);
    for (let row = 0; row < rows; row++) out.buffer[bitmap + (row >> 3)] |= nulls[row] << (row & 7);
  }
  switch (vector.form) {
    case 'int32':
    case 'float64':
      packColumn(vector.data.subarray(0, rows), nulls, out);
      break;
    case 'wide':
      packColumn(vector.data.subarray(0, rows), nulls, out);
      packColumn(vector.rest.subarray(0, rows), nulls, out);
      break;
    case 'bytes':
      packStrings(vector, out);
      break;
    case 'dictionary': {
      const entries = zeroes(DICTIONARY_HEADER_BYTES, out);
      out.buffer.writeInt32LE(vector.dictionary.length, entries);
      packColumn(vector.codes.subarray(0, rows), nulls, out);
      packStrings(vector.dictionary, out);
      break;
    }
  }
}

export function zeroes(count: number, out: ByteWriter): number {
  const start = out.length;
  for (let index = 0; index < count; index++) out.byte(0);
  return start;
}

/** A NULL's slot takes a real value, so that it does not widen the packing. */
function packColumn(values: Int32Array | Float64Array, nulls: Uint8Array | null, out: ByteWriter): void {
  if (nulls === null) {
    packNumbers(values, out);
    return;
  }
  const filled = values.slice();
  const filler = values[nulls.indexOf(0)] ?? 0;
  for (let row = 0; row < filled.length; row++) if (nulls[row] === 1) filled[row] = filler;
  packNumbers(filled, out);
}

function packStrings({ length, offsets, bytes }: BytesVector, out: ByteWriter): void {
  const first = offsets[0];
  const used = offsets.subarray(0, length + 1);
  packNumbers(first === 0 ? used : used.map((offset) => offset - first), out);
  out.bytes(bytes, first, offsets[length]);
  alignWriter(out);
}

/** The same values in the form that is smallest to store and quickest to scan. */
export function compactForm(vector: Vector, dictionaryAllowed: boolean): Vector {
  const { length, nulls } = vector;
  if (vector.form === 'wide') {
    const narrow = (value: number, row: number) =>
      nulls?.[row] === 1 || (Number.isSafeInteger(value) && vector.rest[row] === 0);
    return vector.data.subarray(0, length).every(narrow)
      ? { form: 'float64', length, nulls, data: vector.data }
      : vector;
  }
  return (vector.form === 'bytes' && dictionaryAllowed && toDictionary(vector)) || vector;
}

/** Gives up when values do not repeat twice on average. */
function toDictionary({ length, nulls, offsets, bytes }: BytesVector): DictionaryVector | null {
  const mostEntries = length >> 1;
  const mask = 2 ** Math.ceil(Math.log2(length + 1)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const firstRows = new Int32Array(mostEntries);
  const codes = new Int32Array(length);
  let entries = 0;
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row] === 1) continue;
    let slot = hashBytes(bytes, offsets[row], offsets[row + 1]) & mask;
    for (let probes = 0; slots[slot] >= 0 && !sameBytes(bytes, offsets, firstRows[slots[slot]], row); probes++) {
      if (probes === MOST_PROBES) return null;
      slot = (slot + 1) & mask;
    }
    if (slots[slot] < 0) {
      if (entries === mostEntries) return null;
      firstRows[entries] = row;
      slots[slot] = entries++;
    }
    codes[row] = slots[slot];
  }
  if (entries === 0) return null;
  return {
    form: 'dictionary',
    length,
    nulls,
    codes,
    dictionary: entriesAt(firstRows.subarray(0, entries), offsets, bytes),
  };
}

/** Values that were chosen to collide are stored plainly, and cost no quadratic time. */
const MOST_PROBES = 256;

function sameBytes(bytes: Uint8Array, offsets: Int32Array, rowA: number, rowB: number): boolean {
  const a = offsets[rowA];
  const b = offsets[rowB];
  const size = offsets[rowA + 1] - a;
  if (size !== offsets[rowB + 1] - b) return false;
  for (let index = 0; index < size; index++) if (bytes[a + index] !== bytes[b + index]) return false;
  return true;
}

function entriesAt(rows: Int32Array, source: Int32Array, sourceBytes: Uint8Array): BytesVector {
  const offsets = new Int32Array(rows.length + 1);
  const bytes = new Uint8Array(rows.reduce((size, row) => size + source[row + 1] - source[row], 0));
  rows.forEach((row, entry) => {
    offsets[entry + 1] = copyBytes(sourceBytes, source[row], source[row + 1], bytes, offsets[entry]);
  });
  return { form: 'bytes', length: rows.length, nulls: null, offsets, bytes };
}
