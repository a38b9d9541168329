import { createHash, randomUUID } from 'node:crypto';
import { readUtf8 } from '../../../core/types/input.ts';
import { BYTEA, INT8, TEXT } from '../../../core/types/sql-type.ts';
import { strict, VOLATILE, withOptional } from '../define.ts';
import { checkTextLength, invalidParameter } from '../errors.ts';
import { declared, lakehouseFamily } from './family.ts';

/** Overloads for bytes, and for text as its UTF-8. */
function ofBytes(write: (bytes: Buffer) => string) {
  const checked = (bytes: Buffer) => {
    checkTextLength(bytes.length * 2);
    return write(bytes);
  };
  return [
    strict([TEXT], TEXT, (text) => checked(Buffer.from(text))),
    strict([BYTEA], TEXT, (bytes) => checked(Buffer.from(bytes))),
  ];
}

function urlEncode(text: string): string {
  checkTextLength(Buffer.byteLength(text) * 3);
  return new URLSearchParams([['', text]]).toString().slice(1);
}

function urlDecode(text: string): string {
  try {
    return readUtf8(Buffer.from(decodeURIComponent(text.replaceAll('+', ' '))));
  } catch (error) {
    throw error instanceof URIError ? invalidParameter('invalid escape in URL-encoded text') : error;
  }
}

/** The parts as they are written, which the runtime's URL class would normalize. */
const URL_PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;

function parseUrl(url: string, part: string, key?: string): string | null {
  const match = /\s/.test(url) ? null : URL_PARTS.exec(url);
  if (!match) return null;
  const [, protocol, authority, path, query, fragment]: (string | undefined)[] = match;
  if (key !== undefined) {
    const pair = part === 'QUERY' ? query?.split('&').find((entry) => entry.startsWith(`${key}=`)) : undefined;
    return pair?.slice(key.length + 1) ?? null;
  }
  const at = authority?.lastIndexOf('@') ?? -1;
  const parts = new Map([
    ['PROTOCOL', protocol],
    ['AUTHORITY', authority],
    ['USERINFO', at < 0 ? undefined : authority?.slice(0, at)],
    ['HOST', authority?.slice(at + 1).replace(/:\d*$/, '') || undefined],
    ['PATH', path],
    ['FILE', query === undefined ? path : `${path}?${query}`],
    ['QUERY', query],
    ['REF', fragment],
  ]);
  return parts.get(part) ?? null;
}

export const lakehouseEncodings = lakehouseFamily('Lakehouse encodings', 'Text is encoded as its UTF-8.', [
  declared(
    'sha1',
    'Gives the SHA-1 hash in hexadecimal.',
    ["sha1('abc')", 'a9993e364706816aba3e25717850c26c9cd0d89d'],
    ...ofBytes((bytes) => createHash('sha1').update(bytes).digest('hex')),
  ),
  declared(
    'hex',
    'Writes bytes or an integer in upper-case hexadecimal.',
    ['hex(255)', 'FF'],
    ...ofBytes((bytes) => bytes.toString('hex').toUpperCase()),
    strict([INT8], TEXT, (x) => BigInt.asUintN(64, BigInt(x)).toString(16).toUpperCase()),
  ),
  declared(
    'unhex',
    'Reads hexadecimal, or gives NULL.',
    ["string(unhex('4869'))", 'Hi'],
    strict([TEXT], BYTEA, (text) =>
      /[^\da-f]/i.test(text) ? null : Buffer.from(text.length % 2 ? `0${text}` : text, 'hex'),
    ),
  ),
  declared(
    'base64',
    'Writes base64, on one line.',
    ["base64('Hi')", 'SGk='],
    ...ofBytes((bytes) => bytes.toString('base64')),
  ),
  declared(
    'unbase64',
    'Reads base64, or gives NULL.',
    ["string(unbase64('SGk='))", 'Hi'],
    strict([TEXT], BYTEA, (text) => (/^[A-Za-z\d+/\r\n]*={0,2}$/.test(text) ? Buffer.from(text, 'base64') : null)),
  ),
  declared(
    'url_encode',
    'Escapes text as an HTML form does.',
    ["url_encode('a b&c')", 'a+b%26c'],
    strict([TEXT], TEXT, urlEncode),
  ),
  declared('url_decode', 'Undoes `url_encode`.', ["url_decode('a+b%26c')", 'a b&c'], strict([TEXT], TEXT, urlDecode)),
  declared(
    'parse_url',
    'Gives the `PROTOCOL`, `AUTHORITY`, `USERINFO`, `HOST`, `PATH`, `FILE`, `QUERY` or `REF` of a URL, or one key of its query.',
    ["parse_url('https://example.com/a?x=1&y=2', 'QUERY', 'y')", '2'],
    ...withOptional(1, strict([TEXT, TEXT, TEXT], TEXT, parseUrl)),
  ),
  declared(
    'uuid',
    'Gives a random UUID as a string.',
    ['length(uuid())', '36'],
    strict([], TEXT, () => randomUUID(), VOLATILE),
  ),
]);
