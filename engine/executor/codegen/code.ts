import { assert } from '../../../core/errors.ts';

const TEXT = Symbol('code');

/** A piece of generated JavaScript. Only `js` makes one, and it takes no string, so a user's text cannot get in. */
export interface Code {
  readonly [TEXT]: string;
}

export function js(literals: TemplateStringsArray, ...pieces: readonly (Code | number)[]): Code {
  let text = literals[0];
  pieces.forEach((piece, index) => {
    text += (typeof piece === 'number' ? numeral(piece) : piece[TEXT]) + literals[index + 1];
  });
  return { [TEXT]: text };
}

function numeral(value: number): string {
  assert(!Number.isNaN(value), 'a template was given NaN');
  return value < 0 ? `(${value})` : String(value);
}

export function joined(pieces: readonly Code[], separator: Code = js`, `): Code {
  return { [TEXT]: pieces.map((piece) => piece[TEXT]).join(separator[TEXT]) };
}

/** The OR of the conditions that are present, or null if none is. */
export function anyOf(conditions: readonly (Code | null)[]): Code | null {
  const present = conditions.filter((condition) => condition !== null);
  return present.length === 0 ? null : js`(${joined(present, js` || `)})`;
}

/** The test that a sum or a product of safe integers lost no digit. NaN and the infinities fail it. */
export function isSafe(value: Code): Code {
  return js`Math.abs(${value}) <= ${Number.MAX_SAFE_INTEGER}`;
}

const CACHED_FUNCTIONS = 2000;
const compiled = new Map<string, unknown>();

/** Evaluates a function expression. Equal text gives the same function, with all that the JIT has learnt of it. */
export function compileFunction(code: Code): unknown {
  const text = code[TEXT];
  const known = compiled.get(text);
  if (known !== undefined) return known;
  const made: unknown = new Function(`'use strict'; return (${text});`)();
  compiled.set(text, made);
  if (compiled.size > CACHED_FUNCTIONS) compiled.delete(compiled.keys().next().value as string);
  return made;
}
