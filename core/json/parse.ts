/** Checks JSON text and builds trees from it. `JSON.parse` would round the numbers, and has no limit on depth. */
import { SqlError } from '../errors.ts';
import { parseDecimal } from '../numeric/decimal-text.ts';
import { SqlState } from '../sql-state.ts';
import { checkDepth, type Json, type JsonObject } from './tree.ts';

/** `jsonb` writes numbers out in full, so a few exponents could otherwise ask for gigabytes. */
const MAX_EXPANDED_DIGITS = 2 ** 22;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE]([+-]?\d+))?(?![\w\u0080-\uffff])(?!\.)/y;
const WORD = /-?(?:\d+\.)?[\w\u0080-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const LITERALS = new Map(Object.entries({ true: true, false: false, null: null }));

function invalidJson(detail: string): SqlError {
  return new SqlError(SqlState.InvalidTextRepresentation, 'invalid input syntax for type json', { detail });
}

export function checkJson(text: string): string {
  new JsonReader(text, false).read();
  return text;
}

/** Of members with the same key, the last is kept. */
export function parseJson(text: string): Json {
  return new JsonReader(text, true).read();
}

/** The text of a well-formed string token. Refuses the escapes that stand for no character of ours. */
export function unquoteJson(token: string): string {
  if (!token.includes('\\')) return token.slice(1, -1);
  const text: string = JSON.parse(token);
  if (text.includes('\0')) {
    throw new SqlError(SqlState.UntranslatableCharacter, 'unsupported Unicode escape sequence', {
      detail: '\\u0000 cannot be converted to text.',
    });
  }
  if (/\p{Surrogate}/u.test(text)) throw invalidJson('Unicode low surrogate must follow a high surrogate.');
  return text;
}

class JsonReader {
  readonly #text: string;
  /** When false, the text is only checked, and strings and numbers are left unread. */
  readonly #builds: boolean;
  #position = 0;
  #expandedDigits = 0;

  constructor(text: string, builds: boolean) {
    this.#text = text;
    this.#builds = builds;
  }

  read(): Json {
    const json = this.#value(0);
    if (this.#peek() !== undefined) this.#expected('end of input');
    return json;
  }

  #peek(): string | undefined {
    for (; ; this.#position++) {
      const next = this.#text[this.#position];
      if (next !== ' ' && next !== '\n' && next !== '\t' && next !== '\r') return next;
    }
  }

  #take(punctuation: string): boolean {
    if (this.#peek() !== punctuation) return false;
    this.#position++;
    return true;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    return pattern.exec(this.#text);
  }

  #expected(what: string): never {
    const next = this.#peek();
    if (next === undefined) throw invalidJson('The input string ended unexpectedly.');
    const token = next === '"' ? this.#stringToken() : this.#match(NUMBER)?.[0] || this.#match(WORD)?.[0] || next;
    const valid = '{}[],:"'.includes(next) || LITERALS.has(token) || this.#match(NUMBER) !== null;
    throw invalidJson(valid ? `Expected ${what}, but found "${token}".` : `Token "${token}" is invalid.`);
  }

  #value(depth: number): Json {
    const next = this.#peek();
    if (next === '"') return this.#string();
    if (next !== '{' && next !== '[') return this.#scalar();
    checkDepth(depth);
    this.#position++;
    return next === '{' ? this.#object(depth + 1) : this.#array(depth + 1);
  }

  #array(depth: number): Json[] {
    const elements: Json[] = [];
    if (this.#take(']')) return elements;
    do {
      const element = this.#value(depth);
      if (this.#builds) elements.push(element);
    } while (this.#take(','));
    return this.#take(']') ? elements : this.#expected('"," or "]"');
  }

  #object(depth: number): JsonObject {
    const members: JsonObject = new Map();
    if (this.#take('}')) return members;
    if (this.#peek() !== '"') this.#expected('string or "}"');
    do {
      const key = this.#peek() === '"' ? this.#string() : this.#expected('string');
      const value = this.#take(':') ? this.#value(depth) : this.#expected('":"');
      if (this.#builds) members.set(key, value);
    } while (this.#take(','));
    return this.#take('}') ? members : this.#expected('"," or "}"');
  }

  #scalar(): Json {
    const number = this.#match(NUMBER);
    const token = number?.[0] ?? this.#match(WORD)?.[0] ?? '';
    const literal = number === null ? LITERALS.get(token) : null;
    if (literal === undefined) this.#expected('JSON value');
    this.#position += token.length;
    if (number === null || !this.#builds) return literal;
    const value = parseDecimal(token);
    this.#expandedDigits += Math.max(Math.abs(Number(number[1] ?? 0)) - 400, 0);
    if (this.#expandedDigits > MAX_EXPANDED_DIGITS) {
      throw new SqlError(SqlState.ProgramLimitExceeded, 'numbers in jsonb value are too long when written in full');
    }
    return value;
  }

  #string(): string {
    const token = this.#stringToken();
    return this.#builds ? unquoteJson(token) : token;
  }

  #stringToken(): string {
    const text = this.#text;
    const start = this.#position++;
    for (let unit = text.charCodeAt(this.#position); unit !== 0x22; unit = text.charCodeAt(this.#position)) {
      if (unit === 0x5c) this.#escape(start);
      else if (unit >= 0x20) this.#position++;
      else if (Number.isNaN(unit)) throw invalidJson(`Token "${text.slice(start)}" is invalid.`);
      else throw invalidJson(`Character with value 0x${unit.toString(16).padStart(2, '0')} must be escaped.`);
    }
    return text.slice(start, ++this.#position);
  }

  #escape(tokenStart: number): void {
    if (this.#match(ESCAPE) !== null) {
      this.#position = ESCAPE.lastIndex;
      return;
    }
    const letter = this.#text[this.#position + 1];
    if (letter === undefined) throw invalidJson(`Token "${this.#text.slice(tokenStart)}" is invalid.`);
    throw invalidJson(
      letter === 'u'
        ? '"\\u" must be followed by four hexadecimal digits.'
        : `Escape sequence "\\${letter}" is invalid.`,
    );
  }
}
