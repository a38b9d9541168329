import type { SqlArray, SqlMap, Value } from '../../values.ts';
import { castFunction } from '../casts.ts';
import type { TextSettings } from '../codec.ts';
import { type SqlType, sameType } from '../sql-type.ts';

/**
 * Reads a value that was stored under an earlier type of its column. Unlike a cast, it pairs the fields of structs by
 * id: one that was added since is NULL, and names and order do not matter.
 */
export function evolveFunction(stored: SqlType, current: SqlType, settings: TextSettings): (value: Value) => Value {
  if (sameType(stored, current)) return (value) => value;
  if (stored.kind === 'array' && current.kind === 'array') {
    const element = evolveFunction(stored.element, current.element, settings);
    return (value) => value && { ...(value as SqlArray), elements: (value as SqlArray).elements.map(element) };
  }
  if (stored.kind === 'map' && current.kind === 'map') {
    const key = evolveFunction(stored.key, current.key, settings);
    const value = evolveFunction(stored.value, current.value, settings);
    return (map) => map && (map as SqlMap).map((entry) => [key(entry[0]), value(entry[1])]);
  }
  if (stored.kind !== 'struct' || current.kind !== 'struct') return castFunction(stored, current, false, settings);
  const fields = current.fields.map(({ id, type }): ((struct: readonly Value[]) => Value) => {
    const index = stored.fields.findIndex((field) => field.id === id);
    if (index < 0) return () => null;
    const evolve = evolveFunction(stored.fields[index].type, type, settings);
    return (struct) => evolve(struct[index]);
  });
  return (struct) => struct && fields.map((field) => field(struct as readonly Value[]));
}
