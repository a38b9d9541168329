// Each form is one labelled block that is left by `break`, so a long one is flat and later operands stay unevaluated.
import { BOOL, fixedScale, type SqlType } from '../../../core/types/sql-type.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import { type Code, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asScalar, asValue, isTrue, type Operand, placeholder, rescaled, scalarForm } from './operand.ts';

type Emit = (expr: Expr) => Operand;

/** An OR when `decisive` is true, and an AND when it is false. */
export function emitConnective(out: Emitter, decisive: boolean, terms: readonly (() => Operand)[]): Operand {
  const value = out.variable(decisive ? js`false` : js`true`);
  const isNull = out.variable(js`false`);
  const label = out.name();
  let nullable = false;
  out.block(js`${label}:`, () => {
    for (const emitTerm of terms) {
      const term = asScalar(out, emitTerm());
      if (term.isNull !== null) {
        nullable = true;
        out.emit(js`if (${term.isNull}) ${isNull} = true; else`);
      }
      out.emit(
        js`if (${decisive ? js`` : js`!`}${term.value}) { ${value} = !${value}; ${isNull} = false; break ${label}; }`,
      );
    }
  });
  return { form: 'value', type: BOOL, isNull: nullable ? isNull : null, value };
}

export function emitCase(out: Emitter, expr: ExprOf<'case'>, emit: Emit): Operand {
  const choice = new Choice(out, expr.type);
  out.block(js`${choice.label}:`, () => {
    for (const { when, result } of expr.branches)
      out.block(js`if (${isTrue(emit(when))})`, () => choice.take(emit(result)));
    choice.take(emit(expr.otherwise));
  });
  return choice.result();
}

export function emitCoalesce(out: Emitter, expr: ExprOf<'coalesce'>, emit: Emit): Operand {
  const choice = new Choice(out, expr.type);
  out.block(js`${choice.label}:`, () => {
    for (const [index, term] of expr.terms.entries()) {
      const operand = emit(term);
      if (operand.isNull === null || index === expr.terms.length - 1) return choice.take(operand);
      out.unless(operand.isNull, () => choice.take({ ...operand, isNull: null }));
    }
  });
  return choice.result();
}

/** The variables that one of several branches fills. */
class Choice {
  readonly label: Code;
  readonly #out: Emitter;
  readonly #type: SqlType;
  readonly #value: Code;
  readonly #isNull: Code;
  #nullable = false;

  constructor(out: Emitter, type: SqlType) {
    this.#out = out;
    this.#type = type;
    this.#value = out.variable(placeholder(type));
    this.#isNull = out.variable(js`false`);
    this.label = out.name();
  }

  take(operand: Operand): void {
    const out = this.#out;
    const scale = fixedScale(this.#type);
    out.unless(operand.isNull, () => {
      const value =
        this.#type.kind === 'numeric' && scale === undefined
          ? asValue(out, operand)
          : asScalar(out, scale === undefined ? operand : rescaled(out, operand, scale)).value;
      out.emit(js`${this.#value} = ${value};`);
    });
    this.#nullable ||= operand.isNull !== null;
    out.emit(js`${this.#isNull} = ${operand.isNull ?? js`false`}; break ${this.label};`);
  }

  result(): Operand {
    return {
      form: scalarForm(this.#type),
      type: this.#type,
      isNull: this.#nullable ? this.#isNull : null,
      value: this.#value,
    };
  }
}
