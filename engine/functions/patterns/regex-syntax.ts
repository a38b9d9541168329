/** Translates PostgreSQL's regular expressions into RE2's. */
import { notSupported } from '../../../core/errors.ts';
import { invalidParameter } from '../errors.ts';
import { bracketAtom, escapeAtom, invalidRegex, literalAtom, PatternReader } from './regex-atoms.ts';

const MAX_PATTERN_LENGTH = 32_768;
const MAX_REPETITIONS = 255;
/** In characters once repetitions are written out. It bounds the time to compile, which cannot be interrupted. */
const MAX_SIZE = 50_000;
/** A class such as `\w` holds hundreds of ranges. */
const UNICODE_CLASS_SIZE = 20;

interface Options {
  caseless: boolean;
  literal: boolean;
  /** Blanks and `#` comments in the pattern are ignored. */
  expanded: boolean;
  dotSkipsNewline: boolean;
  anchorsAtNewline: boolean;
}

/** PostgreSQL wants the longest match or the shortest, as the first quantifier or alternation has it. */
type Preference = 'longest' | 'shortest';

export interface Translation {
  readonly source: string;
  /** The same with every quantifier lazy, when the pattern wants its shortest match. */
  readonly shortestSource: string | null;
  readonly caseless: boolean;
  /** The parts that match one character, when the pattern tests for word boundaries. */
  readonly atomsBesideBoundaries: readonly string[] | null;
}

interface Group {
  readonly firstToken: number;
  size: number;
  preference?: Preference;
}

const WORD_START = '\\b(?<!\\w)';
const WORD_END = '\\b(?<=\\w)';
const BOUNDARIES = new Map([
  ['\\y', '\\b'],
  ['\\Y', '\\B'],
  ['\\m', WORD_START],
  ['\\M', WORD_END],
  ['[[:<:]]', WORD_START],
  ['[[:>:]]', WORD_END],
]);

export function translateRegex(pattern: string, flags: string): Translation {
  if (pattern.length > MAX_PATTERN_LENGTH) throw invalidRegex('regular expression is too complex');
  const reader = new PatternReader(pattern);
  const options = { caseless: false, literal: false, expanded: false, dotSkipsNewline: false, anchorsAtNewline: false };
  for (const flag of flags) {
    if (flag !== 'g' && !setOption(options, flag))
      throw invalidParameter(`invalid regular expression option: "${flag}"`);
  }
  if (!options.literal) {
    const prefix = reader.take(/\*\*\*(=)|(?:\*\*\*:)?(?:\(\?([a-zA-Z]+)\))?/y);
    for (const flag of prefix?.[1] ? 'q' : (prefix?.[2] ?? '')) {
      if (!setOption(options, flag)) throw invalidRegex('invalid embedded option');
    }
  }
  return new Translator(reader, options).translate();
}

function setOption(options: Options, flag: string): boolean {
  if ('be'.includes(flag)) throw notSupported(`regular expression option "${flag}"`);
  if ('ic'.includes(flag)) options.caseless = flag === 'i';
  else if ('xt'.includes(flag)) options.expanded = flag === 'x';
  else if (flag === 'q') options.literal = true;
  else if ('mnpsw'.includes(flag)) {
    options.dotSkipsNewline = 'mnp'.includes(flag);
    options.anchorsAtNewline = 'mnw'.includes(flag);
  } else return false;
  return true;
}

class Translator {
  readonly #reader: PatternReader;
  readonly #options: Options;
  readonly #tokens: (string | { readonly quantifier: string; lazy: boolean })[] = [];
  readonly #atoms = new Set<string>();
  readonly #enclosing: Group[] = [];
  #group: Group = { firstToken: 0, size: 0 };
  #hasBoundaries = false;

  constructor(reader: PatternReader, options: Options) {
    this.#reader = reader;
    this.#options = options;
  }

  translate(): Translation {
    for (this.#skipComments(); !this.#reader.done; this.#skipComments()) {
      if (this.#options.literal) this.#tokens.push(literalAtom(this.#reader.next() ?? ''));
      else if (!this.#structure() && !this.#constraint()) this.#atom();
    }
    if (this.#enclosing.length > 0) throw invalidRegex('parentheses () not balanced');
    return {
      source: this.#source(false),
      shortestSource: this.#group.preference === 'shortest' ? this.#source(true) : null,
      caseless: this.#options.caseless,
      atomsBesideBoundaries: this.#hasBoundaries ? [...this.#atoms] : null,
    };
  }

  #source(allLazy: boolean): string {
    return this.#tokens
      .map((token) => (typeof token === 'string' ? token : token.quantifier + (allLazy || token.lazy ? '?' : '')))
      .join('');
  }

  #skipComments(): void {
    if (this.#options.literal) return;
    this.#reader.take(this.#options.expanded ? /(?:\s|#.*|\(\?#[^)]*\))+/y : /(?:\(\?#[^)]*\))+/y);
  }

  #structure(): boolean {
    if (this.#reader.take(/\(\?[=!]/y)) {
      throw notSupported('a lookahead constraint in a regular expression', {
        hint: 'Test each part with a pattern of its own, and join the tests with AND.',
      });
    }
    const token = this.#reader.take(/[|)]|\((?:\?:|\?<[=!])?/y)?.[0];
    if (token === undefined) return false;
    this.#tokens.push(token);
    if (token === '|') {
      this.#group.preference = 'longest';
    } else if (token === ')') {
      const [closed, outer] = [this.#group, this.#enclosing.pop()];
      if (outer === undefined) throw invalidRegex('parentheses () not balanced');
      this.#group = outer;
      this.#quantify(closed);
    } else {
      this.#enclosing.push(this.#group);
      this.#group = { firstToken: this.#tokens.length, size: 0 };
    }
    return true;
  }

  #constraint(): boolean {
    const token = this.#reader.take(/[$^]|\\[AZmMyY]|\[\[:[<>]:\]\]/y)?.[0];
    if (token === undefined) return false;
    const boundary = BOUNDARIES.get(token);
    if (boundary !== undefined) this.#hasBoundaries = true;
    if (token.length === 1 && this.#options.anchorsAtNewline) this.#tokens.push(`(?m:${token})`);
    else this.#tokens.push(boundary ?? (token === '^' || token === '\\A' ? '\\A' : '\\z'));
    return true;
  }

  #atom(): void {
    const reader = this.#reader;
    if (reader.take(/[*+?]|\{\d/y)) throw invalidRegex('quantifier operand invalid');
    const { dotSkipsNewline } = this.#options;
    const character = reader.next() ?? '';
    let atom = literalAtom(character);
    if (character === '.') atom = dotSkipsNewline ? '.' : '(?s:.)';
    if (character === '[') atom = bracketAtom(reader, dotSkipsNewline);
    if (character === '\\') atom = escapeAtom(reader);
    this.#atoms.add(atom);
    this.#quantify({ firstToken: this.#tokens.push(atom), size: atom.includes('\\p') ? UNICODE_CLASS_SIZE : 1 });
  }

  #quantify(operand: Group): void {
    this.#skipComments();
    const match = this.#reader.take(/([*+?]|\{(\d+)(,\d*)?\})(\??)/y);
    if (match === null) {
      if (this.#reader.take(/\{\d[\d,]*$/y)) throw invalidRegex('braces {} not balanced');
      if (this.#reader.take(/\{\d/y)) throw invalidRegex('invalid repetition count(s)');
      this.#extendGroup(operand.size, operand.preference);
      return;
    }
    const [, quantifier, least, most, mark] = match;
    const lazy = mark === '?';
    const [min, max] = [Number(least ?? 0), Number(most?.slice(1) || (least ?? 0))];
    if (min > max || max > MAX_REPETITIONS) throw invalidRegex('invalid repetition count(s)');
    // `{1,1}?` repeats nothing: it is how PostgreSQL makes a whole group lazy.
    if (quantifier === '{1,1}' && lazy) {
      for (const token of this.#tokens.slice(operand.firstToken)) if (typeof token !== 'string') token.lazy = true;
    }
    this.#tokens.push({ quantifier, lazy });
    const isExact = least !== undefined && most === undefined;
    const preference = lazy ? 'shortest' : 'longest';
    this.#extendGroup(operand.size * Math.max(max, 1), isExact ? operand.preference : preference);
  }

  #extendGroup(size: number, preference: Preference | undefined): void {
    this.#group.preference ??= preference;
    this.#group.size += size;
    if (this.#group.size > MAX_SIZE) throw invalidRegex('regular expression is too complex');
  }
}
