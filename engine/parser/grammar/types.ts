import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { VECTOR_ELEMENTS } from '../../../core/types/scalars/vector.ts';
import type { IntervalField, TypeMember, TypeName } from '../ast.ts';
import type { Cursor } from '../cursor.ts';
import { integer, string, unsignedInteger } from './literals.ts';
import { builtinName, dottedNames, isTypeOrFunctionName, label, qualify } from './names.ts';

const PLAIN_TYPES = new Map([
  ['int', 'int4'],
  ['integer', 'int4'],
  ['smallint', 'int2'],
  ['bigint', 'int8'],
  ['real', 'float4'],
  ['boolean', 'bool'],
]);

/** Where a range of interval fields may end, by where it starts. */
const INTERVAL_RANGES: Record<IntervalField, readonly IntervalField[]> = {
  year: ['month'],
  month: [],
  day: ['hour', 'minute', 'second'],
  hour: ['minute', 'second'],
  minute: ['second'],
  second: [],
};

export function builtinType(name: string, position: number, modifiers: readonly number[] = []): TypeName {
  return { ...builtinName(name, position), modifiers, isArray: false };
}

export function typeName(p: Cursor): TypeName {
  const type = nestedType(p) ?? keywordType(p, [1]) ?? namedType(p);
  return arrayBounds(p) ? { ...type, isArray: true } : type;
}

/** Functions of types recurse over them, and each value nests as deeply. */
const NESTED_TYPE_COST = 16;

function nestedType(p: Cursor): TypeName | null {
  const { key, start: position } = p.token;
  if (!p.acceptAny(['array <', 'map <', 'struct <'])) {
    return p.accept('array') ? { ...builtinType('array', position), members: [] } : null;
  }
  const members = p.nested(() => {
    p.deepen(NESTED_TYPE_COST);
    if (key === 'struct') return p.list(structField);
    const first = { name: '', type: memberType(p) };
    if (key === 'array') return [first];
    p.expect(',');
    return [first, { name: '', type: memberType(p) }];
  });
  p.expectPrefix('>');
  return { ...builtinType(key, position), members };
}

/** Inside angle brackets, FLOAT has four bytes in both dialects. */
export function memberType(p: Cursor): TypeName {
  if (!p.at('float') || p.at('(', 1)) return typeName(p);
  return { ...builtinType('float4', p.advance().start), isArray: arrayBounds(p) };
}

function structField(p: Cursor): TypeMember {
  const { position } = label(p);
  const written = p.textFrom(position);
  const name = /^["`]/.test(written) ? written.slice(1, -1).replaceAll(written[0].repeat(2), written[0]) : written;
  p.accept(':');
  return { name, type: memberType(p), comment: p.accept('comment') ? string(p) : undefined };
}

/** PostgreSQL keeps neither the bounds nor the number of dimensions. */
function arrayBounds(p: Cursor): boolean {
  let isArray = p.accept('array');
  while (p.accept('[')) {
    if (!p.at(']')) unsignedInteger(p);
    p.expect(']');
    isArray = true;
  }
  return isArray;
}

function namedType(p: Cursor): TypeName {
  if (!isTypeOrFunctionName(p.token)) throw p.unexpected();
  const name = qualify(dottedNames(p, label(p)));
  const modifiers = name.name === 'vector' && p.at('(') ? p.parenthesized(vectorModifiers) : typeModifiers(p);
  return { ...name, modifiers, isArray: false };
}

function vectorModifiers(p: Cursor): number[] {
  const element = VECTOR_ELEMENTS.findIndex((name) => p.accept(`${name} ,`));
  return element > 0 ? [integer(p), element] : [integer(p)];
}

function typeModifiers(p: Cursor): number[] {
  return p.at('(') ? p.parenthesizedList(integer) : [];
}

function precision(p: Cursor): number[] {
  return p.at('(') ? [p.parenthesized(unsignedInteger)] : [];
}

/** A type that the standard spells with keywords. `defaultLength` is that of a bare CHAR, which a literal lacks. */
export function keywordType(p: Cursor, defaultLength: readonly number[]): TypeName | null {
  const { key, start: position } = p.token;
  const plain = PLAIN_TYPES.get(key);
  if (plain !== undefined) return builtinType(plain, p.advance().start);
  if (p.accept('double precision')) return builtinType('float8', position);
  if (p.accept('float')) return { hasTwoMeanings: !p.at('('), ...builtinType(floatName(p), position) };
  if (p.acceptAny(['numeric', 'decimal', 'dec']))
    return { hasTwoMeanings: !p.at('('), ...builtinType('numeric', position, typeModifiers(p)) };
  if (p.accept('varchar')) return builtinType('varchar', position, precision(p));
  if (p.accept('bit')) return builtinType(p.accept('varying') ? 'varbit' : 'bit', position, typeModifiers(p));
  if (p.acceptAny(['character', 'char', 'nchar', 'national character', 'national char'])) {
    if (p.accept('varying')) return builtinType('varchar', position, precision(p));
    return { ...builtinType('bpchar', position, p.at('(') ? precision(p) : defaultLength), hasTwoMeanings: true };
  }
  if (p.acceptAny(['time', 'timestamp'])) {
    const modifiers = precision(p);
    const zoned = p.at('with time');
    const isBare = !zoned && !p.at('without');
    if (!isBare) p.expect(`${p.token.key} time zone`);
    return {
      ...builtinType(zoned ? `${key}tz` : key, position, modifiers),
      hasTwoMeanings: isBare && key === 'timestamp',
    };
  }
  if (!p.accept('interval')) return null;
  return p.at('(') ? builtinType('interval', position, precision(p)) : intervalType(p, position);
}

function floatName(p: Cursor): string {
  const position = p.peek().start;
  const [bits = 53] = precision(p);
  if (bits >= 1 && bits <= 53) return bits <= 24 ? 'float4' : 'float8';
  const bound = bits < 1 ? 'at least 1 bit' : 'less than 54 bits';
  throw new SqlError(SqlState.InvalidParameterValue, `precision for type float must be ${bound}`, { position });
}

/** The type `interval`, with the fields that follow here, if any do. */
export function intervalType(p: Cursor, position: number): TypeName {
  const from = p.acceptAny(['year', 'month', 'day', 'hour', 'minute', 'second']);
  if (from === null) return builtinType('interval', position);
  const ends = INTERVAL_RANGES[from];
  const to = ends.length > 0 && p.accept('to') ? p.expectAny(ends) : from;
  return { ...builtinType('interval', position, to === 'second' ? precision(p) : []), intervalFields: { from, to } };
}
