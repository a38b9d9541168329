export type DialectName = 'postgres' | 'lakehouse';

/**
 * What the spellings with two meanings mean. The lexer reads it for quoted text and the binder for the rest. A plan
 * has no dialect: the choice shows there as another overload, cast or sort key. A definition that is kept as text
 * keeps its dialect beside it.
 */
export interface Dialect {
  /** Decides whatever has no setting of its own. */
  readonly name: DialectName;
  /** A backslash in `'...'` starts an escape. */
  readonly backslashEscapes: boolean;
  /** `"x"`, standing alone as an expression, is a string. */
  readonly doubleQuotedStrings: boolean;
  /** A cast that fails gives NULL. */
  readonly tolerantCasts: boolean;
  /** Overflow and division by zero give NULL. */
  readonly tolerantArithmetic: boolean;
  /** Text that misses a Lakehouse date pattern gives NULL. */
  readonly tolerantTimeParsing: boolean;
  /** `'8.6'` casts to the integer 8. */
  readonly cutsTextToInteger: boolean;
  /** In GROUP BY and HAVING, the name of an output outranks that of an input. */
  readonly aliasesFirst: boolean;
}

export const POSTGRES: Dialect = {
  name: 'postgres',
  backslashEscapes: false,
  doubleQuotedStrings: false,
  tolerantCasts: false,
  tolerantArithmetic: false,
  tolerantTimeParsing: true,
  cutsTextToInteger: false,
  aliasesFirst: false,
};
