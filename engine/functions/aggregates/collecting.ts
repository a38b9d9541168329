import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { BYTEA, TEXT } from '../../../core/types/sql-type.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import { EMPTY, sameDimensions, stack, subscriptError } from '../arrays/shape.ts';
import type { Family } from '../declaration.ts';
import { internal, nullableAggregate } from '../define.ts';
import { checkArraySize, checkTextLength, contentLength } from '../errors.ts';
import { joinBytes } from '../strings/bytes.ts';

class Elements {
  readonly #elements: Value[] = [];
  #length = 0;

  add(element: Value): void {
    this.#length += contentLength(element);
    checkTextLength(this.#length);
    checkArraySize(this.#elements.push(element));
  }

  result(): SqlArray | null {
    return this.#elements.length === 0 ? null : listOf(this.#elements.slice());
  }
}

class Rows {
  readonly #rows: SqlArray[] = [];
  #length = 0;

  add(row: SqlArray | null): void {
    if (row === null) throw new SqlError(SqlState.NullValueNotAllowed, 'cannot accumulate null arrays');
    if (this.#rows.length === 0 && row.elements.length === 0) throw subscriptError('cannot accumulate empty arrays');
    if (!sameDimensions(row.dimensions, (this.#rows[0] ?? row).dimensions)) {
      throw subscriptError('cannot accumulate arrays of different dimensionality');
    }
    this.#length += contentLength(row);
    checkTextLength(this.#length);
    checkArraySize(this.#rows.push(row) * row.elements.length);
  }

  result(): SqlArray | null {
    return this.#rows.length === 0 ? null : stack(this.#rows);
  }
}

function orEmpty<Item>(state: { add(item: Item): void; result(): SqlArray | null }) {
  return { add: (item: Item) => state.add(item), result: () => state.result() ?? EMPTY };
}

const PIECES_PER_CHUNK = 4096;

/** Each value but the first is preceded by the separator of its own row. */
class Joined<Piece extends { readonly length: number }> {
  readonly #join: (pieces: Piece[]) => Piece;
  readonly #pieces: Piece[] = [];
  /** The leading pieces are chunks, each made of many small ones. */
  #chunks = 0;
  #length = 0;

  constructor(join: (pieces: Piece[]) => Piece) {
    this.#join = join;
  }

  add(value: Piece | null, separator: Piece | null): void {
    if (value === null) return;
    if (separator !== null && this.#pieces.length > 0) this.#push(separator);
    this.#push(value);
  }

  #push(piece: Piece): void {
    this.#length += piece.length;
    checkTextLength(this.#length);
    if (this.#pieces.push(piece) - this.#chunks < PIECES_PER_CHUNK) return;
    this.#chunks = this.#pieces.push(this.#join(this.#pieces.splice(this.#chunks)));
  }

  result(): Piece | null {
    return this.#pieces.length === 0 ? null : this.#join(this.#pieces);
  }
}

const joinStrings = (pieces: string[]) => pieces.join('');

export const collectingAggregates: Family = {
  title: 'Aggregates that collect',
  functions: [
    {
      name: 'array_agg',
      summary: 'Collects the values, NULLs too, into an array. Arrays become the rows of one with another dimension.',
      examples: [{ sql: 'array_agg(n ORDER BY n DESC) FROM generate_series(1, 3) n', result: '{3,2,1}' }],
      overloads: [
        nullableAggregate(['anynonarray'], 'anyarray', () => () => new Elements()),
        nullableAggregate(['anyarray'], 'anyarray', () => () => new Rows()),
      ],
    },
    internal(
      'array_collect',
      '`ARRAY(subquery)`: as `array_agg`, but empty for no rows.',
      nullableAggregate(['anyelement'], 'anyarray', () => () => orEmpty(new Elements())),
      nullableAggregate(['anyarray'], 'anyarray', () => () => orEmpty(new Rows())),
    ),
    {
      name: 'string_agg',
      summary: 'Joins the values with a separator.',
      examples: [{ sql: "string_agg(n::text, '+' ORDER BY n) FROM generate_series(1, 3) n", result: '1+2+3' }],
      overloads: [
        nullableAggregate([TEXT, TEXT], TEXT, () => () => new Joined(joinStrings)),
        nullableAggregate([BYTEA, BYTEA], BYTEA, () => () => new Joined<Uint8Array>(joinBytes)),
      ],
    },
  ],
};
