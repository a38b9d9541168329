import type { TextSettings } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { isNested, NUMERIC, type SqlType } from '../../../core/types/sql-type.ts';
import { travelsAsJson, typeModifier, typeName, typeOid, withoutModifiers } from '../../../core/types/type-info.ts';
import type { SqlArray } from '../../../core/values.ts';
import { toExactly } from '../../binder/typing/coercion.ts';
import { numberLiteral, parseLiteral } from '../../binder/typing/literals.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import { formatType } from '../../catalog/object-references.ts';
import { constant } from '../../plan/build.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import { exprKey } from '../../plan/walk-expr.ts';
import { atom, commaList, type Layout, type Printed, stringLiteral, Unprintable } from './layout.ts';
import type { Spellings } from './spellings.ts';

export interface Printing {
  readonly catalog: DatabaseCatalog;
  readonly layout: Layout;
  readonly spellings: Spellings;
}

/** What is printed reads back as the same value under any settings. */
const SETTINGS: TextSettings = { timeZone: 'UTC', extraFloatDigits: 1, intervalStyle: 'postgres', transactionTime: 0 };

const DECIMAL = /^-?\d+(\.\d+)?$/;
const NUMBER_KINDS = new Set(['int2', 'int4', 'int8', 'numeric', 'float4', 'float8']);

export function typeText(type: SqlType, catalog: DatabaseCatalog): string {
  if (travelsAsJson(type)) return typeName(type);
  const text = type.kind === 'record' ? undefined : formatType(catalog, typeOid(type), typeModifier(type));
  if (text === undefined) throw new Unprintable();
  return text;
}

/** The literal from which the binder made a constant of another type, or that constant. */
export function asWritten(expr: ExprOf<'constant'>, { numbers }: Spellings): Expr {
  if (expr.value === null || !NUMBER_KINDS.has(expr.type.kind)) return expr;
  const text = codecOf(expr.type).format(expr.value, SETTINGS);
  const literal = numbers.find((it) => it === text) ?? numbers.find((it) => withoutZeros(it) === withoutZeros(text));
  return literal === undefined ? expr : numberLiteral(literal, 0);
}

/** A default as it was before its column padded or rounded it. */
export function beforeFitting(expr: ExprOf<'constant'>, spellings: Spellings): Expr {
  const { type, value } = expr;
  if (type.kind === 'bpchar' && type.length !== undefined && typeof value === 'string') {
    return { ...expr, value: value.replace(/ +$/, '') };
  }
  if (type.kind !== 'numeric') return asWritten(expr, spellings);
  const quoted = spellings.strings.filter((text) => DECIMAL.test(text)).map((text) => parseLiteral(text, NUMERIC, 0));
  const literals = [...spellings.numbers.map((text) => numberLiteral(text, 0)), ...quoted];
  return literals.find((literal) => exprKey(toExactly({ expr: literal, position: 0 }, type)) === exprKey(expr)) ?? expr;
}

function withoutZeros(digits: string): string {
  return /^-?\d+\.\d*$/.test(digits) ? digits.replace(/\.?0*$/, '') : digits;
}

export function printConstant(expr: ExprOf<'constant'>, printing: Printing): Printed {
  const { catalog, layout, spellings } = printing;
  const { value, type } = expr;
  if (type.kind === 'unknown') return atom(value === null ? 'NULL' : stringLiteral(String(value)));
  if (isNested(type)) throw new Unprintable();
  const label = typeText(withoutModifiers(type), catalog);
  if (value === null) return atom(`NULL::${label}`);
  if (typeof value === 'boolean') return atom(String(value));
  const written = asWritten(expr, spellings);
  if (written.kind === 'constant' && written.type.kind !== type.kind)
    return layout.cast(printConstant(written, printing), label);
  const text = codecOf(type).format(value, SETTINGS);
  const list = type.kind === 'array' ? constructedList(value as SqlArray, text, spellings) : null;
  if (list && type.kind === 'array') {
    const elements = list.map((element) => printConstant(constant(element, type.element), printing));
    return atom(list.length > 0 ? `ARRAY[${commaList(elements)}]` : `ARRAY[]::${label}`);
  }
  const isBare = type.kind === 'int4' ? /^\d/.test(text) : type.kind === 'numeric' && /^\d+\./.test(text);
  return atom(isBare ? text : `${stringLiteral(text)}::${label}`);
}

/** The elements of an array that was written as `ARRAY[...]` or as an IN list. */
function constructedList({ dimensions, elements }: SqlArray, text: string, { strings }: Spellings) {
  const squeezed = (literal: string) => literal.replace(/[\s"]/g, '');
  const isList = dimensions.length <= 1 && dimensions.every(({ lower }) => lower === 1);
  return isList && !strings.some((literal) => squeezed(literal) === squeezed(text)) ? elements : null;
}
