import { createHash } from 'node:crypto';
import { asBuffer } from '../../../core/byte-writer.ts';
import { checkInt4 } from '../../../core/types/scalars/integer.ts';
import { BOOL, BYTEA, INT4, INT8, NAME, TEXT } from '../../../core/types/sql-type.ts';
import type { Exact } from '../../../core/values.ts';
import { subscriptError } from '../arrays/shape.ts';
import type { Family } from '../declaration.ts';
import { STABLE, strict, strictAt, withOptional } from '../define.ts';
import { checkTextLength, invalidParameter } from '../errors.ts';
import { compileLike } from '../patterns/like.ts';
import { rememberLast } from '../remember-last.ts';
import * as editing from './editing.ts';
import { bytesToText, decode, encode, textToBytes } from './encodings.ts';
import { hashText } from './hash-text.ts';

/** With a character for each byte, the string kernels serve for bytes too. */
function asText(bytes: Uint8Array): string {
  checkTextLength(bytes.length);
  return asBuffer(bytes).toString('latin1');
}

function asBytes(text: string): Uint8Array {
  return Buffer.from(text, 'latin1');
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  checkTextLength(pieces.reduce((length, piece) => length + piece.length, 0));
  return Buffer.concat(pieces);
}

function checkIndex(index: Exact, count: number): number {
  if (index < 0 || index >= count) throw subscriptError(`index ${index} out of valid range, 0..${count - 1}`);
  return Number(index);
}

function getBit(bytes: Uint8Array, index: Exact): number {
  const bit = checkIndex(index, bytes.length * 8);
  return (bytes[bit >>> 3] >> (bit & 7)) & 1;
}

function setByte(bytes: Uint8Array, index: number, byte: number): Uint8Array {
  const copy = new Uint8Array(bytes);
  copy[checkIndex(index, bytes.length)] = byte;
  return copy;
}

function setBit(bytes: Uint8Array, index: Exact, value: number): Uint8Array {
  const bit = checkIndex(index, bytes.length * 8);
  if (value !== 0 && value !== 1) throw invalidParameter('new bit must be 0 or 1');
  return setByte(bytes, bit >>> 3, (bytes[bit >>> 3] & ~(1 << (bit & 7))) | (value << (bit & 7)));
}

function md5(data: string | Uint8Array): string {
  return createHash('md5').update(data).digest('hex');
}

const DIGESTS_OF_NOTHING = { sha224: 'd14a028c', sha256: 'e3b0c442', sha384: '38b060a7', sha512: 'cf83e135' };

const TRIMS = [
  { name: 'btrim', where: 'both ends', trim: editing.trim, result: '\\x07' },
  { name: 'ltrim', where: 'the start', trim: editing.trimStart, result: '\\x0700' },
  { name: 'rtrim', where: 'the end', trim: editing.trimEnd, result: '\\x0007' },
];

export const byteFunctions: Family = {
  title: 'Binary strings and hashes',
  functions: [
    {
      name: '||',
      summary: 'Joins two binary strings.',
      examples: [{ sql: "'\\x01'::bytea || '\\x02'::bytea", result: '\\x0102' }],
      overloads: [strict([BYTEA, BYTEA], BYTEA, (left, right) => joinBytes([left, right]))],
    },
    {
      name: '~~',
      summary: '`LIKE`, on bytes.',
      examples: [{ sql: "'lake'::bytea LIKE 'l%'::bytea", result: 't' }],
      overloads: [
        strictAt([BYTEA, BYTEA], BOOL, () => {
          const matcherFor = rememberLast(compileLike);
          return (bytes, pattern) => matcherFor(asText(pattern))(asText(bytes));
        }),
      ],
    },
    ...['length', 'octet_length'].map((name) => ({
      name,
      summary: 'Counts bytes.',
      examples: [{ sql: `${name}('\\x0102'::bytea)`, result: '2' }],
      overloads: [strict([BYTEA], INT4, (bytes) => bytes.length)],
    })),
    {
      name: 'bit_length',
      summary: 'Counts bits.',
      examples: [{ sql: "bit_length('\\x0102'::bytea)", result: '16' }],
      overloads: [strict([BYTEA], INT4, (bytes) => checkInt4(bytes.length * 8))],
    },
    {
      name: 'substring',
      aliases: ['substr'],
      summary: 'Takes the bytes from a position, counted from 1, to the end or for a given count.',
      examples: [{ sql: "substring('\\x010203'::bytea from 2)", result: '\\x0203' }],
      overloads: withOptional(
        1,
        strict([BYTEA, INT4, INT4], BYTEA, (bytes, start, count) =>
          asBytes(editing.substring(asText(bytes), start, count)),
        ),
      ),
    },
    {
      name: 'overlay',
      summary: 'Puts a binary string in place of some bytes.',
      examples: [{ sql: "overlay('\\x010203'::bytea placing '\\xff'::bytea from 2)", result: '\\x01ff03' }],
      overloads: withOptional(
        1,
        strict([BYTEA, BYTEA, INT4, INT4], BYTEA, (bytes, insert, start, count) =>
          asBytes(editing.overlay(asText(bytes), asText(insert), start, count)),
        ),
      ),
    },
    {
      name: 'position',
      summary: 'Finds where some bytes first occur, counted from 1. It gives 0 if they do not.',
      examples: [{ sql: "position('\\x02'::bytea in '\\x0102'::bytea)", result: '2' }],
      overloads: [strict([BYTEA, BYTEA], INT4, (bytes, sought) => asBuffer(bytes).indexOf(sought) + 1)],
    },
    ...TRIMS.map(({ name, where, trim, result }) => ({
      name,
      summary: `Removes any of the given bytes from ${where}.`,
      examples: [{ sql: `${name}('\\x000700'::bytea, '\\x00'::bytea)`, result }],
      overloads: [strict([BYTEA, BYTEA], BYTEA, (bytes, unwanted) => asBytes(trim(asText(bytes), asText(unwanted))))],
    })),
    {
      name: 'get_byte',
      summary: 'Reads a byte, counted from 0.',
      examples: [{ sql: "get_byte('\\x01ff', 1)", result: '255' }],
      overloads: [strict([BYTEA, INT4], INT4, (bytes, index) => bytes[checkIndex(index, bytes.length)])],
    },
    {
      name: 'set_byte',
      summary: 'Changes a byte, counted from 0.',
      examples: [{ sql: "set_byte('\\x0102', 0, 255)", result: '\\xff02' }],
      overloads: [strict([BYTEA, INT4, INT4], BYTEA, setByte)],
    },
    {
      name: 'get_bit',
      summary: 'Reads a bit, counted from the lowest bit of the first byte.',
      examples: [{ sql: "get_bit('\\x02'::bytea, 1)", result: '1' }],
      overloads: [strict([BYTEA, INT8], INT4, getBit)],
    },
    {
      name: 'set_bit',
      summary: 'Changes a bit, counted from the lowest bit of the first byte.',
      examples: [{ sql: "set_bit('\\x02'::bytea, 0, 1)", result: '\\x03' }],
      overloads: [strict([BYTEA, INT8, INT4], BYTEA, setBit)],
    },
    {
      name: 'encode',
      summary: 'Writes bytes as `hex`, `base64` or `escape` text.',
      examples: [{ sql: "encode('lake', 'base64')", result: 'bGFrZQ==' }],
      overloads: [strict([BYTEA, TEXT], TEXT, encode)],
    },
    {
      name: 'decode',
      summary: 'Reads `hex`, `base64` or `escape` text as bytes.',
      examples: [{ sql: "decode('bGFrZQ==', 'base64')", result: '\\x6c616b65' }],
      overloads: [strict([TEXT, TEXT], BYTEA, decode)],
    },
    {
      name: 'convert_to',
      summary: 'Gives the bytes of text in `UTF8` or `LATIN1`.',
      examples: [{ sql: "convert_to('é', 'UTF8')", result: '\\xc3a9' }],
      overloads: [strict([TEXT, NAME], BYTEA, textToBytes, STABLE)],
    },
    {
      name: 'convert_from',
      summary: 'Reads `UTF8` or `LATIN1` bytes as text.',
      examples: [{ sql: "convert_from('\\xe9', 'LATIN1')", result: 'é' }],
      overloads: [strict([BYTEA, NAME], TEXT, bytesToText, STABLE)],
    },
    {
      name: 'hashtext',
      summary: 'Gives the hash that PostgreSQL does, as used for the keys of advisory locks.',
      examples: [{ sql: "hashtext('nightly report')", result: '-2044735299' }],
      overloads: [strict([TEXT], INT4, hashText)],
    },
    {
      name: 'md5',
      summary: 'Gives the MD5 hash, in hexadecimal.',
      examples: [{ sql: "md5('')", result: 'd41d8cd98f00b204e9800998ecf8427e' }],
      overloads: [TEXT, BYTEA].map((type) => strict([type], TEXT, md5)),
    },
    ...Object.entries(DIGESTS_OF_NOTHING).map(([name, start]) => ({
      name,
      summary: `Gives the SHA-${name.slice(3)} hash.`,
      examples: [{ sql: `substr(${name}(''), 1, 4)`, result: `\\x${start}` }],
      overloads: [strict([BYTEA], BYTEA, (bytes) => createHash(name).update(bytes).digest())],
    })),
  ],
};
