import type { SqlType, TypeKind } from '../../../core/types/sql-type.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import { batchOf } from '../../../core/vectors/builder.ts';
import { readerOf } from '../../../core/vectors/read.ts';
import type { Bounds } from '../../../storage/columns/summary.ts';
import type { StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import { overloadName } from '../../functions/registry.ts';
import type { ScanBound } from '../../plan/plan.ts';
import { generatorOf, RowFunction } from '../generation.ts';
import type { TableMorsel } from '../morsel.ts';
import { columnOf, markRows } from '../morsel-reader.ts';
import type { Image } from '../pruning.ts';
import { imageOf, mayPass } from '../pruning.ts';
import { MOST_PART_ROWS, type Part } from '../rows/part.ts';
import type { TableView } from '../table-view.ts';
import type { KeyField, LayoutKey } from './layout-key.ts';
import { layoutKeyOf } from './layout-key.ts';
import type { ZoneMap } from './zone-map.ts';
import { fieldZone, STRIPE_ROWS, zoneMapOf } from './zone-map.ts';

/** A bound on a zone of a zone map. */
type ZoneTest = ScanBound<Image>;

/** Types whose equal values are the same value, so that any function of them gives one result. */
const EQUAL_MEANS_SAME = new Set<TypeKind>([
  'bool',
  'int2',
  'int4',
  'int8',
  'text',
  'varchar',
  'uuid',
  'bytea',
  'date',
  'timestamp',
  'timestamptz',
]);

/** Gives the visible rows of a part, less the stripes that its zone map rules out. */
export function stripeReader(
  view: TableView,
  table: TableDefinition,
  bounds: readonly ScanBound<Value>[],
): (part: Part) => TableMorsel | null {
  const key = layoutKeyOf(table);
  if (key === null || bounds.length === 0) return (part) => view.whole(part);
  let choices: ZoneTest[][] | undefined;
  return (part) => {
    const map = zoneMapOf(view.store, part);
    if (map === null) return view.whole(part);
    choices ??= alternatives(key, bounds).map((choice) => zoneTests(table, key, choice));
    const passing = choices.flatMap((tests) => passingStripes(map, tests, Math.ceil(part.rows / STRIPE_ROWS)));
    const stripes = choices.length === 1 ? passing : [...new Set(passing)].sort((a, b) => a - b);
    if (stripes.length === 0) return null;
    const whole = view.whole(part);
    return whole === null || stripes.length * STRIPE_ROWS >= part.rows ? whole : onlyStripes(whole, stripes);
  };
}

const MOST_ALTERNATIVES = 64;

/** Spells the lists out, as far as they are short: a row that passes `bounds` passes one of the results. */
function alternatives(key: LayoutKey, bounds: readonly ScanBound<Value>[]): ScanBound<Value>[][] {
  let choices = [bounds.filter(({ isList }) => !isList)];
  for (const { stored, value, isList } of bounds) {
    if (!isList || value === null || !key.columns.includes(stored)) continue;
    const values = (value as SqlArray).elements.filter((element) => element !== null);
    if (choices.length * values.length > MOST_ALTERNATIVES) continue;
    choices = choices.flatMap((choice) =>
      values.map((element) => [...choice, { stored, operator: '=' as const, value: element }]),
    );
  }
  return choices;
}

function passingStripes({ zones }: ZoneMap, tests: readonly ZoneTest[], count: number): number[] {
  const passes = (bounds: Bounds | null, test: ZoneTest) => bounds !== null && mayPass(bounds.min, bounds.max, test);
  const applicable = tests.flatMap((test) =>
    zones.filter(({ id }) => id === test.stored).map((zone) => ({ test, zone })),
  );
  if (!applicable.every(({ test, zone }) => passes(zone.whole, test))) return [];
  const all = Array.from({ length: count }, (_, stripe) => stripe);
  return all.filter((stripe) => applicable.every(({ test, zone }) => passes(zone.stripes[stripe], test)));
}

function onlyStripes({ rows, source, dead }: TableMorsel, stripes: readonly number[]): TableMorsel | null {
  const isDead = dead && markRows(dead, new Uint8Array(MOST_PART_ROWS));
  const chosen = new Int32Array(stripes.length * STRIPE_ROWS);
  let count = 0;
  for (const stripe of stripes) {
    const end = Math.min((stripe + 1) * STRIPE_ROWS, rows);
    for (let row = stripe * STRIPE_ROWS; row < end; row++) if (!isDead?.[row]) chosen[count++] = row;
  }
  return count === 0 ? null : { rows: count, source, chosen: chosen.subarray(0, count), dead: null };
}

/** The bounds themselves, and what their equalities say of generated columns, buckets and transforms. */
function zoneTests(table: TableDefinition, key: LayoutKey, bounds: readonly ScanBound<Value>[]): ZoneTest[] {
  const tests: ZoneTest[] = [];
  const known = new Map<StoredColumnId, Value>();
  const add = ({ stored, operator, value }: ScanBound<Value>, type: SqlType) => {
    if (value === null) return;
    const image = imageOf(value, type);
    if (image !== null) tests.push({ stored, operator, value: image });
    if (operator === '=') known.set(stored, value);
  };
  const derive = (stored: number, from: RowFunction) => {
    if (!from.columns.every((id) => known.has(id))) return;
    const row = batchOf(
      from.inputs.map(({ type }) => type),
      [from.columns.map((id) => known.get(id) ?? null)],
    );
    add({ stored, operator: '=', value: readerOf(from.computeOrNull(row), from.type)(0) }, from.type);
  };
  for (const bound of bounds) if (key.columns.includes(bound.stored)) add(bound, columnOf(table, bound.stored).type);
  for (const id of key.columns) {
    const { generated } = columnOf(table, id);
    const generator = generated && generatorOf(generated);
    if (generator?.inputs.every(({ type }) => EQUAL_MEANS_SAME.has(type.kind))) derive(id, generator);
  }
  for (const [index, field] of key.fields.entries()) {
    const hash = hashFunctionOf(field);
    if (hash) derive(fieldZone(index), hash);
  }
  return tests;
}

const hashFunctions = new WeakMap<KeyField, RowFunction>();

/**
 * A field that hashes plain columns, for values of any scale or length, since equal values hash alike. The other
 * transforms keep the order of their column, whose own zone serves.
 */
function hashFunctionOf(field: KeyField): RowFunction | null {
  const { expr } = field;
  if (expr.kind !== 'call' || overloadName(expr.overload) !== 'bucket_of') return null;
  if (!expr.args.slice(1).every(({ kind }) => kind === 'column')) return null;
  const args = expr.args.map((arg) => ({ ...arg, type: withoutModifiers(arg.type) }));
  const hash = hashFunctions.get(field) ?? new RowFunction({ ...expr, args });
  hashFunctions.set(field, hash);
  return hash;
}
