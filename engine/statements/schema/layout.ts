import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { TypeKind } from '../../../core/types/sql-type.ts';
import { partsOf } from '../../../core/types/sql-type.ts';
import { isOrdered } from '../../../core/types/type-info.ts';
import { nameOf, typeMismatch } from '../../binder/errors.ts';
import type {
  ColumnDefinition,
  PartitionField,
  StoredColumnId,
  TableDefinition,
  TableLayout,
} from '../../catalog/definitions.ts';
import { layoutColumns } from '../../catalog/definitions.ts';
import { findColumn, requireDistinct } from '../../catalog/lookup.ts';
import { invalidParameter } from '../../functions/errors.ts';
import type * as Ast from '../../parser/ast.ts';

const DEFAULT_BUCKETS = 256;

const TIMES: readonly TypeKind[] = ['timestamp', 'timestamptz'];
const TRUNCATABLE: readonly TypeKind[] = ['int2', 'int4', 'int8', 'numeric', 'text', 'varchar', 'bpchar'];

const TRANSFORM_INPUTS: Readonly<Record<Ast.PartitionTransform['kind'], readonly TypeKind[]>> = {
  years: ['date', ...TIMES],
  months: ['date', ...TIMES],
  days: ['date', ...TIMES],
  hours: TIMES,
  bucket: [...TRUNCATABLE, ...TIMES, 'date', 'bytea', 'uuid'],
  truncate: TRUNCATABLE,
};

/** Undefined when no clause was written. */
export function declareLayout(
  table: TableDefinition,
  { partitions, buckets, sort }: Ast.TableLayout,
): TableLayout | undefined {
  if (partitions.length + sort.length === 0 && !buckets) return undefined;
  if (buckets?.count === 0) throw invalidParameter('the number of buckets must be greater than zero');
  requireDistinct(
    partitions.map(({ column, transform }) => (transform ? `${transform.kind}(${column.name})` : column.name)),
  );
  requireDistinct(buckets?.columns.map(({ name }) => name) ?? []);
  requireDistinct(sort.map(({ column }) => column.name));
  return {
    partitions: partitions.map((element) => partitionField(table, element)),
    buckets: buckets && {
      columns: buckets.columns.map((name) => scalarColumn(table, name, 'CLUSTERED BY').id),
      count: buckets.count ?? DEFAULT_BUCKETS,
    },
    sort: sort.map(({ column, descending }) => ({ column: scalarColumn(table, column, 'SORTED BY').id, descending })),
  };
}

function partitionField(table: TableDefinition, { column: name, transform }: Ast.PartitionElement): PartitionField {
  const column = scalarColumn(table, name, 'PARTITIONED BY');
  if (transform && !TRANSFORM_INPUTS[transform.kind].includes(column.type.kind)) {
    throw typeMismatch(
      `partition transform ${transform.kind} cannot take column "${column.name}" of type ${nameOf(column.type)}`,
      name.position,
    );
  }
  if (transform && 'size' in transform && transform.size === 0) {
    throw invalidParameter(`the size of partition transform ${transform.kind} must be greater than zero`);
  }
  return { column: column.id, transform };
}

function scalarColumn(table: TableDefinition, { name, position }: Ast.Identifier, clause: string): ColumnDefinition {
  const column = findColumn(table, name);
  if (!column)
    throw new SqlError(SqlState.UndefinedColumn, `column "${name}" named in ${clause} does not exist`, { position });
  if (isOrdered(column.type) && partsOf(column.type).length === 0 && column.type.kind !== 'jsonb') return column;
  throw typeMismatch(`${clause} needs a scalar type, and column "${name}" has type ${nameOf(column.type)}`, position);
}

export function requireOutsideLayout(table: TableDefinition, column: ColumnDefinition, action: string): void {
  if (!layoutColumns(table).includes(column.id)) return;
  throw new SqlError(
    SqlState.InvalidTableDefinition,
    `cannot ${action} column "${column.name}" because it is part of the layout of table "${table.name}"`,
    { detail: 'It is named in PARTITIONED BY, CLUSTERED BY or SORTED BY.' },
  );
}

/** The rules that tie an enforced primary key to the partitions and the buckets. */
export function checkKeyFitsLayout({ layout }: TableDefinition, key: readonly StoredColumnId[]): void {
  const broken = layout && brokenRule(layout, key);
  if (!broken) return;
  throw new SqlError(SqlState.InvalidTableDefinition, broken, {
    hint: 'A key with DISABLE NOVALIDATE RELY is free of this rule.',
  });
}

function brokenRule({ partitions, buckets, sort }: TableLayout, key: readonly StoredColumnId[]): string | null {
  if (!partitions.every(({ column }) => key.includes(column)))
    return 'the primary key must include all partition columns';
  if (!buckets) return null;
  if (!key.every((id) => buckets.columns.includes(id))) return 'the bucket columns must include the primary key';
  const sorted = sort.filter(({ column }) => key.includes(column));
  if (sort.length > 0 && sorted.length < key.length)
    return 'the sort columns of a bucketed table must include the primary key';
  return sorted.some(({ descending }) => descending) ? 'the primary key of a bucketed table must be sorted ASC' : null;
}
