import { SqlError } from '../../core/errors.ts';
import type { Dialect } from '../dialect.ts';
import type { NumberSuffix } from './ast.ts';
import { errorNear } from './errors.ts';
import { decodeBackslashes, decodeLakehouseEscapes, decodeUnicodeEscapes } from './escapes.ts';

export const MAX_NAME_LENGTH = 256;

export type TokenKind =
  | 'word'
  /** In double quotes or backticks. */
  | 'quoted'
  | 'string'
  | 'bit-string'
  /** `X'0AFF'`. The value is the digits. */
  | 'binary'
  | 'number'
  | 'parameter'
  | 'operator'
  | 'punctuation'
  | 'end'
  /** Stands where the lexer failed, so that an earlier syntax error is reported first. */
  | 'invalid';

export interface Token {
  readonly kind: TokenKind;
  /** With case folded, and quotes and escapes resolved. */
  readonly value: string;
  /** What the grammar matches: the value of a word, an operator or punctuation, and otherwise empty. */
  readonly key: string;
  /** The letters after a number, as in `42L`. */
  readonly suffix?: NumberSuffix;
  readonly start: number;
  readonly end: number;
}

export interface Tokens {
  /** The last is `end` or `invalid`. */
  readonly tokens: readonly Token[];
  readonly error: SqlError | null;
}

export function tokenize(sql: string, dialect: Dialect): Tokens {
  const lexer = new Lexer(sql, dialect);
  const tokens: Token[] = [];
  try {
    for (;;) {
      const token = lexer.next();
      tokens.push(token);
      if (token.kind === 'end') return { tokens, error: null };
    }
  } catch (error) {
    if (!(error instanceof SqlError)) throw error;
    tokens.push({ kind: 'invalid', value: '', key: '', start: sql.length, end: sql.length });
    return { tokens, error };
  }
}

const WORD = /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const FRACTION_SUFFIXES = ['f', 'd', 'bd'] as const;
const SUFFIXES: readonly NumberSuffix[] = ['y', 's', 'l', ...FRACTION_SUFFIXES];
const PARAMETER = /\$\d+/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;
const OPERATOR = /[~!@#^&|?+\-*/%<>=]+/y;
const LINE_COMMENT = /--[^\n\r]*/y;
const UESCAPE = /\s*uescape\s*'([^'])'/iy;
/** Two strings with a line break between them are one. */
const STRING_CONTINUATION = /[ \t\f]*(?:--[^\n\r]*)?[\n\r](?:[ \t\f\n\r]|--[^\n\r]*[\n\r])*'/y;

function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13 || code === 12;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function startsWord(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code >= 128;
}

/** Only ASCII letters fold, as in PostgreSQL. */
function foldCase(word: string): string {
  const folded = word.toLowerCase();
  if (folded === word || !/[\u0080-\uffff]/.test(word)) return folded;
  return word.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

class Lexer {
  readonly #sql: string;
  readonly #dialect: Dialect;
  #start = 0;
  #at = 0;

  constructor(sql: string, dialect: Dialect) {
    this.#sql = sql;
    this.#dialect = dialect;
  }

  next(): Token {
    this.#skipBlanks();
    const sql = this.#sql;
    const start = this.#at;
    this.#start = start;
    if (start >= sql.length) return this.#literal('end', '');
    const code = sql.charCodeAt(start);
    if (startsWord(code)) return this.#word();
    if (isDigit(code) || (sql[start] === '.' && isDigit(sql.charCodeAt(start + 1)))) return this.#number();
    switch (sql[start]) {
      case "'":
        return this.#literal('string', this.#plainString());
      case '"':
        return this.#doubleQuoted();
      case '`':
        return this.#literal('quoted', foldCase(this.#quotedName('`')));
      case '$':
        return this.#dollar();
      case ':':
        return this.#punctuation(sql[start + 1] === ':' || sql[start + 1] === '=' ? 2 : 1);
      case '.':
        return this.#punctuation(sql[start + 1] === '.' ? 2 : 1);
      case ',':
      case '(':
      case ')':
        return this.#punctuation(1);
      default:
        return this.#operator();
    }
  }

  #literal(kind: TokenKind, value: string): Token {
    return { kind, value, key: '', start: this.#start, end: this.#at };
  }

  #keyed(kind: TokenKind, value: string): Token {
    return { kind, value, key: value, start: this.#start, end: this.#at };
  }

  #error(problem: string, end = this.#sql.length): SqlError {
    return errorNear(problem, this.#sql, this.#start, end);
  }

  /** Consumes and returns what a sticky pattern matches here, which may be nothing. */
  #take(pattern: RegExp): string {
    const from = this.#at;
    pattern.lastIndex = from;
    if (pattern.test(this.#sql)) this.#at = pattern.lastIndex;
    return this.#sql.slice(from, this.#at);
  }

  #skipBlanks(): void {
    const sql = this.#sql;
    while (this.#at < sql.length) {
      if (isSpace(sql.charCodeAt(this.#at))) this.#at++;
      else if (sql[this.#at] === '-' && sql[this.#at + 1] === '-') this.#take(LINE_COMMENT);
      else if (sql[this.#at] === '/' && sql[this.#at + 1] === '*') this.#skipBlockComment();
      else return;
    }
  }

  #skipBlockComment(): void {
    this.#start = this.#at;
    const delimiter = /\/\*|\*\//g;
    delimiter.lastIndex = this.#at;
    let depth = 0;
    do {
      const match = delimiter.exec(this.#sql);
      if (match === null) throw this.#error('unterminated /* comment');
      depth += match[0] === '/*' ? 1 : -1;
    } while (depth > 0);
    this.#at = delimiter.lastIndex;
  }

  #word(): Token {
    const word = foldCase(this.#take(WORD));
    if (word.length === 1 && this.#sql[this.#at] === "'") {
      if (word === 'e') return this.#literal('string', this.#string(decodeBackslashes));
      if (word === 'b') return this.#literal('bit-string', this.#string(null));
      if (word === 'x') return this.#literal('binary', this.#string(null));
      if (word === 'r') return this.#literal('string', this.#string(null));
      if (word === 'n') return this.#keyed('word', 'nchar');
    }
    if (word === 'r' && this.#sql[this.#at] === '"' && this.#dialect.doubleQuotedStrings)
      return this.#literal('string', this.#quotedName('"'));
    if (word === 'u' && /^&['"]/.test(this.#sql.slice(this.#at, this.#at + 2))) return this.#unicodeQuoted();
    return this.#keyed('word', word);
  }

  #unicodeQuoted(): Token {
    const isString = this.#sql[++this.#at] === "'";
    const position = this.#at + 1;
    const body = isString ? this.#string(null) : this.#quotedName('"');
    const marker = this.#take(UESCAPE).at(-2) ?? '\\';
    if (/[\da-f+"\s]/i.test(marker))
      throw errorNear('invalid Unicode escape character', this.#sql, this.#at - 3, this.#at);
    return this.#literal(isString ? 'string' : 'quoted', decodeUnicodeEscapes(body, marker, position));
  }

  #number(): Token {
    const text = this.#take(NUMBER);
    const letters = this.#take(WORD).toLowerCase();
    if (letters === '') return this.#literal('number', text);
    const suffix = (/^\d+$/.test(text) ? SUFFIXES : FRACTION_SUFFIXES).find((known) => known === letters);
    if (!suffix) throw this.#error('trailing junk after numeric literal', this.#at);
    return { ...this.#literal('number', text), suffix };
  }

  #plainString(): string {
    const { backslashEscapes, name } = this.#dialect;
    if (!backslashEscapes) return this.#string(null);
    return this.#string(name === 'lakehouse' ? decodeLakehouseEscapes : decodeBackslashes);
  }

  /** It stays a name for the grammar, and the binder may take it for a string. Text that no name could be is one now. */
  #doubleQuoted(): Token {
    const { doubleQuotedStrings, backslashEscapes } = this.#dialect;
    if (!doubleQuotedStrings) return this.#literal('quoted', this.#quotedName('"'));
    const from = ++this.#at;
    const body = this.#until('"', backslashEscapes, 'unterminated quoted string');
    const value = backslashEscapes ? decodeLakehouseEscapes(body, from, '"') : body.replaceAll('""', '"');
    return this.#literal(value === '' || value.length > MAX_NAME_LENGTH ? 'string' : 'quoted', value);
  }

  #string(decode: typeof decodeBackslashes | null): string {
    let value = '';
    this.#at++;
    do {
      const from = this.#at;
      const body = this.#until("'", decode !== null, 'unterminated quoted string');
      value += decode ? decode(body, from) : body.replaceAll("''", "'");
    } while (this.#take(STRING_CONTINUATION) !== '');
    return value;
  }

  #quotedName(quote: string): string {
    this.#at++;
    return this.#until(quote, false, 'unterminated quoted identifier').replaceAll(quote + quote, quote);
  }

  /** Consumes text and the quote that closes it, and returns the text. */
  #until(quote: string, backslashes: boolean, unterminated: string): string {
    const sql = this.#sql;
    const from = this.#at;
    for (let at = sql.indexOf(quote, from); at >= 0; at = sql.indexOf(quote, at + 1)) {
      if (backslashes && isEscaped(sql, at)) continue;
      if (sql[at + 1] !== quote) {
        this.#at = at + 1;
        return sql.slice(from, at);
      }
      at++;
    }
    throw this.#error(unterminated);
  }

  #dollar(): Token {
    const parameter = this.#take(PARAMETER);
    if (parameter !== '') {
      if (this.#take(WORD) !== '') throw this.#error('trailing junk after parameter', this.#at);
      return this.#literal('parameter', parameter.slice(1));
    }
    const delimiter = this.#take(DOLLAR_QUOTE);
    if (delimiter === '') return this.#punctuation(1);
    const from = this.#at;
    const close = this.#sql.indexOf(delimiter, from);
    if (close < 0) throw this.#error('unterminated dollar-quoted string');
    this.#at = close + delimiter.length;
    return this.#literal('string', this.#sql.slice(from, close));
  }

  #punctuation(length: number): Token {
    this.#at += length;
    return this.#keyed('punctuation', this.#sql.slice(this.#start, this.#at));
  }

  #operator(): Token {
    const run = this.#take(OPERATOR);
    if (run === '') return this.#punctuation(1);
    if (run.length === 1) return this.#keyed('operator', run);
    let name = run.split(/--|\/\*/, 1)[0];
    if (name.length > MAX_OPERATOR_LENGTH) throw this.#error('operator too long', this.#start + name.length);
    // `a<-1` compares with a negative number: only an operator outside the standard may end in a sign.
    if (!/[~!@#^&|?%]/.test(name)) name = name[0] + name.slice(1).replace(/[+-]+$/, '');
    // No operator is spelled like these, so `7%-2` can have only one meaning.
    if (/^(?:[%^&|]|!=)[-+]$/.test(name)) name = name.slice(0, -1);
    this.#at = this.#start + name.length;
    return name === '=>' ? this.#keyed('punctuation', name) : this.#keyed('operator', SYNONYMS.get(name) ?? name);
  }
}

const MAX_OPERATOR_LENGTH = 63;
const SYNONYMS = new Map(Object.entries({ '!=': '<>', '==': '=' }));

function isEscaped(sql: string, at: number): boolean {
  let before = at;
  while (sql[before - 1] === '\\') before--;
  return (at - before) % 2 === 1;
}
