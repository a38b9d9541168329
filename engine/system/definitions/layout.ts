/**
 * Where PostgreSQL puts parentheses and line breaks when it writes an expression back. Its plain form wraps every
 * operation, and its pretty form only those whose place could be in doubt.
 */

/** What an expression is at its top, as far as parentheses care. */
type Shape = 'atom' | 'sum' | 'product' | 'operation' | 'quantified' | 'and' | 'or' | 'not';

export interface Printed {
  readonly text: string;
  readonly shape: Shape;
}

/** Something has no spelling here. Whoever catches this shows the definition another way. */
export class Unprintable extends Error {}

export function orElse<Result>(print: () => Result, fallback: () => Result): Result {
  try {
    return print();
  } catch (error) {
    if (error instanceof Unprintable) return fallback();
    throw error;
  }
}

const ARITHMETIC = new Map<string, Shape>(
  Object.entries({ '+': 'sum', '-': 'sum', '*': 'product', '/': 'product', '%': 'product' } as const),
);

export function atom(text: string): Printed {
  return { text, shape: 'atom' };
}

export function stringLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function commaList(items: readonly Printed[]): string {
  return items.map(({ text }) => text).join(', ');
}

export class Layout {
  readonly pretty: boolean;
  #depth = 0;

  constructor(pretty: boolean) {
    this.pretty = pretty;
  }

  /** A line break, and the present indentation with `extra` more. */
  line(extra = 0): string {
    return `\n${' '.repeat(Math.max(0, this.#depth + extra))}`;
  }

  indented<Result>(by: number, print: () => Result): Result {
    this.#depth += by;
    try {
      return print();
    } finally {
      this.#depth -= by;
    }
  }

  /** Parentheses that only the plain form has. */
  group(text: string): string {
    return this.pretty ? text : `(${text})`;
  }

  operand(input: Printed, isSafe = false): string {
    return this.pretty && !isSafe && input.shape !== 'atom' ? `(${input.text})` : input.text;
  }

  operator(symbol: string, left: Printed | null, right: Printed): Printed {
    if (!left) return this.#node(`${symbol} ${this.operand(right)}`, 'operation');
    const shape = ARITHMETIC.get(symbol) ?? 'operation';
    const bindsTighter = (side: Printed) => shape === 'sum' && side.shape === 'product';
    const leftIsSafe = bindsTighter(left) || (shape !== 'operation' && left.shape === shape);
    return this.#node(`${this.operand(left, leftIsSafe)} ${symbol} ${this.operand(right, bindsTighter(right))}`, shape);
  }

  /** `x IS NULL` and the like. */
  test(input: Printed, words: string): Printed {
    return this.#node(`${this.operand(input)} ${words}`, 'operation');
  }

  quantified(input: Printed, symbol: string, quantifier: 'any' | 'all', array: Printed): Printed {
    return this.#node(
      `${this.operand(input)} ${symbol} ${quantifier.toUpperCase()} (${this.operand(array)})`,
      'quantified',
    );
  }

  logic(kind: 'and' | 'or' | 'not', terms: readonly Printed[]): Printed {
    const texts = terms.map((term) => this.operand(term, isSafeUnder(kind, term.shape)));
    return this.#node(kind === 'not' ? `NOT ${texts[0]}` : texts.join(` ${kind.toUpperCase()} `), kind);
  }

  cast(input: Printed, type: string): Printed {
    return atom(`${this.group(this.operand(input))}::${type}`);
  }

  /** The parts are printed on demand, since a CASE within them is indented further. */
  caseOf(
    operand: Printed | null,
    parts: () => { branches: (readonly [Printed, Printed])[]; otherwise: Printed | null },
  ): Printed {
    const lines = this.indented(4, () => {
      const { branches, otherwise } = parts();
      const clauses = branches.map(([when, result]) => `WHEN ${when.text} THEN ${result.text}`);
      if (otherwise) clauses.push(`ELSE ${otherwise.text}`);
      return clauses.map((clause) => this.line() + clause).join('');
    });
    return atom(`${this.line()}CASE${operand ? ` ${operand.text}` : ''}${lines}${this.line()}END`);
  }

  #node(text: string, shape: Shape): Printed {
    return { text: this.group(text), shape };
  }
}

function isSafeUnder(parent: 'and' | 'or' | 'not', child: Shape): boolean {
  if (child === 'and' || child === 'not') return parent !== 'not';
  return child === 'or' ? parent === 'or' : child !== 'quantified';
}
