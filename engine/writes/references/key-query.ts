import { arrayOf, INT8, type SqlType } from '../../../core/types/sql-type.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import { rowsOf } from '../../../core/vectors/read.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import { type IndexDefinition, ROW_ID, type StoredColumnId, type TableDefinition } from '../../catalog/definitions.ts';
import type { Environment } from '../../executor/environment.ts';
import { isInteger } from '../../executor/runtime/value-keys.ts';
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

export interface TableScan extends Relation {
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
  ): TableScan {
    const rowId = this.factory.create('row id', INT8);
    const values = columnsOf(table, wanted).map(({ name, type }) => this.factory.create(name, type));
    const read = [
      { column: rowId, stored: ROW_ID },
      ...values.map((column, index) => ({ column, stored: wanted[index] })),
    ];
    return {
      plan: { kind: 'scan', table, columns: read, bounds: [], access: keys && indexAccess(table, keyColumns, keys) },
      columns: keyColumns.map((id) => values[wanted.indexOf(id)]),
      rowId,
      values,
    };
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

function comparable(column: Column, type: SqlType): Expr {
  const isAlike = column.type.kind === type.kind || (isInteger(column.type) && isInteger(type));
  return isAlike ? column : cast(column, withoutModifiers(type));
}

/** Whether the values of one type can search an index on the other. */
function sharesKeys(a: SqlType, b: SqlType): boolean {
  const isText = ({ kind }: SqlType) => kind === 'text' || kind === 'varchar';
  return a.kind === b.kind || (isInteger(a) && isInteger(b)) || (isText(a) && isText(b));
}

function indexAccess(table: TableDefinition, keyColumns: readonly StoredColumnId[], keys: Keys): Access<Expr> | null {
  if (keys.batch.length > MAX_PROBES) return null;
  const tableColumns = columnsOf(table, keyColumns);
  const searchable = keyColumns.filter((_, field) => sharesKeys(tableColumns[field].type, keys.types[field]));
  const prefixOf = (index: IndexDefinition) => {
    const columns = index.kind === 'key' && index.predicate === undefined ? index.columns : [];
    const end = columns.findIndex((id) => !searchable.includes(id));
    return columns.slice(0, end < 0 ? undefined : end).map((id) => keyColumns.indexOf(id));
  };
  const [index] = table.indexes.toSorted((a, b) => prefixOf(b).length - prefixOf(a).length);
  const fields = index === undefined ? [] : prefixOf(index);
  if (fields.length === 0) return null;
  const rows = rowsOf(keys.batch, keys.types);
  if (rows.length === 1) {
    const args = fields.map((field) => constant(rows[0][field], keys.types[field]));
    return { index, probe: { kind: 'key', equal: args.length, range: [] }, args };
  }
  const list = { dimensions: [{ lower: 1, length: rows.length }], elements: rows.map((row) => row[fields[0]]) };
  return { index, probe: { kind: 'keyList' }, args: [constant(list, arrayOf(keys.types[fields[0]]))] };
}
