import type { Column } from '../../plan/expr.ts';
import type { Frame } from '../runtime/frame.ts';
import { type Code, compileFunction, joined, js } from './code.ts';
import { Emitter, type Input } from './emitter.ts';
import { type Hoister, RowCompiler } from './expression.ts';

/** A generated function, and how to get the values that are passed into it. */
export interface Stage<Result> {
  readonly call: (frame: Frame, inputs: readonly unknown[]) => Result;
  readonly inputs: readonly Input[];
}

/** Starts a function whose variable `row` is a position in batches like the sample's. */
export function beginStage(source: readonly Column[], sample: Frame, hoister: Hoister | null): RowCompiler {
  const row = new RowCompiler(new Emitter(), hoister);
  row.addSource({ index: 0, position: js`row` }, source, sample.batch);
  return row;
}

/** `around` puts the statements for one row into the function's body. */
export function finishStage<Result>(out: Emitter, around: (statements: Code) => Code): Stage<Result> {
  const newline = js`\n`;
  const source = js`function${out.waits ? js`*` : js``} loop(frame, inputs) {
    ${joined(out.prologue(), newline)}
    ${around(joined(out.statements, newline))}
  }`;
  return { call: compileFunction(source) as Stage<Result>['call'], inputs: out.inputs };
}
