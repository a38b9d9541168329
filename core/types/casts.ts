/** Which casts exist and what they do: PostgreSQL's table, then its rules for arrays, records and text. */

import { assert, SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import type { Present, SqlArray, SqlMap, Value } from '../values.ts';
import type { Cast, CastContext } from './casts/cast.ts';
import { CATALOG_CASTS } from './casts/catalog-casts.ts';
import { DATETIME_CASTS } from './casts/datetime-casts.ts';
import { JSON_CASTS } from './casts/json-casts.ts';
import { NUMBER_CASTS } from './casts/number-casts.ts';
import { TEXT_CASTS } from './casts/text-casts.ts';
import type { TextSettings } from './codec.ts';
import { codecOf } from './codecs.ts';
import { mapFrom } from './nested/map.ts';
import { plainText } from './nested/plain-text.ts';
import { SCALAR_TYPES } from './scalar-types.ts';
import { checkVector } from './scalars/vector.ts';
import {
  type ArrayType,
  FLOAT4,
  isNested,
  isReference,
  isUntyped,
  type MapType,
  partsOf,
  type SqlType,
  sameType,
  UNKNOWN,
} from './sql-type.ts';
import { isScalar, scalarsIn, typeCategory, typeName, withoutModifiers } from './type-info.ts';

export type { CastContext };

export const SCALAR_CASTS: readonly Cast[] = [
  ...NUMBER_CASTS,
  ...TEXT_CASTS,
  ...DATETIME_CASTS,
  ...JSON_CASTS,
  ...CATALOG_CASTS,
];

const BY_KINDS = new Map(SCALAR_CASTS.map((cast) => [`${cast.from} ${cast.to}`, cast]));

/** How one type becomes another, before the modifiers of a scalar target are applied. */
interface Route {
  readonly context: CastContext;
  readonly volatility: Cast['volatility'];
  prepare(explicit: boolean, settings: TextSettings): (value: Present) => Value;
}

const IDENTITY: Route = { context: 'implicit', volatility: 'immutable', prepare: () => (value) => value };

/** The widest context in which the cast is applied, or null when there is no such cast. */
export function castContext(from: SqlType, to: SqlType): CastContext | null {
  return findRoute(from, to)?.context ?? null;
}

/** Whether the cast makes values of `regclass` or its kin, which must then be looked up in the catalog. */
export function castNeedsLookup(from: SqlType, to: SqlType): boolean {
  return scalarsIn(to).some(isReference) && !sameType(from, to);
}

export function castVolatility(from: SqlType, to: SqlType): 'immutable' | 'stable' {
  return findRoute(from, to)?.volatility ?? 'immutable';
}

/** NULL stays NULL. An explicit cast cuts text that is too long, where any other refuses it. */
export function castFunction(
  from: SqlType,
  to: SqlType,
  explicit: boolean,
  settings: TextSettings,
): (value: Value) => Value {
  const route = findRoute(from, to);
  if (route === undefined) {
    const [source, target] = [from, to].map((type) => typeName(withoutModifiers(type)));
    throw new SqlError(SqlState.CannotCoerce, `cannot cast type ${source} to ${target}`);
  }
  const convert = route.prepare(explicit, settings);
  const fit = modifierFunction(to, explicit);
  if (fit === undefined) return (value) => (value === null ? null : convert(value));
  return (value) => {
    const converted = value === null ? null : convert(value);
    return converted === null ? null : fit(converted);
  };
}

function modifierFunction(type: SqlType, explicit: boolean): ((value: Present) => Present) | undefined {
  if (!isScalar(type) || sameType(type, withoutModifiers(type))) return undefined;
  const { modifiers } = SCALAR_TYPES[type.kind];
  assert(modifiers !== undefined, 'a type has modifiers that its definition does not know');
  return (value) => modifiers.fit(value as Parameters<typeof modifiers.fit>[0], type, explicit);
}

function findRoute(from: SqlType, to: SqlType): Route | undefined {
  if (from.kind === 'array' && to.kind === 'array') return byElement(from, to);
  if (from.kind === 'map' && to.kind === 'map') return byEntry(from, to);
  if (from.kind === 'record' && to.kind === 'record') return byField(from, to);
  if ((from.kind === 'record' || from.kind === 'struct') && to.kind === 'struct') return byField(from, to);
  if (from.kind === 'enum' && to.kind === 'enum') return from.oid === to.oid ? IDENTITY : undefined;
  if (from.kind === to.kind) return IDENTITY;
  if (from.kind === 'array' && to.kind === 'vector') return arrayToVector(from);
  if (from.kind === 'vector' && to.kind === 'array') return vectorToArray(to);
  const cast = BY_KINDS.get(`${from.kind} ${to.kind}`);
  if (cast !== undefined) return { ...cast, prepare: (_, settings) => (value) => cast.convert(value, settings) };
  if (from.kind === 'unknown') return byText(from, to, 'implicit');
  // A client that was told a parameter is json may declare it so the next time.
  if ((from.kind === 'json' || from.kind === 'jsonb') && isNested(to)) return byText(from, to, 'assignment');
  if (typeCategory(to) === 'S') return isNested(from) ? toPlainText(from, to) : byText(from, to, 'assignment');
  return typeCategory(from) === 'S' ? byText(from, to, 'explicit') : undefined;
}

function byText(from: SqlType, to: SqlType, context: CastContext): Route {
  const stable = [from, to].some((type) => scalarsIn(type).some(({ kind }) => SCALAR_TYPES[kind].stableText));
  return {
    context,
    volatility: stable ? 'stable' : 'immutable',
    prepare(explicit, settings) {
      // An interval's fields say what a bare number in a literal counts, so they cannot wait until after it is read.
      const read = from.kind === 'unknown' && to.kind === 'interval' ? to : withoutModifiers(to);
      const source = codecOf(from);
      const target = codecOf(read);
      const convert = (value: Present) => target.parse(source.format(value, settings), settings);
      if (isScalar(to) || sameType(read, to)) return convert;
      const fit = castFunction(read, to, explicit, settings);
      return (value) => fit(convert(value));
    },
  };
}

function toPlainText(from: SqlType, to: SqlType): Route {
  return { ...byText(from, to, 'assignment'), prepare: (_, settings) => plainText(from, settings) };
}

/** The type that a container's item converts as. */
function asItem(from: SqlType, to: SqlType): SqlType {
  return isUntyped(from) && to.kind !== 'text' ? UNKNOWN : from;
}

function byElement(from: ArrayType, to: ArrayType): Route | undefined {
  const route = findRoute(asItem(from.element, to.element), to.element);
  if (route === undefined || (to.spaced && !sameType(from, to))) return undefined;
  return {
    ...route,
    prepare(explicit, settings) {
      const convert = castFunction(asItem(from.element, to.element), to.element, explicit, settings);
      return (value) => {
        const { dimensions, elements } = value as SqlArray;
        return { dimensions, elements: elements.map(convert) };
      };
    },
  };
}

/** Pairs the fields by their places, whatever their names. It also converts one entry of a map. */
function byField(from: SqlType, to: SqlType): Route | undefined {
  const targets = partsOf(to);
  if (partsOf(from).length !== targets.length) return undefined;
  const sources = partsOf(from).map((source, index) => asItem(source, targets[index]));
  const routes = sources.map((source, index) => findRoute(source, targets[index]));
  if (routes.includes(undefined)) return undefined;
  const needs = (context: CastContext) => routes.some((route) => route?.context === context);
  return {
    context: (['explicit', 'assignment'] as const).find(needs) ?? 'implicit',
    volatility: routes.some((route) => route?.volatility === 'stable') ? 'stable' : 'immutable',
    prepare(explicit, settings) {
      const converts = sources.map((source, index) => castFunction(source, targets[index], explicit, settings));
      return (value) => (value as readonly Value[]).map((field, index) => converts[index](field));
    },
  };
}

/** Keys that were distinct may become equal. */
function byEntry(from: MapType, to: MapType): Route | undefined {
  const route = byField(from, to);
  if (route === undefined) return undefined;
  return {
    ...route,
    prepare(explicit, settings) {
      const convert = route.prepare(explicit, settings);
      return (value) => mapFrom((value as SqlMap).map(convert) as Value[][], codecOf(to.key));
    },
  };
}

function arrayToVector({ element }: ArrayType): Route | undefined {
  if (castContext(element, FLOAT4) === null || typeCategory(element) !== 'N') return undefined;
  return {
    context: 'assignment',
    volatility: 'immutable',
    prepare(explicit, settings) {
      const toFloat = castFunction(element, FLOAT4, explicit, settings);
      return (value) => {
        const { dimensions, elements } = value as SqlArray;
        if (dimensions.length > 1) throw new SqlError(SqlState.DataException, 'array must be 1-D');
        if (elements.includes(null)) throw new SqlError(SqlState.NullValueNotAllowed, 'array must not contain nulls');
        return checkVector(Float32Array.from(elements, (item) => Number(toFloat(item))));
      };
    },
  };
}

function vectorToArray({ element }: ArrayType): Route | undefined {
  if (castContext(FLOAT4, element) === null || typeCategory(element) !== 'N') return undefined;
  return {
    context: element.kind === 'float4' ? 'implicit' : 'explicit',
    volatility: 'immutable',
    prepare(explicit, settings) {
      const convert = castFunction(FLOAT4, element, explicit, settings);
      return (value) => {
        const elements = Array.from(value as Float32Array, convert);
        return { dimensions: [{ lower: 1, length: elements.length }], elements };
      };
    },
  };
}
