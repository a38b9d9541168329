/** Functions and operators as `pg_proc` and `pg_operator` list them: an entry for each overload under each name. */
import { SqlError } from '../../core/errors.ts';
import { typeOid } from '../../core/types/type-info.ts';
import type { ObjectReference } from '../../core/values.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import type { Overload } from '../functions/declaration.ts';
import type { Param } from '../functions/define.ts';
import { families } from '../functions/families.ts';
import { BUILT_IN_ENTRIES, PSEUDO_TYPES, type TypeEntry } from './type-entries.ts';

export interface Procedure {
  readonly id: ObjectId;
  readonly name: string;
  readonly summary: string | null;
  readonly params: readonly ObjectId[];
  readonly returns: ObjectId;
  /** Absent for the functions that read and write a type, which SQL cannot call. */
  readonly overload?: Overload;
}

/** Our functions are numbered from here, above any OID that PostgreSQL gives one of its own. */
const FIRST_ID = 7000;

/** The start of the names of a type's input, output, receive and send functions, and their OIDs. */
// biome-ignore format: a table
const CONVERSIONS: ReadonlyMap<string, readonly ObjectId[]> = new Map(Object.entries({
  bool: [1242, 1243, 2436, 2437], bytea: [1244, 31, 2412, 2413], char: [1245, 33, 2434, 2435],
  name: [34, 35, 2422, 2423], int8: [460, 461, 2408, 2409], int2: [38, 39, 2404, 2405], int4: [42, 43, 2406, 2407],
  int2vector: [40, 41, 2410, 2411], regproc: [44, 45, 2444, 2445], text: [46, 47, 2414, 2415],
  oid: [1798, 1799, 2418, 2419], oidvector: [54, 55, 2420, 2421], json_: [321, 322, 323, 324],
  float4: [200, 201, 2424, 2425], float8: [214, 215, 2426, 2427], unknown: [109, 110, 2416, 2417],
  bpchar: [1044, 1045, 2430, 2431], varchar: [1046, 1047, 2432, 2433], date_: [1084, 1085, 2468, 2469],
  time_: [1143, 1144, 2470, 2471], timestamp_: [1312, 1313, 2474, 2475], timestamptz_: [1150, 1151, 2476, 2477],
  interval_: [1160, 1161, 2478, 2479], numeric_: [1701, 1702, 2460, 2461], regprocedure: [2212, 2213, 2446, 2447],
  regclass: [2218, 2219, 2452, 2453], regtype: [2220, 2221, 2454, 2455], regrole: [4098, 4092, 4094, 4095],
  regnamespace: [4084, 4085, 4087, 4088], uuid_: [2952, 2953, 2961, 2962], jsonb_: [3806, 3804, 3805, 3803],
  record_: [2290, 2291, 2402, 2403], void_: [2298, 2299, 3120, 3121], array_: [750, 751, 2400, 2401],
  enum_: [3506, 3507, 3532, 3533], vector_: [6900, 6901, 6902, 6903], cstring_: [2292, 2293, 2500, 2501],
  any_: [2294, 2295], anyarray_: [2296, 2297, 2502, 2503], trigger_: [2300, 2301], event_trigger_: [3594, 3595],
  internal_: [2304, 2305], anyelement_: [2312, 2313], anynonarray_: [2777, 2778], anyenum_: [3504, 3505],
  anycompatible_: [5086, 5087], anycompatiblearray_: [5088, 5089, 5090, 5091],
}));

const DIRECTIONS = ['in', 'out', 'recv', 'send'] as const;

/** Their input functions also take an element type and a modifier. */
const WITH_MODIFIER = /^(bpchar|varchar|time|interval|numeric|record|array|vector)/;

export const NO_PROCEDURE: ObjectReference = [0, null];

export function conversionOf({ name, type }: TypeEntry, direction: (typeof DIRECTIONS)[number]): ObjectReference {
  const generic = type?.kind === 'enum' || (type?.kind === 'array' && !type.spaced) ? type.kind : name;
  const prefix = CONVERSIONS.has(generic) ? generic : `${generic}_`;
  const id = CONVERSIONS.get(prefix)?.[DIRECTIONS.indexOf(direction)];
  return id === undefined ? NO_PROCEDURE : [id, prefix + direction];
}

function typeNamed(name: string): ObjectId {
  return BUILT_IN_ENTRIES.find((entry) => entry.name === name)?.id ?? typeNamed(`any${name}`);
}

function conversions(): Procedure[] {
  const [cstring, internal, bytea, oid, int4] = ['cstring', 'internal', 'bytea', 'oid', 'int4'].map(typeNamed);
  return [...CONVERSIONS].flatMap(([prefix, ids]) => {
    const type = typeNamed(prefix.replace(/_$/, ''));
    const more = WITH_MODIFIER.test(prefix) ? [oid, int4] : prefix === 'enum_' ? [oid] : [];
    const signatures = [
      { params: [cstring, ...more], returns: type },
      { params: [type], returns: cstring },
      { params: [internal, ...more], returns: type },
      { params: [type], returns: bytea },
    ];
    return ids.map((id, index) => ({ id, name: prefix + DIRECTIONS[index], summary: 'I/O', ...signatures[index] }));
  });
}

function paramOid(param: Param): ObjectId {
  return typeof param === 'string' ? (PSEUDO_TYPES.get(param) ?? paramOid('any')) : typeOid(param);
}

/** A result that is worked out from the arguments is known here only if their types are. */
function resultOid({ params, returns }: Overload): ObjectId {
  if (typeof returns !== 'function') return paramOid(returns);
  const types = params.filter((param) => typeof param !== 'string');
  try {
    return paramOid(types.length === params.length ? returns(types) : 'anyelement');
  } catch (error) {
    if (error instanceof SqlError) return paramOid('any');
    throw error;
  }
}

function declared(): Procedure[] {
  return families
    .flatMap(({ functions }) => functions)
    .filter(({ internal }) => !internal)
    .flatMap(({ name, aliases = [], summary, overloads }) =>
      [name, ...aliases].flatMap((spelling) => overloads.map((overload) => ({ name: spelling, summary, overload }))),
    )
    .map((entry, index) => {
      const { overload } = entry;
      return { ...entry, id: FIRST_ID + index, params: overload.params.map(paramOid), returns: resultOid(overload) };
    });
}

let listed: { functions: ReadonlyMap<ObjectId, Procedure>; operators: readonly Procedure[] } | undefined;

/** Listed when first asked for, which most servers never are. */
export function procedures(): NonNullable<typeof listed> {
  if (!listed) {
    const all = [...conversions(), ...declared()];
    const isOperator = ({ name }: Procedure) => !/^\w/.test(name);
    const functions = new Map(all.filter((it) => !isOperator(it)).map((it) => [it.id, it]));
    listed = { functions, operators: all.filter(isOperator) };
  }
  return listed;
}

export function proceduresNamed(name: string): Procedure[] {
  return [...procedures().functions.values()].filter((procedure) => procedure.name === name);
}
