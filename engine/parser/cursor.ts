import { notSupported, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Dialect } from '../dialect.ts';
import { errorNear } from './errors.ts';
import { LAKEHOUSE_WORDS, type LeftOut } from './left-out.ts';
import { type Token, tokenize } from './lexer.ts';

/**
 * Every later stage recurses over the tree, so its depth is bounded here. A link in a chain such as `a + b + c` costs
 * one unit, and real nesting costs more, as it takes more stack.
 */
const MAX_DEPTH = 2000;
const NESTING_COST = 4;

/** A place in the tokens of a text. A `phrase` is the keys of consecutive tokens, with spaces between them. */
export class Cursor {
  readonly #sql: string;
  readonly #tokens: readonly Token[];
  readonly #lexerError: SqlError | null;
  #closers: Int32Array | undefined;
  #index = 0;
  #depth = 0;
  token: Token;

  constructor(sql: string, dialect: Dialect) {
    const { tokens, error } = tokenize(sql, dialect);
    this.#sql = sql;
    this.#tokens = tokens;
    this.#lexerError = error;
    this.token = tokens[0];
  }

  get position(): number {
    return this.token.start;
  }

  /** Where the last consumed token ends. */
  get consumedTo(): number {
    return this.peek(-1).end;
  }

  /** The text from `start` to the end of the last consumed token. */
  textFrom(start: number): string {
    return this.#sql.slice(start, this.consumedTo);
  }

  peek(ahead = 1): Token {
    return this.#tokens[Math.max(0, Math.min(this.#index + ahead, this.#tokens.length - 1))];
  }

  /** How far ahead the token is that follows the parenthesised group opening at `ahead`. */
  afterGroup(ahead: number): number {
    this.#closers ??= matchParentheses(this.#tokens);
    return this.#closers[this.#index + ahead] + 1 - this.#index;
  }

  /** Whether a token of the parenthesised group that opens here starts with `symbol`. */
  groupHas(symbol: string): boolean {
    return this.#tokens.slice(this.#index, this.#index + this.afterGroup(0)).some(({ key }) => key.startsWith(symbol));
  }

  advance(): Token {
    const { token } = this;
    if (this.#index + 1 < this.#tokens.length) this.token = this.#tokens[++this.#index];
    return token;
  }

  atStatementEnd(): boolean {
    return this.token.kind === 'end' || this.token.key === ';';
  }

  at(phrase: string, ahead = 0): boolean {
    const { key } = ahead === 0 ? this.token : this.peek(ahead);
    if (phrase.length <= key.length) return phrase === key;
    return phrase[key.length] === ' ' && phrase.startsWith(key) && this.at(phrase.slice(key.length + 1), ahead + 1);
  }

  /** Consumes `phrase` if all of it is here. */
  accept(phrase: string): boolean {
    if (!this.at(phrase)) return false;
    this.expect(phrase);
    return true;
  }

  /** Like `accept`, for a phrase whose first word can start nothing else: the rest must then follow. */
  opens(phrase: string): boolean {
    const { key } = this.token;
    if (phrase[key.length] !== ' ' || !phrase.startsWith(key)) return false;
    this.expect(phrase);
    return true;
  }

  expect(phrase: string): void {
    if (this.token.key === phrase) {
      this.advance();
      return;
    }
    for (const key of phrase.split(' ')) {
      if (this.token.key !== key) throw this.unexpected();
      this.advance();
    }
  }

  /** Consumes an operator that the lexer may have joined to the next: the `>` of `>>` or `>=`, the `->` of `->~`. */
  expectPrefix(symbol: string): void {
    const { kind, key, start, end } = this.token;
    if (kind !== 'operator' || !key.startsWith(symbol)) throw this.unexpected();
    const rest = key.slice(symbol.length);
    if (rest === '') this.advance();
    else this.token = { kind, key: rest, value: rest, start: start + symbol.length, end };
  }

  /** Consumes the first of `phrases` that is here. */
  acceptAny<const Phrase extends string>(phrases: readonly Phrase[]): Phrase | null {
    return phrases.find((phrase) => this.accept(phrase)) ?? null;
  }

  expectAny<const Phrase extends string>(phrases: readonly Phrase[]): Phrase {
    const found = this.acceptAny(phrases);
    if (found !== null) return found;
    // The error belongs at the first word that fits none of them.
    const begun = phrases.map((phrase) => phrase.split(' ').findIndex((key, ahead) => this.peek(ahead).key !== key));
    throw this.unexpected(Math.max(...begun));
  }

  /** One item or more, with commas between them. */
  list<Item>(item: (parser: this) => Item): Item[] {
    const items = [item(this)];
    while (this.accept(',')) items.push(item(this));
    return items;
  }

  parenthesized<Inner>(inner: (parser: this) => Inner): Inner {
    this.expect('(');
    const result = inner(this);
    this.expect(')');
    return result;
  }

  parenthesizedList<Item>(item: (parser: this) => Item): Item[] {
    this.expect('(');
    const items = this.list(item);
    this.expect(')');
    return items;
  }

  /** Runs a rule that may recur. */
  nested<Result>(rule: (parser: this) => Result): Result {
    const depth = this.#depth;
    this.deepen(NESTING_COST);
    const result = rule(this);
    this.#depth = depth;
    return result;
  }

  /** Counts a level of the tree that is built by a loop, until the enclosing `nested` ends. */
  deepen(cost = 1): void {
    this.#depth += cost;
    if (this.#depth <= MAX_DEPTH) return;
    throw new SqlError(SqlState.StatementTooComplex, 'statement is too deeply nested', {
      position: this.position,
      hint: 'Split the statement, or use a list (IN, VALUES) in place of a long chain.',
    });
  }

  /** Fails with 0A000 if one of `forms` starts here. The message names it after `prefix`. */
  refuse(forms: LeftOut, prefix = ''): void {
    const error = this.#leftOut(forms, 0, prefix);
    if (error !== null) throw error;
  }

  unsupported(feature: string, hint?: string): SqlError {
    return notSupported(feature, { position: this.position, hint });
  }

  /** The error for a token that no rule takes. */
  unexpected(ahead = 0): SqlError {
    const token = this.peek(ahead);
    if (token.kind === 'invalid' && this.#lexerError !== null) return this.#lexerError;
    return (
      this.#leftOut(LAKEHOUSE_WORDS, ahead) ??
      this.#leftOut(LAKEHOUSE_WORDS, ahead - 1) ??
      this.errorAt(token, 'syntax error')
    );
  }

  errorAt(token: Token, problem: string): SqlError {
    return errorNear(problem, this.#sql, token.start, token.end);
  }

  #leftOut(forms: LeftOut, ahead: number, prefix = ''): SqlError | null {
    const form = forms.find(([phrase]) => this.at(phrase, ahead));
    if (form === undefined) return null;
    const [phrase, hint] = form;
    return notSupported(prefix + phrase.toUpperCase(), { position: this.peek(ahead).start, hint });
  }
}

/** For each opening parenthesis, the index of the token that closes it, or of the last token. */
function matchParentheses(tokens: readonly Token[]): Int32Array {
  const closers = new Int32Array(tokens.length).fill(tokens.length - 1);
  const open: number[] = [];
  tokens.forEach(({ key }, index) => {
    if (key === '(') open.push(index);
    const opener = key === ')' ? open.pop() : undefined;
    if (opener !== undefined) closers[opener] = index;
  });
  return closers;
}
