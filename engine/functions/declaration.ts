import type { TextSettings } from '../../core/types/codec.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import type { SearchSettings } from '../search/settings.ts';
import type { ConnectionServices } from './connection-services.ts';

/** What a statement's functions may know. Plain data, so that it travels with each task. */
export interface CallSettings extends TextSettings {
  readonly statementTime: number;
  /** The defaults when absent. */
  readonly search?: SearchSettings;
}

/** One use of a function in one run of a statement. Whatever depends only on types is worked out here, once. */
export interface CallSite {
  readonly argTypes: readonly SqlType[];
  /** For a set-returning function of several columns, a record. */
  readonly resultType: SqlType;
  readonly settings: CallSettings;
  /** Present for overloads that declare `connection`. */
  readonly connection: ConnectionServices | null;
}

/** PostgreSQL's pseudo-types. An `any` argument keeps its own type. The key of `anymap` is an `anycompatible`. */
export type Polymorphic =
  | 'any'
  | 'anyelement'
  | 'anyarray'
  | 'anynonarray'
  | 'anyenum'
  | 'anycompatible'
  | 'anycompatiblearray'
  | 'anymap'
  | 'lambda'
  | 'predicate';

/** What a kernel gets for a `lambda` or a `predicate`, whose SQL type is that of its result. */
export type Lambda = (first: Value, second: Value) => Value;

/** Works a result's type out from the arguments'. `shown` describes it in the manual. */
export type DerivedType = ((argTypes: readonly SqlType[]) => SqlType) & { readonly shown?: string };

export interface Signature {
  /** An argument of the right kind keeps its modifiers, so `returns` can see a numeric's scale. */
  readonly params: readonly (SqlType | Polymorphic)[];
  /** The last parameter stands for one or more arguments. */
  readonly variadic?: boolean;
  /** One for each parameter, so that a call may pass arguments by name. One with a `default` may be left out. */
  readonly names?: readonly { readonly name: string; readonly default?: Value }[];
  readonly returns: SqlType | Polymorphic | DerivedType;
  /** The kernel never sees NULL: a scalar gives NULL, an aggregate skips the row, and a set is empty. */
  readonly strict: boolean;
}

export interface ScalarOverload extends Signature {
  readonly kind: 'scalar';
  readonly volatility: 'immutable' | 'stable' | 'volatile';
  /** Runs in the socket thread. One that `waits` may return a promise, which parks the statement. */
  readonly connection?: 'immediate' | 'waits';
  /** It gives NULL where the overload that it was made from would fail. */
  readonly tolerant?: boolean;
  /** The generated loop may use a template of its own for these. It still calls the kernel for the hard cases. */
  readonly inline?: '+' | '-' | '*' | '/' | '%' | 'negate' | 'like';
  prepare(site: CallSite): (...args: Value[]) => Value | Promise<Value>;
}

/** The state of one group. `result` may be called between `add`s, as a window does. */
export interface Accumulator {
  add(...args: Value[]): void;
  result(): Value;
  /** Takes in the rows of another state, which came later and is left as it is. A sliding frame needs this to be fast. */
  merge?(later: this): void;
}

export interface AggregateOverload extends Signature {
  readonly kind: 'aggregate';
  /** The generated loop keeps these in typed arrays, where the argument's layout allows. */
  readonly inline?: 'count' | 'sum' | 'avg' | 'min' | 'max';
  /** Called with WITHIN GROUP. */
  readonly orderedSet?: boolean;
  prepare(site: CallSite): () => Accumulator;
}

export interface SetOverload extends Signature {
  readonly kind: 'set';
  /** With a record in `returns`, each item is a record, whose fields become columns in FROM. */
  prepare(site: CallSite): (...args: Value[]) => Iterable<Value>;
}

/** One row of a window's partition. Positions count from 0 within the partition. */
export interface WindowRow {
  readonly position: number;
  readonly partitionSize: number;
  /** The row's peers are `peerStart` up to but not including `peerEnd`, and form peer group `peerGroup`. */
  readonly peerStart: number;
  readonly peerEnd: number;
  readonly peerGroup: number;
  argument(index: number, position: number): Value;
  /** The position of the frame's nth row, from 0, or from the end for a negative n. -1 when there is none. */
  inFrame(n: number): number;
}

export interface WindowOverload extends Signature {
  readonly kind: 'window';
  prepare(site: CallSite): (row: WindowRow) => Value;
}

export type Overload = ScalarOverload | AggregateOverload | SetOverload | WindowOverload;

/** Everything about a function, said once. An operator is a function named by its symbol. */
export interface FunctionDeclaration {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** Made by the binder or the optimizer. SQL cannot name it, and the manual leaves it out. */
  readonly internal?: boolean;
  /**
   * Marks the Lakehouse meaning of a name, which PostgreSQL may also have. Each dialect tries its own overloads first, and
   * the other's for a call that fits none of them.
   */
  readonly dialect?: 'lakehouse';
  readonly summary: string;
  readonly examples: readonly Example[];
  readonly overloads: readonly Overload[];
}

/** Shown in the manual, and run as a test. */
export interface Example {
  /** What follows SELECT: one expression, with a FROM clause if it needs one. */
  readonly sql: string;
  /** The text that a client receives, with a line for each row. */
  readonly result: string | null;
}

/** A chapter of the manual. Several families may add overloads to one name. */
export interface Family {
  readonly title: string;
  /** Markdown that opens the chapter. */
  readonly notes?: string;
  /** One call may take seconds, so the socket thread leaves these to the workers. */
  readonly unboundedCost?: boolean;
  readonly functions: readonly FunctionDeclaration[];
}
