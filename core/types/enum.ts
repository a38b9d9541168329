import { assert, SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import type { Codec } from './codec.ts';
import { readUtf8 } from './input.ts';
import { writeIntegerKey } from './keys.ts';
import { INT4_FORMS } from './scalars/integer.ts';
import type { EnumType } from './sql-type.ts';
import { typeName } from './type-info.ts';

/** A key is the label's place in the order, so stored keys must be rebuilt when a label is added before others. */
export function enumCodec(type: EnumType): Codec<number> {
  const ids = new Map(type.labels.map(({ id, label }) => [label, id]));
  const places = new Map(type.labels.map(({ id }, place) => [id, place]));

  function parse(label: string): number {
    const id = ids.get(label);
    if (id !== undefined) return id;
    throw new SqlError(
      SqlState.InvalidTextRepresentation,
      `invalid input value for enum ${typeName(type)}: "${label}"`,
    );
  }

  function placeOf(id: number): number {
    const place = places.get(id);
    assert(place !== undefined, 'an enum value is newer than the type it is read with');
    return place;
  }

  const format = (id: number) => type.labels[placeOf(id)].label;
  return {
    ...INT4_FORMS,
    parse,
    format,
    receive: (bytes) => parse(readUtf8(bytes)),
    send: (id, out) => out.text(format(id)),
    compare: (a, b) => placeOf(a) - placeOf(b),
    writeKey: (id, out) => writeIntegerKey(placeOf(id), out),
  };
}
