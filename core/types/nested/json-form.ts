/** The text and wire form of maps, structs and the arrays that go as `json`. What is written reads back equal. */
import { asBuffer } from '../../byte-writer.ts';
import { SqlError } from '../../errors.ts';
import { compactJson, readJsonOfAnySize } from '../../json/cursor.ts';
import { checkJson } from '../../json/parse.ts';
import { quoteJson } from '../../json/tree.ts';
import { SqlState } from '../../sql-state.ts';
import type { Present } from '../../values.ts';
import type { Codec, TextSettings } from '../codec.ts';
import { invalidInput, readUtf8 } from '../input.ts';
import type { SqlType } from '../sql-type.ts';
import { typeCategory, typeName } from '../type-info.ts';
import { jsonValueReader, type ReadingRules } from './json-input.ts';
import { jsonValueWriter, type LeafStyle } from './json-output.ts';
import type { StoredForms } from './map.ts';

type CodecFinder = (type: SqlType) => Codec;

/** No binary form depends on the connection. */
const BINARY_SETTINGS: TextSettings = {
  timeZone: 'UTC',
  extraFloatDigits: 1,
  intervalStyle: 'postgres',
  transactionTime: 0,
};

const LONGEST_QUOTED = 100;

/** The text of a number as JSON, which has none for NaN and the infinities. */
export function jsonNumber(text: string): string {
  return /\d$/.test(text) ? text : quoteJson(text);
}

/** A whole number keeps a point, as in `2.0`. */
export function floatJson(text: string): string {
  return jsonNumber(text.replace(/^-?\d+$/, '$&.0'));
}

export function displayStyle(codecOf: CodecFinder): LeafStyle {
  return (type) => {
    const codec = codecOf(type);
    switch (type.kind) {
      case 'bool':
        return String;
      case 'json':
      case 'jsonb':
        return (value) => compactJson(String(value));
      case 'vector':
        return (value, settings) => codec.format(value, settings);
      case 'bytea':
        return (value) => `"${asBuffer(value as Uint8Array).toString('base64')}"`;
      case 'float4':
      case 'float8':
        return (value, settings) => floatJson(codec.format(value, settings));
      default: {
        const finish = typeCategory(type) === 'N' && !type.kind.startsWith('reg') ? jsonNumber : quoteJson;
        return (value, settings) => finish(codec.format(value, settings));
      }
    }
  };
}

function strictRules(codecOf: CodecFinder): ReadingRules {
  return {
    codecOf,
    quotedScalars: true,
    misfit(json, type) {
      const shown = json.length > LONGEST_QUOTED ? `${json.slice(0, LONGEST_QUOTED)}...` : json;
      throw new SqlError(SqlState.InvalidTextRepresentation, `JSON value ${shown} does not fit type ${typeName(type)}`);
    },
    strayMember(key, type) {
      throw new SqlError(SqlState.InvalidTextRepresentation, `type ${typeName(type)} has no field "${key}"`, {
        hint: 'Use from_json to leave out the members that a type does not name.',
      });
    },
  };
}

export function withJsonForm(type: SqlType, stored: StoredForms<Present>, codecOf: CodecFinder): Codec {
  const read = jsonValueReader(type, strictRules(codecOf));
  const format = jsonValueWriter(type, displayStyle(codecOf));
  const parse = (text: string, settings: TextSettings): Present => {
    const value = readJsonOfAnySize(text, (cursor) => read(cursor, settings));
    if (value === undefined) checkJson(text);
    if (value === undefined || value === null) throw invalidInput(typeName(type), text);
    return value;
  };
  return {
    ...stored,
    parse,
    format,
    receive: (bytes) => parse(readUtf8(bytes), BINARY_SETTINGS),
    send: (value, out) => out.text(format(value, BINARY_SETTINGS)),
  };
}

/** PostgreSQL's own form starts with a bracket only to give bounds, as in `[0:1]={7,8}`. */
const JSON_ARRAY = /^\s*\[(?![-+\d:\s[\]]*\]\s*=)/;

/** For an array of scalars, whose JSON form is an alternative. */
export function alsoReadingJson(type: SqlType, codec: Codec, codecOf: CodecFinder): Codec {
  let json: Codec | undefined;
  return {
    ...codec,
    parse(text, settings) {
      if (!JSON_ARRAY.test(text) || !settings.jsonArrays) return codec.parse(text, settings);
      json ??= withJsonForm(type, codec, codecOf);
      return json.parse(text, settings);
    },
  };
}
