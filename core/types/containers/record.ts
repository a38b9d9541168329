import { SqlError } from '../../errors.ts';
import { SqlState } from '../../sql-state.ts';
import type { Value } from '../../values.ts';
import type { Codec } from '../codec.ts';
import { trimSpace } from '../input.ts';
import { compareItems, ItemReader, type ItemType, writeItem, writeItemKey } from './items.ts';

function quoteField(text: string): string {
  return /^$|[(),"\\ \t-\r]/.test(text) ? `"${text.replace(/["\\]/g, '$&$&')}"` : text;
}

/** The fields of `(1,"a b",)`, of which there must be `count`. One with nothing in it is NULL. */
function splitFields(written: string, count: number): (string | null)[] {
  const malformed = (detail: string) =>
    new SqlError(SqlState.InvalidTextRepresentation, `malformed record literal: "${written}"`, { detail });
  const text = trimSpace(written);
  if (!text.startsWith('(')) throw malformed('Missing left parenthesis.');
  const fields: (string | null)[] = [];
  let field: string | null = null;
  let quoted = false;
  let position = 1;
  for (; quoted || text[position] !== ')'; position++) {
    if (position >= text.length) throw malformed('Unexpected end of input.');
    const next = text[position];
    if (next === ',' && !quoted) {
      fields.push(field);
      field = null;
      continue;
    }
    field ??= '';
    if (next === '\\' || (quoted && next === '"' && text[position + 1] === '"')) field += text[++position];
    else if (next === '"') quoted = !quoted;
    else field += next;
  }
  if (count > 0 || field !== null) fields.push(field);
  if (fields.length !== count) throw malformed(fields.length < count ? 'Too few columns.' : 'Too many columns.');
  if (position + 1 < text.length) throw malformed('Junk after right parenthesis.');
  return fields;
}

function receive(bytes: Buffer, fields: readonly ItemType[]): Value[] {
  const mismatch = (message: string) => new SqlError(SqlState.DatatypeMismatch, message);
  const reader = new ItemReader(bytes);
  const count = reader.int32();
  if (count !== fields.length) throw mismatch(`wrong number of columns: ${count}, expected ${fields.length}`);
  const record = fields.map(({ codec, oid }, index) => {
    const sent = reader.int32() >>> 0;
    if (sent !== oid)
      throw mismatch(`binary data has type ${sent} instead of expected ${oid} in record column ${index + 1}`);
    return reader.receive(codec);
  });
  reader.expectEnd();
  return record;
}

export function recordCodec(fields: readonly ItemType[]): Codec<readonly Value[]> {
  const codecs = fields.map(({ codec }) => codec);
  return {
    parse: (text, settings) =>
      splitFields(text, codecs.length).map((field, index) =>
        field === null ? null : codecs[index].parse(field, settings),
      ),
    format: (value, settings) =>
      `(${value.map((field, index) => (field === null ? '' : quoteField(codecs[index].format(field, settings)))).join()})`,
    receive: (bytes) => receive(bytes, fields),
    send(value, out) {
      out.int32(fields.length);
      for (const [index, { codec, oid }] of fields.entries()) {
        out.int32(oid);
        writeItem(value[index], codec, 'send', out);
      }
    },
    encode(value, out) {
      for (const [index, codec] of codecs.entries()) writeItem(value[index], codec, 'encode', out);
    },
    decode(bytes, start) {
      const reader = new ItemReader(bytes, start);
      return codecs.map((codec) => reader.decode(codec));
    },
    compare: (a, b) => codecs.reduce((order, codec, index) => order || compareItems(a[index], b[index], codec), 0),
    writeKey(value, out) {
      for (const [index, codec] of codecs.entries()) writeItemKey(value[index], codec, out);
    },
  };
}
