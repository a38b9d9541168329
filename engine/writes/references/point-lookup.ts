import { type SqlType, typeKey } from '../../../core/types/sql-type.ts';
import { rowsOf } from '../../../core/vectors/read.ts';
import type { StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import type { Environment } from '../../executor/environment.ts';
import { execute } from '../../executor/execute.ts';
import { and, ColumnFactory, compare, filter } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Relation } from '../../plan/plan.ts';
import { rowIdsIn } from '../rows.ts';
import { comparable, type Keys, scanOf, searchableIndex } from './key-query.ts';

/** Up to this many lookups by a kept plan cost less than setting up one join. */
const MAX_LOOKUPS = 8;

const plans = new WeakMap<TableDefinition, Map<string, Relation | null>>();

/**
 * The short way for the usual statement, which touches a key or two: the id of a row for each key that `table` has.
 * Null when there are more keys, or no index to search.
 */
export async function lookUp(
  table: TableDefinition,
  keyColumns: readonly StoredColumnId[],
  { batch, types }: Keys,
  environment: Environment,
): Promise<Float64Array | null> {
  const relation = batch.length <= MAX_LOOKUPS ? keptPlan(table, keyColumns, types) : null;
  if (relation === null) return null;
  const found: number[] = [];
  for (const parameters of rowsOf(batch, types)) {
    for await (const { vectors } of execute(relation, { ...environment, profile: null, parameters })) {
      found.push(rowIdsIn(vectors[0])[0]);
      break;
    }
  }
  return Float64Array.from(found);
}

function keptPlan(
  table: TableDefinition,
  keyColumns: readonly StoredColumnId[],
  types: readonly SqlType[],
): Relation | null {
  const ofTable = plans.get(table) ?? new Map<string, Relation | null>();
  plans.set(table, ofTable);
  const name = `${keyColumns} ${types.map(typeKey)}`;
  if (!ofTable.has(name)) ofTable.set(name, plan(table, keyColumns, types));
  return ofTable.get(name) ?? null;
}

function plan(
  table: TableDefinition,
  keyColumns: readonly StoredColumnId[],
  types: readonly SqlType[],
): Relation | null {
  const search = searchableIndex(table, keyColumns, types);
  if (search === null || new Set(search.fields).size < keyColumns.length) return null;
  const parameters = types.map((type, index): Expr => ({ kind: 'parameter', index, type }));
  const args = search.fields.map((field) => parameters[field]);
  const access = { index: search.index, probe: { kind: 'key', equal: args.length, range: [] }, args } as const;
  const scan = scanOf(table, keyColumns, access, new ColumnFactory());
  const matches = scan.values.map((column, field) => compare('=', column, comparable(parameters[field], column.type)));
  return { plan: filter(scan.plan, and(matches)), columns: [scan.rowId] };
}
