/** Chooses among overloads by the steps of PostgreSQL's manual, in its chapter on type conversion. */

import type { SqlType } from '../../../core/types/sql-type.ts';
import { isPreferred, typeCategory } from '../../../core/types/type-info.ts';
import type { Signature } from '../../functions/declaration.ts';
import type { Param } from '../../functions/define.ts';
import type { RegisteredOverload } from '../../functions/registry.ts';
import { constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { typeMismatch } from '../errors.ts';
import { coerce, settle, settleLiteral, toBoolean } from './coercion.ts';
import { coercesImplicitly, isString, sameKind } from './kinds.ts';
import { type Operand, typesOf } from './operand.ts';
import { instantiate, polymorphicResult, solveVariables } from './polymorphism.ts';

export interface Candidate extends Omit<RegisteredOverload, 'name'> {
  /** One for each argument. */
  readonly params: readonly Param[];
}

export type Choice = Candidate | 'none' | 'ambiguous';

export function chooseOverload(overloads: readonly RegisteredOverload[], args: readonly SqlType[]): Choice {
  const candidates = withArity(overloads, args.length);
  return exactMatch(candidates, args) ?? bestMatch(candidates, args);
}

/** As for a function, except that an unknown operand is first taken to be of the other's type. */
export function chooseOperator(overloads: readonly RegisteredOverload[], args: readonly SqlType[]): Choice {
  const candidates = withArity(overloads, args.length);
  const known = args.find((type) => type.kind !== 'unknown');
  const assumed = args.map((type) => (type.kind === 'unknown' ? (known ?? type) : type));
  return exactMatch(candidates, assumed) ?? bestMatch(candidates, args);
}

/** Converts the arguments for the chosen overload, and works out its result. */
export function applyOverload(
  { overload, params }: Candidate,
  operands: readonly Operand[],
): { args: Expr[]; type: SqlType } {
  const variables = params.some((param) => typeof param === 'string') && solveVariables(params, typesOf(operands));
  const args = operands.map((operand, index) => {
    const param = params[index];
    if (param === 'lambda' || param === 'predicate') return typedLambda(operand, param);
    if (typeof param !== 'string')
      return takesAnyRecord(param, operand.expr.type) ? operand.expr : coerce(operand, param);
    return param === 'any' || !variables
      ? settleLiteral(operand)
      : coerce(operand, instantiate(param, variables, operand.expr.type));
  });
  if (args.length < overload.params.length) args.push(...(defaultsFrom(overload, args.length) ?? []));
  const { returns } = overload;
  if (typeof returns === 'function') return { args, type: returns(args.map((arg) => arg.type)) };
  return {
    args,
    type: typeof returns === 'string' ? polymorphicResult(returns, params, args.slice(0, params.length)) : returns,
  };
}

function typedLambda(operand: Operand, param: 'lambda' | 'predicate'): Expr {
  const { expr, position } = operand;
  if (expr.kind !== 'lambda') throw typeMismatch('this argument must be a lambda', position);
  const written = { ...operand, expr: expr.body };
  const body = param === 'predicate' ? toBoolean(written, 'the lambda') : settle(written);
  return { ...expr, type: body.type, body };
}

export function withArity(overloads: readonly RegisteredOverload[], count: number): Candidate[] {
  const candidates: Candidate[] = [];
  for (const { id, overload } of overloads) {
    const { params, variadic } = overload;
    if (params.length === count) candidates.push({ id, overload, params });
    else if (params.length > count && defaultsFrom(overload, count))
      candidates.push({ id, overload, params: params.slice(0, count) });
    else if (variadic && params.length < count) {
      const repeated = new Array<Param>(count - params.length).fill(params[params.length - 1]);
      candidates.push({ id, overload, params: [...params, ...repeated] });
    }
  }
  return candidates;
}

export function defaultArgument({ names, params }: Signature, index: number): Expr | undefined {
  const [value, type] = [names?.[index].default, params[index]];
  return value === undefined || typeof type === 'string' ? undefined : constant(value, type);
}

/** Null unless every parameter from `start` on has a default. */
function defaultsFrom(signature: Signature, start: number): Expr[] | null {
  const defaults = signature.params.slice(start).map((_, index) => defaultArgument(signature, start + index));
  return defaults.every((value) => value !== undefined) ? defaults : null;
}

function takesAnyRecord(param: SqlType, arg: SqlType): boolean {
  return param.kind === 'record' && arg.kind === 'record';
}

function isExact(param: Param, arg: SqlType): boolean {
  return typeof param !== 'string' && sameKind(param, arg);
}

function exactMatch(candidates: readonly Candidate[], args: readonly SqlType[]): Candidate | undefined {
  return candidates.find(({ params }) => params.every((param, index) => isExact(param, args[index])));
}

function accepts({ params }: Candidate, args: readonly SqlType[]): boolean {
  const fits = (param: Param, arg: SqlType) =>
    typeof param === 'string' || takesAnyRecord(param, arg) || coercesImplicitly(arg, param);
  return params.every((param, index) => fits(param, args[index])) && solveVariables(params, args) !== null;
}

function bestMatch(all: readonly Candidate[], args: readonly SqlType[]): Choice {
  let candidates = all.filter((candidate) => accepts(candidate, args));
  if (candidates.length === 0) return 'none';
  candidates = keepBest(candidates, args, isExact);
  candidates = keepBest(candidates, args, (param, arg) => isExact(param, arg) || isPreferredFor(param, arg));
  if (candidates.length > 1) candidates = narrowByUnknowns(candidates, args);
  if (candidates.length > 1) candidates = assumeKnownType(candidates, args);
  return candidates.length === 1 ? candidates[0] : 'ambiguous';
}

function isPreferredFor(param: Param, arg: SqlType): boolean {
  return typeof param !== 'string' && isPreferred(param) && typeCategory(param) === typeCategory(arg);
}

/** Keeps the candidates that pass `test` at the most arguments. */
function keepBest(
  candidates: readonly Candidate[],
  args: readonly SqlType[],
  test: (param: Param, arg: SqlType) => boolean,
): Candidate[] {
  const scores = candidates.map(({ params }) => params.filter((param, index) => test(param, args[index])).length);
  const best = Math.max(...scores);
  return candidates.filter((_, index) => scores[index] === best);
}

/** An unknown argument looks like a string. Failing that, it is of the one category that every candidate wants. */
function narrowByUnknowns(candidates: Candidate[], args: readonly SqlType[]): Candidate[] {
  const categoryOf = (param: Param) => (typeof param === 'string' ? null : typeCategory(param));
  const prefers = (param: Param) => typeof param !== 'string' && isPreferred(param);
  let kept = candidates;
  for (const [index, arg] of args.entries()) {
    if (arg.kind !== 'unknown') continue;
    const wanted = candidates.map(({ params }) => params[index]);
    const string = wanted.find((param) => typeof param !== 'string' && isString(param));
    const category = categoryOf(string ?? wanted[0]);
    const fitting = wanted.filter((param) => categoryOf(param) === category);
    if (!string && fitting.length < wanted.length) return candidates;
    const best = fitting.some(prefers) ? fitting.filter(prefers) : fitting;
    kept = kept.filter(({ params }) => best.includes(params[index]));
  }
  return kept.length > 0 ? kept : candidates;
}

/** When all the known arguments have one type, the unknown ones may have it too. */
function assumeKnownType(candidates: Candidate[], args: readonly SqlType[]): Candidate[] {
  const known = args.filter((type) => type.kind !== 'unknown');
  if (known.length === 0 || !known.every((type) => sameKind(type, known[0]))) return candidates;
  const assumed = args.map(() => known[0]);
  return candidates.filter((candidate) => accepts(candidate, assumed));
}
