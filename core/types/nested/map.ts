import { SqlError } from '../../errors.ts';
import { SqlState } from '../../sql-state.ts';
import type { MapEntry, Present, SqlMap, Value } from '../../values.ts';
import type { Codec } from '../codec.ts';
import { compareItems, ItemReader, identityOf, writeItem, writeItemKey } from '../containers/items.ts';
import type { MapType, SqlType } from '../sql-type.ts';
import { isOrdered, isScalar, typeName } from '../type-info.ts';

export function mapOf(key: SqlType, value: SqlType): MapType {
  if (isScalar(key) && isOrdered(key) && key.kind !== 'jsonb') return { kind: 'map', key, value };
  throw new SqlError(SqlState.DatatypeMismatch, `the key of a map must be of a primitive type, not ${typeName(key)}`);
}

/** A repeated key keeps its first place and its last value. */
export class MapBuilder {
  readonly entries: MapEntry[] = [];
  readonly #keyCodec: Codec;
  readonly #places = new Map<unknown, number>();

  constructor(keyCodec: Codec) {
    this.#keyCodec = keyCodec;
  }

  set(key: Value, value: Value): void {
    if (key === null) throw new SqlError(SqlState.NullValueNotAllowed, 'the key of a map must not be null');
    const identity = identityOf(key, this.#keyCodec);
    const place = this.#places.get(identity) ?? this.entries.length;
    this.#places.set(identity, place);
    this.entries[place] = [key, value];
  }
}

export function mapFrom(entries: Iterable<readonly Value[]>, keyCodec: Codec): SqlMap {
  const map = new MapBuilder(keyCodec);
  for (const [key, value] of entries) map.set(key, value);
  return map.entries;
}

export type StoredForms<V extends Present> = Pick<Codec<V>, 'encode' | 'decode' | 'compare' | 'writeKey'>;

/** Stored as a count, then each key and value as an item. */
export function mapForms(keyCodec: Codec, valueCodec: Codec): StoredForms<SqlMap> {
  return {
    encode(map, out) {
      out.int32(map.length);
      for (const [key, value] of map) {
        writeItem(key, keyCodec, 'encode', out);
        writeItem(value, valueCodec, 'encode', out);
      }
    },
    decode(bytes, start) {
      const reader = new ItemReader(bytes, start);
      const entries: MapEntry[] = [];
      for (let left = reader.int32(); left > 0; left--) {
        entries.push([reader.decode(keyCodec) as Present, reader.decode(valueCodec)]);
      }
      return entries;
    },
    compare(a, b) {
      for (let at = 0; at < a.length && at < b.length; at++) {
        const order = keyCodec.compare(a[at][0], b[at][0]) || compareItems(a[at][1], b[at][1], valueCodec);
        if (order !== 0) return order;
      }
      return a.length - b.length;
    },
    writeKey(map, out) {
      for (const [key, value] of map) {
        writeItemKey(key, keyCodec, out);
        writeItemKey(value, valueCodec, out);
      }
      out.byte(0);
    },
  };
}
