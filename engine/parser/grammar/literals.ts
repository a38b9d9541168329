import type { Option } from '../ast.ts';
import type { Cursor } from '../cursor.ts';
import { dottedNames, isLabel, label, unreservedWord } from './names.ts';

const MAX_INT4 = 2 ** 31 - 1;

export function atString(p: Cursor): boolean {
  return p.token.kind === 'string' || p.token.kind === 'quoted';
}

/** Where the grammar wants a string, double quotes make one too. */
export function string(p: Cursor): string {
  if (!atString(p)) throw p.unexpected();
  return p.advance().value;
}

export function wordOrString(p: Cursor): string {
  return atString(p) ? string(p) : unreservedWord(p).name;
}

export function unsignedInteger(p: Cursor): number {
  const { kind, value } = p.token;
  if (kind !== 'number' || p.token.suffix || !/^\d+$/.test(value) || Number(value) > MAX_INT4) throw p.unexpected();
  return Number(p.advance().value);
}

export function integer(p: Cursor): number {
  return p.acceptAny(['+', '-']) === '-' ? 0 - unsignedInteger(p) : unsignedInteger(p);
}

export function atNumber(p: Cursor): boolean {
  return p.token.kind === 'number' || p.at('+') || p.at('-');
}

export function numberText(p: Cursor): string {
  const sign = p.acceptAny(['+', '-']) === '-' ? '-' : '';
  if (p.token.kind !== 'number' || p.token.suffix) throw p.unexpected();
  return sign + p.advance().value;
}

/** The value of a setting or an option, as text. */
export function optionValue(p: Cursor): string {
  return atNumber(p) ? numberText(p) : (p.acceptAny(['true', 'false', 'on']) ?? wordOrString(p));
}

/** `(name [value], ...)`, as EXPLAIN and VACUUM take. */
export function utilityOptions(p: Cursor): Option[] {
  return p.parenthesizedList(() => {
    const { name, position } = label(p);
    const value = p.at(',') || p.at(')') ? null : optionValue(p);
    return { name: name === 'analyse' ? 'analyze' : name, position, value };
  });
}

/** `(name [= value], ...)` */
export function storageParameters(p: Cursor): Option[] {
  return p.parenthesizedList(() => {
    const { position } = p;
    const parts = dottedNames(p, label(p));
    const name = parts.map((part) => part.name).join('.');
    if (!p.accept('=')) return { name, position, value: null };
    return { name, position, value: isLabel(p.token) ? label(p).name : optionValue(p) };
  });
}

export function propertyKey(p: Cursor): Option {
  return { position: p.position, name: string(p), value: null };
}

/** `('key' = value, ...)` */
export function properties(p: Cursor): Option[] {
  return looseList(p, () => {
    const key = propertyKey(p);
    p.expect('=');
    return { ...key, value: optionValue(p) };
  });
}

/** A list in parentheses that may be empty, or end in a comma. */
export function looseList<Item>(p: Cursor, item: () => Item): Item[] {
  const items: Item[] = [];
  p.expect('(');
  while (!p.at(')')) {
    items.push(item());
    if (!p.accept(',')) break;
  }
  p.expect(')');
  return items;
}
