/**
 * Helpers that make overloads. A kernel's parameter and result types follow from the SQL types beside it:
 *
 *     strict([TEXT, INT4], TEXT, (text, count) => text.repeat(count))
 *
 * The types are erased here and nowhere else, so the generated loop calls the very function that was written.
 */
import { notSupported } from '../../core/errors.ts';
import type { ArrayType, SqlType } from '../../core/types/sql-type.ts';
import type { Present, SqlArray, SqlMap, Value, ValueOf } from '../../core/values.ts';
import type {
  Accumulator,
  AggregateOverload,
  CallSite,
  FunctionDeclaration,
  Lambda,
  Overload,
  Polymorphic,
  ScalarOverload,
  SetOverload,
  Signature,
  WindowOverload,
  WindowRow,
} from './declaration.ts';

export type Param = SqlType | Polymorphic;

interface Variadic<P extends Param = Param> {
  readonly repeated: P;
}

type Params = readonly (Param | Variadic)[];
type Returns = Signature['returns'];

/** The JavaScript form of a parameter. */
export type Arg<P> = P extends ArrayType
  ? SqlArray<Arg<P['element']>>
  : P extends SqlType
    ? ValueOf<P>
    : P extends 'anyarray' | 'anycompatiblearray'
      ? SqlArray
      : P extends 'anymap'
        ? SqlMap
        : P extends 'lambda' | 'predicate'
          ? Lambda
          : Present;

type Each<Ps, Null> = { -readonly [I in keyof Ps]: Arg<Ps[I]> | Null };

type Args<Ps extends Params, Null = never> = Ps extends readonly [...infer Fixed, Variadic<infer Last>]
  ? [...Each<Fixed, Null>, ...(Arg<Last> | Null)[]]
  : Extract<Each<Ps, Null>, unknown[]>;

type Result<R> = Loose<R extends (argTypes: readonly SqlType[]) => infer Type ? Type : R> | null;
type Loose<P> = SqlType extends P ? Present : Arg<P>;

type Kernel<Ps extends Params, R, Null = never> = (...args: Args<Ps, Null>) => Result<R>;

/** `volatility` is `immutable` unless it is given. */
export type ScalarOptions = Partial<Pick<ScalarOverload, 'volatility' | 'inline'>> & { connection?: 'immediate' };

export const STABLE: ScalarOptions = { volatility: 'stable' };
export const VOLATILE: ScalarOptions = { volatility: 'volatile' };

/** As the last parameter: one or more arguments of this type. */
export function variadic<const P extends Param>(repeated: P): Variadic<P> {
  return { repeated };
}

/** For a result whose type the manual cannot work out from the parameters alone. */
export function derived<Type extends SqlType>(shown: string, type: (argTypes: readonly SqlType[]) => Type) {
  return Object.assign((argTypes: readonly SqlType[]) => type(argTypes), { shown });
}

/** Puts in the manual a function that the binder rewrites. Only a call that the rewrite turned down gets this far. */
export function boundByForm(params: Params, shown: string): ScalarOverload {
  const refuse = (): never => {
    throw notSupported('calling this function with a schema, VARIADIC or named arguments');
  };
  return scalar(signature(params, derived(shown, refuse), false), refuse);
}

/** A scalar that is NULL when any argument is. Its kernel never sees NULL. */
export function strict<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  kernel: NoInfer<Kernel<Ps, R>>,
  options?: ScalarOptions,
): ScalarOverload {
  return scalar(signature(params, returns, true), () => kernel, options);
}

/** A strict scalar whose kernel is made for one call site: from its types, its settings or the connection. */
export function strictAt<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  prepare: (site: CallSite) => NoInfer<Kernel<Ps, R>>,
  options?: ScalarOptions,
): ScalarOverload {
  return scalar(signature(params, returns, true), prepare, options);
}

/** A scalar whose kernel also sees NULL. */
export function nullable<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  kernel: NoInfer<Kernel<Ps, R, null>>,
  options?: ScalarOptions,
): ScalarOverload {
  return scalar(signature(params, returns, false), () => kernel, options);
}

export function nullableAt<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  prepare: (site: CallSite) => NoInfer<Kernel<Ps, R, null>>,
  options?: ScalarOptions,
): ScalarOverload {
  return scalar(signature(params, returns, false), prepare, options);
}

/** A strict, volatile scalar that may park its statement, as a sleep or a lock does. */
export function waiting<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  prepare: (site: CallSite) => NoInfer<(...args: Args<Ps>) => Result<R> | Promise<Result<R>>>,
): ScalarOverload {
  return { ...scalar(signature(params, returns, true), prepare, VOLATILE), connection: 'waits' };
}

interface TypedAccumulator<Arguments extends unknown[], Out> {
  add: (...args: Arguments) => void;
  result(): Out;
}

type AggregateOptions = Pick<AggregateOverload, 'inline' | 'orderedSet'>;

/** An aggregate that skips the rows in which an argument is NULL. */
export function aggregate<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  prepare: (site: CallSite) => () => NoInfer<TypedAccumulator<Args<Ps>, Result<R>>>,
  options?: AggregateOptions,
): AggregateOverload {
  return {
    kind: 'aggregate',
    ...signature(params, returns, true),
    ...options,
    prepare: erase<() => Accumulator>(prepare),
  };
}

export function nullableAggregate<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  prepare: (site: CallSite) => () => NoInfer<TypedAccumulator<Args<Ps, null>, Result<R>>>,
  options?: AggregateOptions,
): AggregateOverload {
  return {
    kind: 'aggregate',
    ...signature(params, returns, false),
    ...options,
    prepare: erase<() => Accumulator>(prepare),
  };
}

/** A set-returning function, which gives no rows when an argument is NULL. */
export function setOf<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  prepare: (site: CallSite) => NoInfer<(...args: Args<Ps>) => Iterable<Result<R>>>,
): SetOverload {
  return { kind: 'set', ...signature(params, returns, true), prepare: erase(prepare) };
}

export function nullableSetOf<const Ps extends Params, const R extends Returns>(
  params: Ps,
  returns: R,
  prepare: (site: CallSite) => NoInfer<(...args: Args<Ps, null>) => Iterable<Result<R>>>,
): SetOverload {
  return { kind: 'set', ...signature(params, returns, false), prepare: erase(prepare) };
}

export function windowFunction(
  params: readonly Param[],
  returns: Returns,
  kernel: (row: WindowRow) => Value,
): WindowOverload {
  return { kind: 'window', ...signature(params, returns, false), prepare: () => kernel };
}

/** The overload, and those that leave out up to `count` of its last parameters. The kernel supplies their defaults. */
export function withOptional<Full extends Overload>(count: number, full: Full): Full[] {
  const required = full.params.length - count;
  return Array.from({ length: count + 1 }, (_, given) => ({ ...full, params: full.params.slice(0, required + given) }));
}

/** A function that only the binder and the optimizer can call. */
export function internal(name: string, summary: string, ...overloads: Overload[]): FunctionDeclaration {
  return { name, internal: true, summary, examples: [], overloads };
}

function signature(params: Params, returns: Returns, isStrict: boolean): Signature {
  return {
    params: params.map((param) => (isVariadic(param) ? param.repeated : param)),
    variadic: params.some(isVariadic),
    returns,
    strict: isStrict,
  };
}

function isVariadic(param: Param | Variadic): param is Variadic {
  return typeof param === 'object' && 'repeated' in param;
}

function scalar(base: Signature, prepare: (site: CallSite) => unknown, options?: ScalarOptions): ScalarOverload {
  return { kind: 'scalar', volatility: 'immutable', ...base, ...options, prepare: erase(prepare) };
}

/** Safe because the binder casts each argument to its parameter's type. */
function erase<Erased>(prepare: (site: CallSite) => unknown): (site: CallSite) => Erased {
  return prepare as (site: CallSite) => Erased;
}
