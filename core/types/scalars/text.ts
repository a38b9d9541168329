import type { ByteWriter } from '../../byte-writer.ts';
import { SqlError } from '../../errors.ts';
import { SqlState } from '../../sql-state.ts';
import type { Codec } from '../codec.ts';
import { type Modifiers, sizeModifier, type TypeDefinition } from '../definition.ts';
import { readUtf8 } from '../input.ts';
import { writeTextKey } from '../keys.ts';

const MAX_DECLARED_LENGTH = 10_485_760;
const MAX_NAME_LENGTH = 256;

/** By code point, which is also the order of the UTF-8. JavaScript's own `<` differs for surrogate pairs. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    const left = a.charCodeAt(index);
    const right = b.charCodeAt(index);
    if (left !== right) return rank(left) - rank(right);
  }
  return a.length - b.length;
}

function rank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}

function startsPair(text: string, index: number): boolean {
  return (text.charCodeAt(index) & 0xfc00) === 0xd800;
}

export function characterCount(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; index += startsPair(text, index) ? 2 : 1) count++;
  return count;
}

function firstCharacters(text: string, count: number): string {
  if (text.length <= count) return text;
  let end = 0;
  for (let taken = 0; taken < count && end < text.length; taken++) end += startsPair(text, end) ? 2 : 1;
  return text.slice(0, end);
}

export function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === 0x20) end--;
  return end === text.length ? text : text.slice(0, end);
}

function writeText(value: string, out: ByteWriter): void {
  out.text(value);
}

/** The codec of a type whose values are their own text. `accept` validates and normalizes input. */
export function stringCodec(accept: (text: string) => string = (text) => text): Codec<string> {
  return {
    parse: (text) => accept(text),
    format: (value) => value,
    receive: (bytes) => accept(readUtf8(bytes)),
    send: writeText,
    encode: writeText,
    decode: (bytes, start, end) => bytes.toString('utf8', start, end),
    compare: compareText,
    writeKey: writeTextKey,
  };
}

function lengthModifiers(kind: 'varchar' | 'bpchar', sqlName: string): Modifiers<'varchar' | 'bpchar'> {
  const what = `length for type ${kind === 'bpchar' ? 'char' : kind}`;
  return {
    declare: (modifiers) => ({ kind, length: sizeModifier(modifiers, what, MAX_DECLARED_LENGTH) }),
    pack: ({ length }) => (length === undefined ? -1 : length + 4),
    unpack: (typmod) => ({ kind, length: typmod - 4 }),
    name: ({ length }) => `${sqlName}(${length})`,
    fit(value, { length }, explicit) {
      if (length === undefined) return value;
      const kept = firstCharacters(value, length);
      if (!explicit && kept.length < value.length && withoutPadding(value).length > kept.length) {
        throw new SqlError(SqlState.StringDataRightTruncation, `value too long for type ${sqlName}(${length})`);
      }
      return kind === 'bpchar' ? kept + ' '.repeat(length - characterCount(kept)) : kept;
    },
  };
}

const VARCHAR_LENGTH = lengthModifiers('varchar', 'character varying');
const BPCHAR_LENGTH = lengthModifiers('bpchar', 'character');

export const text: TypeDefinition<'text'> = {
  sqlName: 'text',
  aliases: ['string'],
  oid: 25,
  arrayOid: 1009,
  length: -1,
  category: 'S',
  preferred: true,
  codec: () => stringCodec(),
};

export const varchar: TypeDefinition<'varchar' | 'bpchar'> = {
  sqlName: 'character varying',
  oid: 1043,
  arrayOid: 1015,
  length: -1,
  category: 'S',
  modifiers: VARCHAR_LENGTH,
  codec: (type) => stringCodec((value) => VARCHAR_LENGTH.fit(value, type, false)),
};

export const bpchar: TypeDefinition<'varchar' | 'bpchar'> = {
  sqlName: 'character',
  oid: 1042,
  arrayOid: 1014,
  length: -1,
  category: 'S',
  modifiers: BPCHAR_LENGTH,
  codec: (type) => ({
    ...stringCodec((value) => BPCHAR_LENGTH.fit(value, type, false)),
    compare: (a, b) => compareText(withoutPadding(a), withoutPadding(b)),
    writeKey: (value, out) => writeTextKey(withoutPadding(value), out),
  }),
};

export function toName(value: string): string {
  return firstCharacters(value, MAX_NAME_LENGTH);
}

export const name: TypeDefinition<'name'> = {
  sqlName: 'name',
  oid: 19,
  arrayOid: 1003,
  length: 64,
  category: 'S',
  codec: () => stringCodec(toName),
};

export const unknown: TypeDefinition<'unknown'> = {
  sqlName: 'unknown',
  oid: 705,
  arrayOid: 0,
  length: -2,
  category: 'X',
  codec: () => stringCodec(),
};

export const voidType: TypeDefinition<'void'> = {
  sqlName: 'void',
  oid: 2278,
  arrayOid: 0,
  length: 4,
  category: 'P',
  comparison: 'none',
  codec: () => stringCodec(() => ''),
};
