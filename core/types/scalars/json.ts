import { ByteWriter } from '../../byte-writer.ts';
import { checkJson, parseJson } from '../../json/parse.ts';
import { isJsonNumber, type Json, printJsonb, sortedMembers } from '../../json/tree.ts';
import type { TypeDefinition } from '../definition.ts';
import { atLeast, invalidBinary, readUtf8 } from '../input.ts';
import { writeIntegerKey, writeTextKey } from '../keys.ts';
import { writeDecimalKey } from './numeric.ts';
import { stringCodec } from './text.ts';

const JSONB_WIRE_VERSION = 1;

export function toJsonb(text: string): string {
  return printJsonb(parseJson(text));
}

/** The order of the kinds. An empty array comes first only when it is the whole value: a quirk of PostgreSQL's. */
const Rank = { EmptyArray: 0, Null: 1, String: 2, Number: 3, False: 4, True: 5, Array: 6, Object: 7 } as const;

/** Containers order by their size, and then by their contents. */
function writeTreeKey(tree: Json, out: ByteWriter): void {
  if (Array.isArray(tree)) {
    out.byte(Rank.Array);
    writeIntegerKey(tree.length, out);
    for (const element of tree) writeTreeKey(element, out);
  } else if (tree instanceof Map) {
    out.byte(Rank.Object);
    writeIntegerKey(tree.size, out);
    for (const [key, value] of sortedMembers(tree)) {
      writeTextKey(key, out);
      writeTreeKey(value, out);
    }
  } else if (typeof tree === 'string') {
    out.byte(Rank.String);
    writeTextKey(tree, out);
  } else if (isJsonNumber(tree)) {
    out.byte(Rank.Number);
    writeDecimalKey(tree, out);
  } else if (tree === null) out.byte(Rank.Null);
  else out.byte(tree ? Rank.True : Rank.False);
}

function writeKey(value: string, out: ByteWriter): void {
  if (value === '[]') out.byte(Rank.EmptyArray);
  else writeTreeKey(parseJson(value), out);
}

function keyOf(value: string): Buffer {
  const out = new ByteWriter();
  writeKey(value, out);
  return out.view();
}

export const json: TypeDefinition<'json'> = {
  sqlName: 'json',
  oid: 114,
  arrayOid: 199,
  length: -1,
  category: 'U',
  comparison: 'none',
  codec: () => stringCodec(checkJson),
};

export const jsonb: TypeDefinition<'jsonb'> = {
  sqlName: 'jsonb',
  oid: 3802,
  arrayOid: 3807,
  length: -1,
  category: 'U',
  codec: () => ({
    ...stringCodec(toJsonb),
    receive(bytes) {
      const [version] = atLeast(1, bytes);
      if (version !== JSONB_WIRE_VERSION) throw invalidBinary(`unsupported jsonb version number ${version}`);
      return toJsonb(readUtf8(bytes.subarray(1)));
    },
    send(value, out) {
      out.byte(JSONB_WIRE_VERSION);
      out.text(value);
    },
    compare: (a, b) => (a === b ? 0 : Buffer.compare(keyOf(a), keyOf(b))),
    writeKey,
  }),
};
