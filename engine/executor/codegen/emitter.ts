import type { Frame } from '../runtime/frame.ts';
import { type Code, js } from './code.ts';

/** How long a value that is passed into the loop stays right. */
export type Lifetime = 'run' | 'batch' | 'call';

export interface Input {
  readonly lifetime: Lifetime;
  get(frame: Frame): unknown;
}

/** Gathers the statements of one generated function, and the values that are passed into it. */
export class Emitter {
  readonly statements: Code[] = [];
  readonly inputs: Input[] = [];
  /** Set when the function awaits a kernel, and so must be a generator. */
  waits = false;
  #names = 0;
  readonly #helpers = new Map<unknown, Code>();

  name(): Code {
    return js`v${this.#names++}`;
  }

  emit(statement: Code): void {
    this.statements.push(statement);
  }

  constant(value: Code): Code {
    const name = this.name();
    this.emit(js`const ${name} = ${value};`);
    return name;
  }

  variable(initial: Code): Code {
    const name = this.name();
    this.emit(js`let ${name} = ${initial};`);
    return name;
  }

  block(head: Code, body: () => void): void {
    this.emit(js`${head} {`);
    body();
    this.emit(js`}`);
  }

  /** Runs `body` only where `condition`, if there is one, is false. */
  unless(condition: Code | null, body: () => void): void {
    if (condition === null) body();
    else this.block(js`if (!${condition})`, body);
  }

  input(lifetime: Lifetime, get: (frame: Frame) => unknown): Code {
    return js`in${this.inputs.push({ lifetime, get }) - 1}`;
  }

  /** A value that is known now: a constant, or a function of ours for the loop to call. */
  pass(value: unknown): Code {
    if (typeof value !== 'function') return this.input('run', () => value);
    const name = this.#helpers.get(value) ?? this.input('run', () => value);
    this.#helpers.set(value, name);
    return name;
  }

  /** Declares each input as a constant of the function, from the array `inputs`. */
  prologue(): Code[] {
    return this.inputs.map((_, index) => js`const in${index} = inputs[${index}];`);
  }
}
