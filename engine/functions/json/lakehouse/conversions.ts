/** From SQL values to JSON and back, by the Lakehouse dialect's rules. */
import { SqlError } from '../../../../core/errors.ts';
import { compactJson, type JsonCursor, readJson } from '../../../../core/json/cursor.ts';
import { asText, elementsOf, kindOf, membersOf } from '../../../../core/json/scan.ts';
import { quoteJson } from '../../../../core/json/tree.ts';
import { rescale, trimScale } from '../../../../core/numeric/decimal.ts';
import { formatDecimal, parseDecimal } from '../../../../core/numeric/decimal-text.ts';
import type { TextSettings } from '../../../../core/types/codec.ts';
import { codecOf } from '../../../../core/types/codecs.ts';
import { listOf } from '../../../../core/types/containers/array.ts';
import { displayStyle, floatJson } from '../../../../core/types/nested/json-form.ts';
import { jsonValueReader } from '../../../../core/types/nested/json-input.ts';
import { jsonValueWriter, type LeafStyle } from '../../../../core/types/nested/json-output.ts';
import { mapFrom } from '../../../../core/types/nested/map.ts';
import { findField } from '../../../../core/types/nested/struct.ts';
import { type SqlType, typeKey } from '../../../../core/types/sql-type.ts';
import { typeCategory, typeName } from '../../../../core/types/type-info.ts';
import type { Decimal, Value } from '../../../../core/values.ts';
import { invalidParameter } from '../../errors.ts';

type Reader = (json: string) => Value;

const display = displayStyle(codecOf);

function withDecimals(write: (value: Decimal) => string): LeafStyle {
  return (type) => (type.kind === 'numeric' ? (value) => write(value as Decimal) : display(type));
}

/** In a cast, a decimal becomes a string. */
export const castStyle = withDecimals((value) => quoteJson(formatDecimal(value)));

/** `to_json` spells a decimal as it would a double, but drops no digit. */
export const textStyle = withDecimals((value) => floatJson(formatDecimal(trimScale(value))));

export function writerIn(style: LeafStyle, type: SqlType, settings: TextSettings): (value: Value) => string {
  const write = jsonValueWriter(type, style);
  return (value) => write(value, settings);
}

const readersOfRun = new WeakMap<TextSettings, Map<string, Reader>>();

/** The calls of one run that have one schema share a reader, so that each `from_json(t, s).field` need not read again. */
export function documentReader(type: SqlType, settings: TextSettings): Reader {
  const readers = readersOfRun.get(settings) ?? new Map<string, Reader>();
  const reader = readers.get(typeKey(type)) ?? newDocumentReader(type, settings);
  readersOfRun.set(settings, readers.set(typeKey(type), reader));
  return reader;
}

function newDocumentReader(type: SqlType, settings: TextSettings): Reader {
  const readValue = jsonValueReader(type, { codecOf, quotedScalars: false, misfit: () => null });
  const read = (cursor: JsonCursor) => readValue(cursor, settings);
  let lastText = '';
  let lastValue: Value = null;
  return (text) => {
    if (text !== lastText) {
      lastValue = readJson(text, read) ?? null;
      lastText = text;
    }
    return lastValue;
  };
}

/** JSON null is NULL in every type. When `tolerant`, so is each part that does not convert. */
export function jsonCast(type: SqlType, tolerant: boolean, settings: TextSettings): Reader {
  const convert = conversion(type, tolerant, settings);
  return (json) => {
    const kind = kindOf(json);
    if (kind === 'null' && type.kind !== 'json') return null;
    try {
      const value = convert(json.trim());
      if (value !== undefined) return value;
    } catch (error) {
      if (!tolerant || !(error instanceof SqlError)) throw error;
    }
    if (tolerant) return null;
    throw invalidParameter(`cannot cast JSON ${kind} to type ${typeName(type)}`);
  };
}

/** Gives undefined for JSON of the wrong kind. */
function conversion(type: SqlType, tolerant: boolean, settings: TextSettings): (json: string) => Value | undefined {
  const part = (partType: SqlType) => jsonCast(partType, tolerant, settings);
  switch (type.kind) {
    case 'array': {
      const element = part(type.element);
      return (json) => (kindOf(json) === 'array' ? listOf(elementsOf(json).map(element)) : undefined);
    }
    case 'map': {
      const [keys, value] = [codecOf(type.key), part(type.value)];
      const entry = ([key, member]: [string, string]) => [keys.parse(key, settings), value(member)];
      return (json) => (kindOf(json) === 'object' ? mapFrom(membersOf(json).map(entry), keys) : undefined);
    }
    case 'struct': {
      const fields = type.fields.map((field) => part(field.type));
      return (json) => {
        if (kindOf(json) !== 'object') return undefined;
        const members = membersOf(json);
        return fields.map((read, index) => {
          const member =
            members.findLast(([key]) => key === type.fields[index].name) ??
            members.findLast(([key]) => findField(type, key) === index);
          return member ? read(member[1]) : null;
        });
      };
    }
    default: {
      const codec = codecOf(type);
      return (json) => {
        const text = scalarText(json, type);
        return text === null ? undefined : codec.parse(text, settings);
      };
    }
  }
}

/** The text from which a scalar type reads a JSON value, if it can. */
function scalarText(json: string, type: SqlType): string | null {
  if (type.kind === 'json' || type.kind === 'jsonb') return json;
  const [kind, category] = [kindOf(json), typeCategory(type)];
  if (kind === 'string' || category === 'S' || type.kind === 'vector') return asText(compactJson(json));
  if (type.kind === 'bool')
    return kind === 'boolean' ? json : kind === 'number' ? String(/^[^eE]*[1-9]/.test(json)) : null;
  if (category !== 'N') return null;
  if (kind !== 'number') return kind === 'boolean' ? String(Number(json === 'true')) : null;
  return type.kind.startsWith('int') ? formatDecimal(rescale(parseDecimal(json), 0, 'truncate')) : json;
}
