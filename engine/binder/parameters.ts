import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { type SqlType, UNKNOWN } from '../../core/types/sql-type.ts';
import type { Expr } from '../plan/expr.ts';
import { nameOf } from './errors.ts';
import { sameKind } from './typing/kinds.ts';

/** The protocol counts parameters in 16 bits. */
const MAX_PARAMETERS = 65535;

/** The types of `$1`, `$2` and so on. One that was not declared takes its type from its first use. */
export class Parameters {
  readonly #types: (SqlType | null)[];
  readonly #allowed: boolean;

  constructor(declared: readonly (SqlType | null)[] | null) {
    this.#allowed = declared !== null;
    this.#types = (declared ?? []).map((type) => (type?.kind === 'unknown' ? null : type));
  }

  reference(number: number, position: number): Expr {
    if (!this.#allowed || number < 1 || number > MAX_PARAMETERS) {
      throw new SqlError(SqlState.UndefinedParameter, `there is no parameter $${number}`, { position });
    }
    while (this.#types.length < number) this.#types.push(null);
    return { kind: 'parameter', type: this.#types[number - 1] ?? UNKNOWN, index: number - 1 };
  }

  infer(index: number, type: SqlType, position: number): void {
    const earlier = this.#types[index];
    if (earlier && !sameKind(earlier, type)) {
      throw new SqlError(SqlState.AmbiguousParameter, `inconsistent types deduced for parameter $${index + 1}`, {
        position,
        detail: `${nameOf(earlier)} versus ${nameOf(type)}`,
      });
    }
    this.#types[index] = type;
  }

  finish(): SqlType[] {
    return this.#types.map((type, index) => {
      if (type === null) throw indeterminateParameter(index);
      return type;
    });
  }
}

export function indeterminateParameter(index: number): SqlError {
  return new SqlError(SqlState.IndeterminateDatatype, `could not determine data type of parameter $${index + 1}`);
}
