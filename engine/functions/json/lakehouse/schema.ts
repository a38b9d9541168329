/** Works out a type that `from_json` can read a document as. */
import { type JsonCursor, readJson, startsNumber, Unit } from '../../../../core/json/cursor.ts';
import { compareText } from '../../../../core/types/scalars/text.ts';
import { fieldName } from '../../../../core/types/type-info.ts';
import { isJsonInteger } from './documents.ts';

/** `null` fits any shape. An array is the shape of its elements, and an object those of its members. */
type Shape = 'null' | 'boolean' | 'bigint' | 'double' | 'string' | { element: Shape } | Map<string, Shape>;

export function schemaOf(text: string): string | null {
  return readJson(text, (cursor) => schemaText(widened('null', cursor))) ?? null;
}

/** The shape that fits both `known` and the next value. Whatever it is, a value can be read as a string. */
function widened(known: Shape, cursor: JsonCursor): Shape {
  const unit = cursor.peek();
  if (unit === Unit.OpenArray && (known === 'null' || (typeof known === 'object' && 'element' in known))) {
    let element = known === 'null' ? known : known.element;
    for (let more = cursor.enter(Unit.CloseArray); more; more = cursor.more(Unit.CloseArray)) {
      element = widened(element, cursor);
    }
    return { element };
  }
  if (unit === Unit.OpenObject && (known === 'null' || known instanceof Map)) {
    const members = known === 'null' ? new Map<string, Shape>() : known;
    for (let more = cursor.enter(Unit.CloseObject); more; more = cursor.more(Unit.CloseObject)) {
      cursor.skipKey();
      const key = cursor.content() ?? '\ufffd';
      members.set(key, widened(members.get(key) ?? 'null', cursor));
    }
    return members;
  }
  const found = scalarShape(unit, cursor.value());
  if (found === 'null') return known;
  if (known === 'null' || known === found) return found;
  return [known, found].every((shape) => shape === 'bigint' || shape === 'double') ? 'double' : 'string';
}

function scalarShape(unit: number, token: string): Shape {
  if (startsNumber(unit)) return isJsonInteger(token) ? 'bigint' : 'double';
  if (unit === Unit.LowerN) return 'null';
  return unit === Unit.LowerT || unit === Unit.LowerF ? 'boolean' : 'string';
}

function schemaText(shape: Shape): string {
  if (typeof shape === 'string') return shape === 'null' ? 'string' : shape;
  if (!(shape instanceof Map)) return `array<${schemaText(shape.element)}>`;
  if (shape.size === 0) return 'map<string,string>';
  const members = [...shape].sort(([a], [b]) => compareText(a, b));
  return `struct<${members.map(([key, member]) => `${fieldName(key, '`')}:${schemaText(member)}`).join()}>`;
}
