/** The text form of arrays, as in `{{1,2},{3,NULL}}` and `[0:1]={"a b",c}`. */
import { SqlError } from '../../errors.ts';
import { SqlState } from '../../sql-state.ts';
import type { SqlArray } from '../../values.ts';
import { isSpace } from '../input.ts';

export const MAX_ARRAY_DIMENSIONS = 6;

export function checkDimensionCount(count: number): void {
  if (count <= MAX_ARRAY_DIMENSIONS) return;
  const message = `number of array dimensions (${count}) exceeds the maximum allowed (${MAX_ARRAY_DIMENSIONS})`;
  throw new SqlError(SqlState.ProgramLimitExceeded, message);
}

export function checkBounds(lower: number, length: number): void {
  if ((lower | 0) === lower && lower + length <= 0x7fff_ffff) return;
  throw new SqlError(SqlState.ProgramLimitExceeded, `array lower bound is too large: ${lower}`);
}

export function formatArray({ dimensions, elements }: SqlArray<string>): string {
  if (elements.length === 0) return '{}';
  let items = elements.map(quoteElement);
  for (const { length } of dimensions.toReversed()) {
    const inner = items;
    items = Array.from(
      { length: inner.length / length },
      (_, row) => `{${inner.slice(row * length, (row + 1) * length).join()}}`,
    );
  }
  if (dimensions.every(({ lower }) => lower === 1)) return items[0];
  return `${dimensions.map(({ lower, length }) => `[${lower}:${lower + length - 1}]`).join('')}=${items[0]}`;
}

function quoteElement(text: string | null): string {
  if (text === null) return 'NULL';
  return /^$|^null$|[{},"\\ \t-\r]/i.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text;
}

export function parseArray(text: string): SqlArray<string> {
  return new ArrayReader(text).read();
}

const BOUNDS = /\[(?:([+-]?\d+):)?([+-]?\d+)\]/y;
const RAGGED = 'Multidimensional arrays must have sub-arrays with matching dimensions.';

class ArrayReader {
  readonly #text: string;
  #position = 0;
  readonly #elements: (string | null)[] = [];
  /** The length found at each depth, which every later list at that depth must have too. */
  readonly #lengths: number[] = [];
  #elementDepth: number | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  read(): SqlArray<string> {
    const declared = this.#bounds();
    if (this.#peek() !== '{') {
      this.#fail(
        declared.length > 0
          ? 'Array contents must start with "{".'
          : 'Array value must start with "{" or dimension information.',
      );
    }
    this.#list(0);
    if (this.#peek() !== undefined) this.#fail('Junk after closing right brace.');
    const lengths = this.#elements.length === 0 ? [] : this.#lengths;
    if (declared.length > 0 && declared.map(({ length }) => length).join() !== lengths.join()) {
      this.#fail('Specified array dimensions do not match array contents.');
    }
    const dimensions = declared.length > 0 ? declared : lengths.map((length) => ({ lower: 1, length }));
    return { dimensions, elements: this.#elements };
  }

  #fail(detail: string): never {
    throw new SqlError(SqlState.InvalidTextRepresentation, `malformed array literal: "${this.#text}"`, { detail });
  }

  #unexpected(found: string | undefined): never {
    if (found === undefined) this.#fail('Unexpected end of input.');
    this.#fail('{},\\'.includes(found) ? `Unexpected "${found}" character.` : 'Unexpected array element.');
  }

  /** The next character that is not white space. */
  #peek(): string | undefined {
    while (isSpace(this.#text.charCodeAt(this.#position))) this.#position++;
    return this.#text[this.#position];
  }

  #bounds(): SqlArray['dimensions'] {
    const dimensions = [];
    while (this.#peek() === '[') {
      checkDimensionCount(dimensions.length + 1);
      BOUNDS.lastIndex = this.#position;
      const match = BOUNDS.exec(this.#text) ?? this.#fail('"[" must introduce explicitly-specified array dimensions.');
      const lower = Number(match[1] ?? 1) + 0;
      const length = Number(match[2]) - lower + 1;
      if (length < 1) throw new SqlError(SqlState.ArraySubscriptError, 'upper bound cannot be less than lower bound');
      checkBounds(lower, length);
      dimensions.push({ lower, length });
      this.#position = BOUNDS.lastIndex;
    }
    if (dimensions.length > 0 && this.#text[this.#position++] !== '=')
      this.#fail('Missing "=" after array dimensions.');
    return dimensions;
  }

  #list(depth: number): void {
    checkDimensionCount(depth + 1);
    this.#position++;
    let length = 0;
    while (this.#peek() !== '}') {
      if (length > 0) {
        if (this.#peek() !== ',') this.#unexpected(this.#peek());
        this.#position++;
      }
      this.#item(depth);
      length++;
    }
    this.#position++;
    this.#lengths[depth] ??= length;
    if (this.#lengths[depth] !== length) this.#fail(RAGGED);
  }

  #item(depth: number): void {
    const first = this.#peek();
    if (first === '{' && depth !== this.#elementDepth) {
      this.#list(depth + 1);
      return;
    }
    if (first === undefined || '{},'.includes(first) || this.#lengths.length > depth + 1) this.#unexpected(first);
    this.#elementDepth = depth;
    this.#elements.push(first === '"' ? this.#quoted() : this.#bare());
  }

  #quoted(): string {
    const start = ++this.#position;
    for (; this.#text[this.#position] !== '"'; this.#position += this.#text[this.#position] === '\\' ? 2 : 1) {
      if (this.#position >= this.#text.length) this.#unexpected(undefined);
    }
    return withoutEscapes(this.#text.slice(start, this.#position++));
  }

  /** White space at its end is dropped, unless it is escaped. */
  #bare(): string | null {
    const start = this.#position;
    let end = start;
    for (let next = this.#text[start]; next !== ',' && next !== '}'; next = this.#text[this.#position]) {
      if (next === undefined || next === '{' || next === '"') this.#unexpected(next);
      this.#position += next === '\\' ? 2 : 1;
      if (!isSpace(next.charCodeAt(0))) end = this.#position;
    }
    const written = this.#text.slice(start, end);
    return /^null$/i.test(written) ? null : withoutEscapes(written);
  }
}

function withoutEscapes(text: string): string {
  return text.replace(/\\(.)/gs, '$1');
}
