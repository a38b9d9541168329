import { assert } from '../../../core/errors.ts';
import { VOID } from '../../../core/types/sql-type.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import { joined, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asValue, fromValue, type Operand } from './operand.ts';

/** A lambda is a function inside the loop. It sees the loop's variables, and takes and gives a kernel's `Value`s. */
export class Lambdas {
  readonly #out: Emitter;
  #arguments: ReadonlyMap<number, Operand> = new Map();

  constructor(out: Emitter) {
    this.#out = out;
  }

  argument(slot: number): Operand {
    const operand = this.#arguments.get(slot);
    assert(operand !== undefined, 'an argument was moved out of its lambda');
    return operand;
  }

  emit({ args, body }: ExprOf<'lambda'>, emit: (expr: Expr) => Operand): Operand {
    const out = this.#out;
    const outer = this.#arguments;
    const [value, ...names] = [out.name(), ...args.map(() => out.name())];
    out.block(js`const ${value} = (${joined(names)}) =>`, () => {
      const own = args.map(({ slot, type }, index) => [slot, fromValue(out, names[index], type, true)] as const);
      this.#arguments = new Map([...outer, ...own]);
      out.emit(js`return ${asValue(out, emit(body))};`);
    });
    out.emit(js`;`);
    this.#arguments = outer;
    return { form: 'value', type: VOID, isNull: null, value };
  }
}
