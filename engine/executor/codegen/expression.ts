import { midnightOf } from '../../../core/datetime/timestamp.ts';
import { assert, unreachable } from '../../../core/errors.ts';
import { BOOL } from '../../../core/types/sql-type.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import { conjuncts } from '../../plan/build.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import { childExprs, ownVolatility } from '../../plan/walk-expr.ts';
import { touchesConnection } from '../pipeline.ts';
import type { EvaluationContext } from '../runtime/frame.ts';
import { quantifierOf } from '../runtime/quantifier.ts';
import { emitCase, emitCoalesce, emitConnective } from './branches.ts';
import { emitCall } from './calls.ts';
import { emitCast } from './casts.ts';
import { js } from './code.ts';
import { emitComparison } from './comparison.ts';
import type { Emitter } from './emitter.ts';
import { emitConstant, emitHoisted, emitInvariant } from './invariants.ts';
import { Lambdas } from './lambda.ts';
import { asScalar, asValue, fromValue, isTrue, type Operand } from './operand.ts';
import { Row, StoredColumn } from './row.ts';

/** Computes an expression that reads no row. */
export type Hoister = (expr: Expr, context: EvaluationContext) => Value;

/** An `IN` list up to this long is compared item by item, and a longer one is hashed. */
const LONGEST_UNROLLED_LIST = 8;

/** What an expression's value varies with: nothing, one column of a vector, or more. */
type Dependence = 'nothing' | StoredColumn | 'more';

/** Emits the statements that compute expressions on the loop's current row. */
export class RowCompiler extends Row {
  readonly #hoister: Hoister | null;
  readonly #dependence = new Map<Expr, Dependence>();
  readonly #operands: Operand[] = [];
  readonly #lambdas = new Lambdas(this.out);
  #remembering = false;

  constructor(out: Emitter, hoister: Hoister | null) {
    super(out);
    this.#hoister = hoister;
  }

  readonly emit = (expr: Expr): Operand => {
    if (expr.kind === 'column' || expr.kind === 'constant' || expr.kind === 'parameter') return this.#emitNode(expr);
    if (expr.kind === 'lambda') return this.#emitNode(expr);
    const dependence = this.#dependenceOf(expr);
    const hoister = this.#hoister;
    if (dependence === 'nothing' && hoister !== null)
      return emitHoisted(this.out, (context) => hoister(expr, context), expr.type);
    const byDictionary = dependence instanceof StoredColumn && dependence.isDictionary;
    return byDictionary && expr.type.kind === 'bool' && !this.#remembering
      ? this.#emitRemembered(expr, dependence)
      : this.#emitNode(expr);
  };

  /** Goes on to the next turn of the innermost loop unless the predicate is true. */
  require(predicate: Expr | null): void {
    for (const term of conjuncts(predicate)) this.out.emit(js`if (!${isTrue(this.emit(term))}) continue;`);
  }

  #emitNode(expr: Expr): Operand {
    const { out, emit } = this;
    switch (expr.kind) {
      case 'column': {
        const found = this.find(expr.id);
        if (found === undefined) return emitInvariant(out, ({ context }) => leafValue(expr, context), expr.type);
        return found instanceof StoredColumn ? found.load() : found;
      }
      case 'constant':
        return emitConstant(out, expr.value, expr.type);
      case 'parameter':
        return emitInvariant(out, ({ context }) => leafValue(expr, context), expr.type);
      case 'call':
        return emitCall(out, expr, expr.args.map(emit));
      case 'cast':
        return emitCast(out, emit(expr.input), expr.type, expr.explicit);
      case 'compare':
        return emitComparison(out, expr.operator, this.#emitCompared(expr.left), this.#emitCompared(expr.right));
      case 'and':
      case 'or':
        return emitConnective(
          out,
          expr.kind === 'or',
          expr.terms.map((term) => () => emit(term)),
        );
      case 'not': {
        const { isNull, value } = asScalar(out, emit(expr.input));
        return { form: 'value', type: BOOL, isNull, value: out.constant(js`!${value}`) };
      }
      case 'isNull':
        return { form: 'value', type: BOOL, isNull: null, value: emit(expr.input).isNull ?? js`false` };
      case 'case':
        return emitCase(out, expr, emit);
      case 'coalesce':
        return emitCoalesce(out, expr, emit);
      case 'quantified':
        return this.#emitQuantified(expr);
      case 'let': {
        this.#operands.push(emit(expr.value));
        const result = emit(expr.body);
        this.#operands.pop();
        return result;
      }
      case 'operand':
        return this.#operands[this.#operands.length - 1];
      case 'lambda':
        return this.#lambdas.emit(expr, emit);
      case 'argument':
        return this.#lambdas.argument(expr.slot);
      case 'subquery':
        throw new Error('a subquery was left in an optimized plan');
      default:
        return unreachable(expr);
    }
  }

  /** Any date can be compared with a timestamp, even one too late to become one. */
  #emitCompared(expr: Expr): Operand {
    const widensDate =
      expr.kind === 'cast' && !expr.explicit && expr.input.type.kind === 'date' && expr.type.kind === 'timestamp';
    if (!widensDate) return this.emit(expr);
    const { out } = this;
    const { isNull, value } = asScalar(out, this.emit(expr.input));
    return { form: 'exact', type: expr.type, isNull, value: out.constant(js`${out.pass(midnightOf)}(${value})`) };
  }

  #emitQuantified(expr: ExprOf<'quantified'>): Operand {
    const { out } = this;
    const input = this.emit(expr.input);
    const { array } = expr;
    const items = array.kind === 'constant' ? (array.value as SqlArray | null)?.elements : undefined;
    if (items !== undefined && items.length <= LONGEST_UNROLLED_LIST && array.type.kind === 'array') {
      const { element } = array.type;
      const test = (item: Value) => () => emitComparison(out, expr.operator, input, emitConstant(out, item, element));
      return emitConnective(out, expr.quantifier === 'any', items.map(test));
    }
    const kernel = out.input('run', () => quantifierOf(expr));
    const result = out.constant(js`${kernel}(${asValue(out, input)}, ${asValue(out, this.emit(array))})`);
    return fromValue(out, result, BOOL, true);
  }

  /**
   * Works a predicate out once for each entry of a dictionary. It does so when a row first needs it, so that an entry
   * that is deleted or guarded raises no error. 0 is not known yet, 1 false, 2 true and 3 NULL.
   */
  #emitRemembered(predicate: Expr, column: StoredColumn): Operand {
    const { out } = this;
    const known = out.input(column.lifetime, (frame) => new Uint8Array(column.entriesOf(frame)));
    const entry = out.constant(column.entry());
    const state = out.variable(js`${known}[${entry}]`);
    let nullable = false;
    out.block(js`if (${state} === 0)`, () => {
      this.#remembering = true;
      const { isNull, value } = asScalar(out, this.#emitNode(predicate));
      this.#remembering = false;
      nullable = isNull !== null;
      out.emit(js`${state} = ${known}[${entry}] = ${isNull ?? js`false`} ? 3 : ${value} ? 2 : 1;`);
    });
    return { form: 'value', type: BOOL, isNull: nullable ? js`(${state} === 3)` : null, value: js`(${state} === 2)` };
  }

  #dependenceOf(expr: Expr): Dependence {
    if (expr.kind === 'column') {
      const found = this.find(expr.id);
      return found === undefined ? 'nothing' : found instanceof StoredColumn ? found : 'more';
    }
    let dependence = this.#dependence.get(expr);
    if (dependence !== undefined) return dependence;
    // A setting is stable, and yet set_config may change it between two rows.
    dependence = ownVolatility(expr) === 'volatile' || touchesConnection(expr) ? 'more' : 'nothing';
    for (const child of childExprs(expr)) {
      const own = this.#dependenceOf(child);
      if (own !== 'nothing') dependence = dependence === 'nothing' || dependence === own ? own : 'more';
    }
    this.#dependence.set(expr, dependence);
    return dependence;
  }
}

/** The value of a constant, a parameter, or a column of an enclosing query. */
export function leafValue(expr: ExprOf<'constant' | 'parameter' | 'column'>, context: EvaluationContext): Value {
  if (expr.kind === 'constant') return expr.value;
  const value = expr.kind === 'parameter' ? context.parameters?.[expr.index] : context.outer?.get(expr.id);
  assert(value !== undefined, `the plan gives no value for ${expr.kind === 'column' ? expr.name : 'a parameter'}`);
  return value;
}
