/** The fields of a struct. Their names keep the case they were given, and are found in any case. */
import { SqlError } from '../../errors.ts';
import type { JsonCursor } from '../../json/cursor.ts';
import { SqlState } from '../../sql-state.ts';
import type { StructField, StructType } from '../sql-type.ts';

/** A new struct type, with its fields numbered from 1. */
export function structOf(fields: readonly Omit<StructField, 'id'>[]): StructType {
  checkFieldNames(fields);
  return {
    kind: 'struct',
    fields: fields.map((field, index) => ({ ...field, id: index + 1 })),
    nextId: fields.length + 1,
  };
}

export function checkFieldNames(fields: readonly { readonly name: string }[]): void {
  const seen = new Map<string, string>();
  for (const { name } of fields) {
    const earlier = seen.get(name.toLowerCase());
    if (earlier !== undefined) {
      const hint = 'Field names ignore case. Read JSON keys that differ only in case with parse_json.';
      throw new SqlError(SqlState.DuplicateColumn, `field "${name}" specified more than once`, {
        hint: earlier === name ? undefined : hint,
      });
    }
    seen.set(name.toLowerCase(), name);
  }
}

/** The index of a field, or -1. */
export function findField({ fields }: StructType, name: string): number {
  const folded = name.toLowerCase();
  return fields.findIndex((field) => field.name.toLowerCase() === folded);
}

const LAST_ASCII = 0x7f;

/** Finds the field for the key of a JSON member. Most keys are told apart where they lie, with no string made. */
export class FieldMatcher {
  /** Whether the last key that was found had the very case of its field. */
  exact = false;
  readonly #names: readonly string[];
  readonly #byFoldedName: ReadonlyMap<string, number>;
  /** By the length of a name, a bit for the first letter of each, in either case. */
  readonly #initials: Int32Array;

  constructor({ fields }: StructType) {
    this.#names = fields.map(({ name }) => name);
    this.#byFoldedName = new Map(this.#names.map((name, index) => [name.toLowerCase(), index]));
    this.#initials = new Int32Array(this.#names.reduce((most, name) => Math.max(most, name.length), 0) + 1);
    for (const name of this.#names) {
      const initial = name.charCodeAt(0);
      this.#initials[name.length] |= initial > LAST_ASCII ? -1 : 1 << (initial & 31);
    }
  }

  /** The index of the field for the key that `cursor` has just passed, or -1. */
  find(cursor: JsonCursor): number {
    const length = cursor.plainLength;
    if (length >= this.#initials.length) return -1;
    if (length > 0 && (this.#initials[length] & (1 << (cursor.plainUnit(0) & 31))) === 0) return -1;
    const key = cursor.content();
    if (key === null) return -1;
    const index = this.#byFoldedName.get(key) ?? this.#byFoldedName.get(key.toLowerCase()) ?? -1;
    this.exact = index >= 0 && this.#names[index] === key;
    return index;
  }
}
