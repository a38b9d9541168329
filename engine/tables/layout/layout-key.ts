import type { SqlType } from '../../../core/types/sql-type.ts';
import { INT4, INT8, NUMERIC, TEXT } from '../../../core/types/sql-type.ts';
import { pickFields } from '../../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../../core/vectors/vector.ts';
import { heap, layoutOf } from '../../../core/vectors/vector.ts';
import type { StoredColumnId, TableDefinition, TableLayout } from '../../catalog/definitions.ts';
import { layoutColumns } from '../../catalog/definitions.ts';
import { sortedRows } from '../../executor/runtime/sort.ts';
import { overloadId } from '../../functions/registry.ts';
import { call, cast, constant } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { generatorOf, RowFunction } from '../generation.ts';
import { columnOf } from '../morsel-reader.ts';
import { hasImages } from '../pruning.ts';
import type { Steps } from '../steps.ts';

/** The values by which a table's rows are ordered: its partition fields, then the bucket, then the sort columns. */
export interface LayoutKey {
  /** The stored columns that the fields read, and those that such columns are generated from. */
  readonly columns: readonly StoredColumnId[];
  readonly fields: readonly KeyField[];
}

export interface KeyField {
  readonly expr: Expr;
  readonly value: RowFunction;
  readonly descending: boolean;
}

const MOST_BUCKETS = 2 ** 31 - 1;

const keys = new WeakMap<TableDefinition, LayoutKey>();

/** Null for a table whose rows lie as they come. */
export function layoutKeyOf(table: TableDefinition): LayoutKey | null {
  if (!table.layout) return null;
  const key = keys.get(table) ?? resolve(table, table.layout);
  keys.set(table, key);
  return key;
}

function resolve(table: TableDefinition, { buckets, sort }: TableLayout): LayoutKey {
  // Partitions need only lie together, so where a minimum and a maximum would say nothing, a hash stands in.
  const partitions = partitionExprs(table).map((expr) =>
    hasImages(expr.type) ? expr : bucketExpr([expr], MOST_BUCKETS),
  );
  const bucket = buckets
    ? [
        bucketExpr(
          buckets.columns.map((id) => columnExpr(table, id)),
          buckets.count,
        ),
      ]
    : [];
  const fields = [
    ...[...partitions, ...bucket].map((expr) => ({ expr, descending: false })),
    ...sort.map(({ column, descending }) => ({ expr: columnExpr(table, column), descending })),
  ].map((field) => ({ ...field, value: new RowFunction(field.expr) }));
  const columns = layoutColumns(table).flatMap((id) => {
    const { generated } = columnOf(table, id);
    return [id, ...(generated ? generatorOf(generated).columns : [])];
  });
  return { columns: [...new Set(columns)], fields };
}

/** The value of each partition field, over the table's stored columns. */
export function partitionExprs(table: TableDefinition): Expr[] {
  return (table.layout?.partitions ?? []).map(({ column, transform }) => {
    const input = columnExpr(table, column);
    if (!transform) return input;
    if (!('size' in transform)) return call(overloadId(`partition_${transform.kind}`, 'anyelement'), [input], INT8);
    if (transform.kind === 'bucket') return bucketExpr([input], transform.size);
    const type = layoutOf(input.type) === 'text' ? TEXT : NUMERIC;
    return call(
      overloadId('partition_truncate', type.kind, 'int4'),
      [cast(input, type), constant(transform.size, INT4)],
      type,
    );
  });
}

const partitionFields = new WeakMap<TableDefinition, readonly RowFunction[]>();

export function partitionFunctions(table: TableDefinition): readonly RowFunction[] {
  const fields = partitionFields.get(table) ?? partitionExprs(table).map((expr) => new RowFunction(expr));
  partitionFields.set(table, fields);
  return fields;
}

function columnExpr(table: TableDefinition, id: StoredColumnId): Column {
  const { name, type } = columnOf(table, id);
  return { kind: 'column', id, name, type };
}

function bucketExpr(inputs: readonly Expr[], count: number): Expr {
  return call(overloadId('bucket_of', 'int4', 'any'), [constant(count, INT4), ...inputs], INT4);
}

/** `batch` holds `columns`, which include what the function reads. */
export function computeOver(value: RowFunction, columns: readonly StoredColumnId[], batch: Batch): Vector {
  return value.compute(
    pickFields(
      batch,
      value.columns.map((id) => columns.indexOf(id)),
    ),
  );
}

/** The key's fields, for a batch of its columns. */
export function fieldValues({ columns, fields }: LayoutKey, batch: Batch): Batch {
  return { length: batch.length, vectors: fields.map(({ value }) => computeOver(value, columns, batch)) };
}

/** Labels can be added between others, so an enum is ordered by what is stored. */
export function orderedAs({ expr: { type } }: KeyField): SqlType {
  return type.kind === 'enum' ? INT4 : type;
}

/** The rows of a batch of `fieldValues`, in the order of the layout. */
export function rowsInOrder({ fields }: LayoutKey, values: Batch): Steps<Int32Array> {
  const order = fields.map((key, field) => ({
    field,
    type: orderedAs(key),
    descending: key.descending,
    nullsFirst: true,
  }));
  return sortedRows(values, order, Infinity, heap);
}
