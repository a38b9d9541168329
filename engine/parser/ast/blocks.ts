import type { Expression } from './expressions.ts';
import type { Identifier } from './names.ts';
import type { Statement } from './statements.ts';

/** The part of PL/pgSQL that migrations use to make DDL conditional. Positions count from the start of the body. */
export interface Block {
  readonly kind: 'block';
  readonly steps: readonly Step[];
  readonly handlers: readonly Handler[];
}

export interface Handler {
  readonly conditions: readonly Identifier[];
  readonly steps: readonly Step[];
}

export type Step =
  | Block
  | { readonly kind: 'sql'; readonly statement: Statement }
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly steps: readonly Step[];
      readonly otherwise: readonly Step[];
    };
