import { arrayOf, INT8, isInteger, type SqlType } from '../../../core/types/sql-type.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import { rowsOf } from '../../../core/vectors/read.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import { type IndexDefinition, ROW_ID, type StoredColumnId, type TableDefinition } from '../../catalog/definitions.ts';
import type { Environment } from '../../executor/environment.ts';
import { aggregate, ColumnFactory, cast, constant, join, passThrough } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Access, JoinType, Plan, Relation } from '../../plan/plan.ts';
import { BatchQuery } from '../batch-query.ts';
import { columnsOf } from '../rows.ts';

/** Past this many keys, a scan beats the index. */
const MAX_PROBES = 4096;

/** Values of a foreign key. Columns after the key's own ride along. */
export interface Keys {
  readonly batch: Batch;
  readonly types: readonly SqlType[];
}

interface TableScan {
  readonly plan: Plan;
  readonly rowId: Column;
  /** One for each of the columns that were asked for. */
  readonly values: readonly Column[];
}

/** Builds and runs the joins between the values of a foreign key and a table at either end of it. */
export class KeyQuery extends BatchQuery {
  readonly factory = new ColumnFactory();
  /** Those of the parent's columns, as which all keys are compared. */
  readonly #keyTypes: readonly SqlType[];

  constructor(environment: Environment, keyTypes: readonly SqlType[]) {
    super(environment);
    this.#keyTypes = keyTypes;
  }

  input({ batch, types }: Keys): Relation {
    const columns = types.map((type) => this.factory.create('key', type));
    return { plan: this.read(batch, columns), columns };
  }

  distinctInput(keys: Keys): Relation {
    const { plan, columns } = this.input(keys);
    return { plan: keys.batch.length > 1 ? aggregate(plan, columns.map(passThrough)) : plan, columns };
  }

  /** At least the rows of `table` that hold one of `keys`. Its `columns` are those of `keyColumns`. */
  scan(
    table: TableDefinition,
    keyColumns: readonly StoredColumnId[],
    keys: Keys | null,
    wanted = keyColumns,
  ): TableScan & Relation {
    const scan = scanOf(table, wanted, keys && indexAccess(table, keyColumns, keys), this.factory);
    return { ...scan, columns: keyColumns.map((id) => scan.values[wanted.indexOf(id)]) };
  }

  /** Joins on the leading columns. `right` is held in memory. */
  join(type: JoinType, left: Relation, right: Relation): Plan {
    const keys = this.#keyTypes.map((keyType, field) => ({
      left: comparable(left.columns[field], keyType),
      right: comparable(right.columns[field], keyType),
      nulls: 'skip' as const,
    }));
    return { ...join(type, left.plan, right.plan), keys };
  }
}

export function scanOf(
  table: TableDefinition,
  wanted: readonly StoredColumnId[],
  access: Access<Expr> | null,
  factory: ColumnFactory,
): TableScan {
  const rowId = factory.create('row id', INT8);
  const values = columnsOf(table, wanted).map(({ name, type }) => factory.create(name, type));
  const columns = [
    { column: rowId, stored: ROW_ID },
    ...values.map((column, index) => ({ column, stored: wanted[index] })),
  ];
  return { plan: { kind: 'scan', table, columns, bounds: [], access }, rowId, values };
}

export function comparable(value: Expr, type: SqlType): Expr {
  const isAlike = value.type.kind === type.kind || (isInteger(value.type) && isInteger(type));
  return isAlike ? value : cast(value, withoutModifiers(type));
}

/** Whether the values of one type can search an index on the other. */
function sharesKeys(a: SqlType, b: SqlType): boolean {
  const isText = ({ kind }: SqlType) => kind === 'text' || kind === 'varchar';
  return a.kind === b.kind || (isInteger(a) && isInteger(b)) || (isText(a) && isText(b));
}

/** The index that covers most of a key, and the fields of the key that its leading columns hold. */
export function searchableIndex(
  table: TableDefinition,
  keyColumns: readonly StoredColumnId[],
  types: readonly SqlType[],
): { index: IndexDefinition; fields: number[] } | null {
  const tableColumns = columnsOf(table, keyColumns);
  const searchable = keyColumns.filter((_, field) => sharesKeys(tableColumns[field].type, types[field]));
  const prefixOf = (index: IndexDefinition) => {
    const columns = index.kind === 'key' && index.predicate === undefined ? index.columns : [];
    const end = columns.findIndex((id) => !searchable.includes(id));
    return columns.slice(0, end < 0 ? undefined : end).map((id) => keyColumns.indexOf(id));
  };
  const [index] = table.indexes.toSorted((a, b) => prefixOf(b).length - prefixOf(a).length);
  const fields = index === undefined ? [] : prefixOf(index);
  return fields.length === 0 ? null : { index, fields };
}

function indexAccess(table: TableDefinition, keyColumns: readonly StoredColumnId[], keys: Keys): Access<Expr> | null {
  const search = keys.batch.length > MAX_PROBES ? null : searchableIndex(table, keyColumns, keys.types);
  if (search === null) return null;
  const { index, fields } = search;
  const rows = rowsOf(keys.batch, keys.types);
  if (rows.length === 1) {
    const args = fields.map((field) => constant(rows[0][field], keys.types[field]));
    return { index, probe: { kind: 'key', equal: args.length, range: [] }, args };
  }
  const list = { dimensions: [{ lower: 1, length: rows.length }], elements: rows.map((row) => row[fields[0]]) };
  return { index, probe: { kind: 'keyList' }, args: [constant(list, arrayOf(keys.types[fields[0]]))] };
}
