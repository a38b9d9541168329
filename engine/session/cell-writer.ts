import type { ByteWriter } from '../../core/byte-writer.ts';
import type { TextSettings } from '../../core/types/codec.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { DATE, fixedScale, type SqlType, type TypeKind } from '../../core/types/sql-type.ts';
import { readerOf } from '../../core/vectors/read.ts';
import { type BytesVector, layoutOf, type Vector } from '../../core/vectors/vector.ts';
import type { ResultColumn } from './client.ts';

/** Writes one row's value, which is not NULL, without its length. */
type CellWriter = (row: number) => void;

const BINARY_IS_TEXT: ReadonlySet<TypeKind> = new Set(['text', 'varchar', 'bpchar', 'name', 'json']);

export function cellWriter(
  out: ByteWriter,
  vector: Vector,
  column: Pick<ResultColumn, 'type' | 'binary'>,
  settings: TextSettings,
): CellWriter {
  const { type, binary } = column;
  if (binary ? BINARY_IS_TEXT.has(type.kind) : layoutOf(type) === 'text') {
    if (vector.form === 'bytes') return (row) => copyValue(out, vector, row);
    if (vector.form === 'dictionary') return (row) => copyValue(out, vector.dictionary, vector.codes[row]);
  }
  const direct = binary ? null : directTextWriter(out, vector, type, settings);
  if (direct) return direct;
  const codec = codecOf(type);
  const read = readerOf(vector, type);
  return (row) => {
    const value = read(row);
    if (value === null) return;
    if (binary) codec.send(value, out);
    else out.text(codec.format(value, settings));
  };
}

function copyValue(out: ByteWriter, { bytes, offsets }: BytesVector, index: number): void {
  out.bytes(bytes, offsets[index], offsets[index + 1]);
}

/** The commonest types are printed with no string or object in between. */
function directTextWriter(out: ByteWriter, vector: Vector, type: SqlType, settings: TextSettings): CellWriter | null {
  if (vector.form !== 'int32' && vector.form !== 'float64') return null;
  const { data } = vector;
  if (type.kind === 'date') return (row) => writeDate(out, data[row], settings);
  const scale = type.kind === 'int2' || type.kind === 'int4' || type.kind === 'int8' ? 0 : fixedScale(type);
  if (scale === undefined) return null;
  return (row) => (data[row] === Infinity ? out.text('NaN') : writeScaled(out, data[row], scale));
}

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
/** The digits of a safe integer, a sign and a point. */
const LONGEST_SCALED = 18;

function writeScaled(out: ByteWriter, value: number, scale: number): void {
  out.reserve(LONGEST_SCALED + scale);
  const { buffer } = out;
  if (value < 0) buffer[out.length++] = MINUS;
  let rest = Math.abs(value);
  let digits = 1;
  for (let bound = 10; bound <= rest; bound *= 10) digits++;
  digits = Math.max(digits, scale + 1);
  out.length += scale > 0 ? digits + 1 : digits;
  let at = out.length;
  for (let written = 0; written < digits; written++) {
    if (written === scale && scale > 0) buffer[--at] = POINT;
    const quotient = Math.floor(rest / 10);
    buffer[--at] = ZERO + (rest - quotient * 10);
    rest = quotient;
  }
}

/** Dates repeat, so their text is kept, in one slot for each day of any 44 years. */
const DATE_SLOTS = 2 ** 14;
const DATE_SIZE = 'YYYY-MM-DD'.length;
const cachedDays = new Float64Array(DATE_SLOTS).fill(Number.NaN);
const cachedText = Buffer.alloc(DATE_SLOTS * DATE_SIZE);

function writeDate(out: ByteWriter, days: number, settings: TextSettings): void {
  const slot = days & (DATE_SLOTS - 1);
  const start = slot * DATE_SIZE;
  if (cachedDays[slot] === days) {
    out.bytes(cachedText, start, start + DATE_SIZE);
    return;
  }
  const text = codecOf(DATE).format(days, settings);
  out.text(text);
  if (text.length !== DATE_SIZE) return;
  cachedText.write(text, start);
  cachedDays[slot] = days;
}
