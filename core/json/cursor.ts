/**
 * Moves over JSON text of unknown quality, checking all of it and building only what is asked for. It has no words
 * for what is wrong with bad text, which keeps that case as cheap as any other. parse.ts has PostgreSQL's.
 */
import { SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import { checkDepth } from './tree.ts';

const MAX_JSON_BYTES = 16 * 2 ** 20;

export const Unit = {
  Space: 0x20,
  Quote: 0x22,
  Plus: 0x2b,
  Comma: 0x2c,
  Minus: 0x2d,
  Point: 0x2e,
  Zero: 0x30,
  Nine: 0x39,
  Colon: 0x3a,
  OpenArray: 0x5b,
  Backslash: 0x5c,
  CloseArray: 0x5d,
  LowerE: 0x65,
  LowerF: 0x66,
  LowerN: 0x6e,
  LowerT: 0x74,
  OpenObject: 0x7b,
  CloseObject: 0x7d,
} as const;

const LOWER_CASE_BIT = 0x20;
const END = -1;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
/** Made once, so that bad text costs no stack trace. */
const MALFORMED = new Error('malformed JSON');

export function startsNumber(unit: number): boolean {
  return unit === Unit.Minus || (unit >= Unit.Zero && unit <= Unit.Nine);
}

function checkSize(text: string): void {
  if (text.length * 3 <= MAX_JSON_BYTES || Buffer.byteLength(text) <= MAX_JSON_BYTES) return;
  throw new SqlError(SqlState.ProgramLimitExceeded, 'JSON text is larger than 16 MB');
}

/** What `read` makes of the one value in `text`, or undefined when the text is not JSON. */
export function readJson<Result>(text: string, read: (cursor: JsonCursor) => Result): Result | undefined {
  checkSize(text);
  return readJsonOfAnySize(text, read);
}

export function readJsonOfAnySize<Result>(text: string, read: (cursor: JsonCursor) => Result): Result | undefined {
  const cursor = new JsonCursor(text);
  try {
    const result = read(cursor);
    return cursor.peek() === END ? result : undefined;
  } catch (error) {
    if (error === MALFORMED) return undefined;
    throw error;
  }
}

/** Valid JSON without the white space between its tokens. */
export function compactJson(json: string): string {
  let compact = '';
  let start = 0;
  let quoted = false;
  for (let at = 0; at < json.length; at++) {
    const unit = json.charCodeAt(at);
    if (unit === Unit.Quote) quoted = !quoted;
    else if (unit === Unit.Backslash) at++;
    else if (unit <= Unit.Space && !quoted) {
      compact += json.slice(start, at);
      start = at + 1;
    }
  }
  return compact + json.slice(start);
}

export class JsonCursor {
  readonly text: string;
  position = 0;
  /** The last string that was passed lies between these, quotes aside. */
  #stringStart = 0;
  #stringEnd = 0;
  #escaped = false;
  #depth = 0;

  constructor(text: string) {
    this.text = text;
  }

  /** Passes white space, and gives the first unit of the next token. */
  peek(): number {
    const { text } = this;
    let at = this.position;
    for (; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit > Unit.Space) {
        this.position = at;
        return unit;
      }
      if (unit !== Unit.Space && unit !== 0x0a && unit !== 0x09 && unit !== 0x0d) throw MALFORMED;
    }
    this.position = at;
    return END;
  }

  /** Passes the bracket that `peek` found, and tells whether the container has an item. If not, it passes it all. */
  enter(closer: number): boolean {
    checkDepth(this.#depth);
    this.position++;
    if (this.peek() === closer) {
      this.position++;
      return false;
    }
    this.#depth++;
    return true;
  }

  /** After an item: passes the comma before the next one, or else the end of the container. */
  more(closer: number): boolean {
    const unit = this.peek();
    this.position++;
    if (unit === Unit.Comma) return true;
    if (unit !== closer) throw MALFORMED;
    this.#depth--;
    return false;
  }

  /** Passes a member's key and its colon. */
  skipKey(): void {
    if (this.peek() !== Unit.Quote) throw MALFORMED;
    this.#skipString();
    if (this.peek() !== Unit.Colon) throw MALFORMED;
    this.position++;
  }

  /** The length of the key or string just passed, or -1 when it has escapes. */
  get plainLength(): number {
    return this.#escaped ? -1 : this.#stringEnd - this.#stringStart;
  }

  /** A unit of the key or string just passed, which must have no escapes. */
  plainUnit(index: number): number {
    return this.text.charCodeAt(this.#stringStart + index);
  }

  /** Whether the key or string just passed is `expected`. */
  passed(expected: string): boolean {
    if (this.#escaped) return this.rawContent() === expected;
    return this.plainLength === expected.length && this.text.startsWith(expected, this.#stringStart);
  }

  /** The key or string just passed, which may hold what no SQL text can. */
  rawContent(): string {
    if (!this.#escaped) return this.text.slice(this.#stringStart, this.#stringEnd);
    return JSON.parse(this.text.slice(this.#stringStart - 1, this.#stringEnd + 1));
  }

  /** The key or string just passed. Null when an escape stands for NUL or half a character, which no text may hold. */
  content(): string | null {
    const content = this.rawContent();
    return this.#escaped && (content.includes('\0') || /\p{Surrogate}/u.test(content)) ? null : content;
  }

  /** Passes a value, and gives its text. */
  value(): string {
    this.peek();
    const start = this.position;
    this.skipValue();
    return this.text.slice(start, this.position);
  }

  skipValue(): void {
    switch (this.peek()) {
      case Unit.Quote:
        this.#skipString();
        break;
      case Unit.OpenObject:
        for (let more = this.enter(Unit.CloseObject); more; more = this.more(Unit.CloseObject)) {
          this.skipKey();
          this.skipValue();
        }
        break;
      case Unit.OpenArray:
        for (let more = this.enter(Unit.CloseArray); more; more = this.more(Unit.CloseArray)) this.skipValue();
        break;
      case Unit.LowerT:
        this.#skipWord('true');
        break;
      case Unit.LowerF:
        this.#skipWord('false');
        break;
      case Unit.LowerN:
        this.#skipWord('null');
        break;
      default:
        this.#skipNumber();
    }
  }

  #skipWord(word: string): void {
    if (!this.text.startsWith(word, this.position)) throw MALFORMED;
    this.position += word.length;
  }

  #skipString(): void {
    const { text } = this;
    let at = this.position + 1;
    this.#stringStart = at;
    this.#escaped = false;
    for (; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === Unit.Quote) {
        this.#stringEnd = at;
        this.position = at + 1;
        return;
      }
      if (unit === Unit.Backslash) at = this.#escapeEnd(at) - 1;
      else if (unit < Unit.Space) break;
    }
    throw MALFORMED;
  }

  #escapeEnd(start: number): number {
    ESCAPE.lastIndex = start;
    if (!ESCAPE.test(this.text)) throw MALFORMED;
    this.#escaped = true;
    return ESCAPE.lastIndex;
  }

  #skipNumber(): void {
    let at = this.position;
    if (this.#unitAt(at) === Unit.Minus) at++;
    at = this.#unitAt(at) === Unit.Zero ? at + 1 : this.#digitsEnd(at);
    if (this.#unitAt(at) === Unit.Point) at = this.#digitsEnd(at + 1);
    if ((this.#unitAt(at) | LOWER_CASE_BIT) === Unit.LowerE) {
      const sign = this.#unitAt(++at);
      at = this.#digitsEnd(sign === Unit.Plus || sign === Unit.Minus ? at + 1 : at);
    }
    this.position = at;
  }

  #digitsEnd(start: number): number {
    let at = start;
    for (let unit = this.#unitAt(at); unit >= Unit.Zero && unit <= Unit.Nine; unit = this.#unitAt(at)) at++;
    if (at === start) throw MALFORMED;
    return at;
  }

  /** One read past the end would make the compiler give up on integers here. */
  #unitAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : END;
  }
}
