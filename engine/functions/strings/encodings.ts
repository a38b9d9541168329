/** Bytes as text, and text as bytes. */
import { isUtf8 } from 'node:buffer';
import { asBuffer } from '../../../core/byte-writer.ts';
import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { parseEscaped, parseHex } from '../../../core/types/scalars/bytea.ts';
import { checkTextLength, invalidParameter } from '../errors.ts';
import { mapCharacters, TextBuilder } from './text-builder.ts';

const BASE64_BYTES_PER_LINE = 57;

export function encode(bytes: Uint8Array, format: string): string {
  const buffer = asBuffer(bytes);
  switch (format.toLowerCase()) {
    case 'hex':
      checkTextLength(bytes.length * 2);
      return buffer.toString('hex');
    case 'base64':
      return encodeBase64(buffer);
    case 'escape':
      checkTextLength(bytes.length);
      return mapCharacters(buffer.toString('latin1'), escapeByte);
    default:
      throw invalidParameter(`unrecognized encoding: "${format}"`);
  }
}

export function decode(text: string, format: string): Uint8Array {
  switch (format.toLowerCase()) {
    case 'hex':
      return parseHex(text);
    case 'base64':
      return decodeBase64(text);
    case 'escape':
      return parseEscaped(text);
    default:
      throw invalidParameter(`unrecognized encoding: "${format}"`);
  }
}

function encodeBase64(buffer: Buffer): string {
  const out = new TextBuilder();
  for (let start = 0; start < buffer.length; start += BASE64_BYTES_PER_LINE) {
    out.add(buffer.toString('base64', start, start + BASE64_BYTES_PER_LINE));
    if (start + BASE64_BYTES_PER_LINE <= buffer.length) out.add('\n');
  }
  return out.text();
}

function escapeByte(character: string): string {
  const byte = character.charCodeAt(0);
  if (byte === 0 || byte > 0x7f) return `\\${byte.toString(8).padStart(3, '0')}`;
  return character === '\\' ? '\\\\' : character;
}

function withoutBlanks(text: string): string {
  return /[ \t\r\n]/.test(text)
    ? mapCharacters(text, (character) => (' \t\r\n'.includes(character) ? '' : character))
    : text;
}

function decodeBase64(text: string): Uint8Array {
  const symbols = withoutBlanks(text);
  const stray = /[^\da-zA-Z+/=]/u.exec(symbols);
  if (stray) throw invalidParameter(`invalid symbol "${stray[0]}" found while decoding base64 sequence`);
  if (/=[^=]|===/.test(symbols)) throw invalidParameter('unexpected "=" while decoding base64 sequence');
  if (symbols.length % 4 !== 0) {
    throw invalidParameter(
      'invalid base64 end sequence',
      'Input data is missing padding, is truncated, or is otherwise corrupted.',
    );
  }
  return Buffer.from(symbols, 'base64');
}

function charsetOf(name: string): 'utf8' | 'latin1' {
  const plain = name.toLowerCase().replace(/[-_]/g, '');
  if (plain === 'utf8' || plain === 'unicode' || plain === 'sqlascii') return 'utf8';
  if (plain === 'latin1' || plain === 'iso88591') return 'latin1';
  throw notSupported(`encoding "${name}"`, { hint: 'The encodings are UTF8 and LATIN1.' });
}

export function textToBytes(text: string, encoding: string): Uint8Array {
  const charset = charsetOf(encoding);
  const foreign = charset === 'latin1' && /[\u0100-\u{10ffff}]/u.exec(text);
  if (foreign) {
    const sequence = [...Buffer.from(foreign[0])].map((byte) => `0x${byte.toString(16)}`).join(' ');
    const message = `character with byte sequence ${sequence} in encoding "UTF8" has no equivalent in encoding "LATIN1"`;
    throw new SqlError(SqlState.UntranslatableCharacter, message);
  }
  return Buffer.from(text, charset);
}

export function bytesToText(bytes: Uint8Array, encoding: string): string {
  const charset = charsetOf(encoding);
  checkTextLength(bytes.length);
  if (bytes.includes(0) || (charset === 'utf8' && !isUtf8(bytes))) {
    throw new SqlError(
      SqlState.CharacterNotInRepertoire,
      `invalid byte sequence for encoding "${charset.toUpperCase()}"`,
    );
  }
  return asBuffer(bytes).toString(charset);
}
