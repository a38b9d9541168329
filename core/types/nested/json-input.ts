/** Reads JSON as a value of a given type, in one pass. The type is turned into a tree of small readers once. */
import { SqlError } from '../../errors.ts';
import { compactJson, type JsonCursor, startsNumber, Unit } from '../../json/cursor.ts';
import { toInteger, trimScale } from '../../numeric/decimal.ts';
import { parseDecimal } from '../../numeric/decimal-text.ts';
import type { Present, Value } from '../../values.ts';
import type { Codec, TextSettings } from '../codec.ts';
import { listOf } from '../containers/array.ts';
import type { ArrayType, MapType, SqlType, StructType } from '../sql-type.ts';
import { MapBuilder } from './map.ts';
import { FieldMatcher } from './struct.ts';

type JsonValueReader = (cursor: JsonCursor, settings: TextSettings) => Value;

/** Reads a value that is not `null`, and starts with `unit`. Gives undefined, having passed it, if it does not fit. */
type Attempt = (cursor: JsonCursor, unit: number, settings: TextSettings) => Present | undefined;

/** What differs between reading a value's own text form and making the best of a stranger's document. */
export interface ReadingRules {
  codecOf(type: SqlType): Codec;
  /** Whether a string may hold the text of a number or a boolean, as it must for `NaN`. */
  readonly quotedScalars: boolean;
  /** The outcome for JSON that is of the wrong kind for `type`, or out of its range. */
  misfit(json: string, type: SqlType): null;
  /** Told of a member that no field takes. */
  strayMember?(key: string | null, type: StructType): void;
}

export function jsonValueReader(type: SqlType, rules: ReadingRules): JsonValueReader {
  const attempt = attemptFor(type, rules);
  return (cursor, settings) => {
    const unit = cursor.peek();
    if (unit === Unit.LowerN) return passing(cursor, null);
    const start = cursor.position;
    return attempt(cursor, unit, settings) ?? rules.misfit(cursor.text.slice(start, cursor.position), type);
  };
}

function passing<Result>(cursor: JsonCursor, result: Result): Result {
  cursor.skipValue();
  return result;
}

function attemptFor(type: SqlType, rules: ReadingRules): Attempt {
  if (type.kind === 'array') return arrayAttempt(type, rules);
  if (type.kind === 'map') return mapAttempt(type, rules);
  if (type.kind === 'struct') return structAttempt(type, rules);
  const codec = rules.codecOf(type);
  const quoted = stringAttempt(codec);
  const otherwise: Attempt = rules.quotedScalars ? quoted : (cursor) => passing(cursor, undefined);
  switch (type.kind) {
    case 'text':
      return (cursor, unit) =>
        unit === Unit.Quote ? (passing(cursor, cursor).content() ?? undefined) : compactJson(cursor.value());
    case 'json':
    case 'jsonb':
    case 'vector':
      return (cursor, _, settings) => parsed(codec, compactJson(cursor.value()), settings);
    case 'bool':
      return (cursor, unit, settings) =>
        unit === Unit.LowerT || unit === Unit.LowerF
          ? passing(cursor, unit === Unit.LowerT)
          : otherwise(cursor, unit, settings);
    case 'int2':
    case 'int4':
    case 'int8':
    case 'oid':
      return numberAttempt(codec, wholeText, otherwise);
    case 'float4':
    case 'float8':
    case 'numeric':
      return numberAttempt(codec, (token) => token, otherwise);
    case 'bytea':
      return stringAttempt({ parse: parseBase64 });
    default:
      return quoted;
  }
}

interface Parser {
  parse(text: string, settings: TextSettings): Present | undefined;
}

function parsed(parser: Parser, text: string | null, settings: TextSettings): Present | undefined {
  try {
    return text === null ? undefined : parser.parse(text, settings);
  } catch (error) {
    if (error instanceof SqlError) return undefined;
    throw error;
  }
}

function stringAttempt(parser: Parser): Attempt {
  return (cursor, unit, settings) => {
    cursor.skipValue();
    return unit === Unit.Quote ? parsed(parser, cursor.content(), settings) : undefined;
  };
}

/** The codec reads the digits as they were written, so nothing passes through a float. */
function numberAttempt(codec: Codec, respell: (token: string) => string | undefined, otherwise: Attempt): Attempt {
  const parser: Parser = {
    parse(token, settings) {
      const text = respell(token);
      return text === undefined ? undefined : codec.parse(text, settings);
    },
  };
  return (cursor, unit, settings) =>
    startsNumber(unit) ? parsed(parser, cursor.value(), settings) : otherwise(cursor, unit, settings);
}

/** Past every integer type. */
const HUGE = 1e20;

/** `2.0` and `2e3` are whole numbers. */
function wholeText(token: string): string | undefined {
  let plain = true;
  for (let at = 1; plain && at < token.length; at++) plain = startsNumber(token.charCodeAt(at));
  if (plain) return token;
  const rough = Number(token);
  if (!Number.isInteger(rough) || Math.abs(rough) >= HUGE) return undefined;
  const value = trimScale(parseDecimal(token));
  return value.scale === 0 ? String(toInteger(value)) : undefined;
}

function parseBase64(text: string): Uint8Array | undefined {
  const digits = text.replace(/={1,2}$/, '');
  return /[^A-Za-z0-9+/]/.test(digits) || digits.length % 4 === 1 ? undefined : Buffer.from(digits, 'base64');
}

function arrayAttempt({ element }: ArrayType, rules: ReadingRules): Attempt {
  const read = jsonValueReader(element, rules);
  return (cursor, unit, settings) => {
    if (unit !== Unit.OpenArray) return passing(cursor, undefined);
    const elements: Value[] = [];
    for (let more = cursor.enter(Unit.CloseArray); more; more = cursor.more(Unit.CloseArray)) {
      elements.push(read(cursor, settings));
    }
    return listOf(elements);
  };
}

/** A key cannot be NULL, so one that does not fit spoils its map. */
function mapAttempt(type: MapType, rules: ReadingRules): Attempt {
  const keyCodec = rules.codecOf(type.key);
  const keyParser = type.key.kind === 'bytea' ? { parse: parseBase64 } : keyCodec;
  const read = jsonValueReader(type.value, rules);
  return (cursor, unit, settings) => {
    if (unit !== Unit.OpenObject) return passing(cursor, undefined);
    const map = new MapBuilder(keyCodec);
    let fits = true;
    for (let more = cursor.enter(Unit.CloseObject); more; more = cursor.more(Unit.CloseObject)) {
      cursor.skipKey();
      const key = parsed(keyParser, cursor.content(), settings);
      const value = read(cursor, settings);
      if (key === undefined) fits = false;
      else map.set(key, value);
    }
    return fits ? map.entries : undefined;
  };
}

/** The last member with a field's exact name wins, and failing that the last that differs from it in case. */
function structAttempt(type: StructType, rules: ReadingRules): Attempt {
  const readers = type.fields.map((field) => jsonValueReader(field.type, rules));
  const matcher = new FieldMatcher(type);
  const empty: readonly Value[] = readers.map(() => null);
  const foundExactly = new Uint8Array(readers.length);
  return (cursor, unit, settings) => {
    if (unit !== Unit.OpenObject) return passing(cursor, undefined);
    const values = empty.slice();
    for (let index = 0; index < readers.length; index++) foundExactly[index] = 0;
    for (let more = cursor.enter(Unit.CloseObject); more; more = cursor.more(Unit.CloseObject)) {
      cursor.skipKey();
      const index = matcher.find(cursor);
      if (index < 0) rules.strayMember?.(cursor.content(), type);
      if (index < 0 || (foundExactly[index] === 1 && !matcher.exact)) {
        cursor.skipValue();
        continue;
      }
      if (matcher.exact) foundExactly[index] = 1;
      values[index] = readers[index](cursor, settings);
    }
    return values;
  };
}
