import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { isOrdered } from '../../../core/types/type-info.ts';
import { nameOf } from '../../binder/errors.ts';
import { checkCollation } from '../../binder/expressions/casts.ts';
import { columnName } from '../../binder/queries/column-names.ts';
import type { StoredRow } from '../../binder/range.ts';
import type {
  ColumnDefinition,
  IndexDefinition,
  KeyOrder,
  ObjectId,
  StoredExpr,
  TableDefinition,
} from '../../catalog/definitions.ts';
import { findColumn } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { volatilityOf } from '../../plan/walk-expr.ts';
import { executing } from '../../session/execution.ts';
import { MAX_INDEX_KEYS } from '../../session/settings/declarations.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockRelation, requireUnused } from '../locking.ts';
import { prepareConcurrently } from './concurrent-index.ts';
import { candidateNames, claimFreeName, claimName } from './naming.ts';
import { changePart } from './parts.ts';
import { withStorageParameters } from './properties.ts';
import { createHnswIndex } from './search-indexes.ts';
import { bindStored } from './stored-expressions.ts';

/** An expression has the id 0. */
interface KeyColumn extends Pick<ColumnDefinition, 'id' | 'name' | 'type'> {
  readonly expression?: StoredExpr;
}

export async function createIndex(context: StatementContext, statement: Ast.CreateIndex): Promise<void> {
  if (statement.concurrently) context.requireNoBlock('CREATE INDEX CONCURRENTLY');
  if (statement.method?.name === 'hnsw') return createHnswIndex(context, statement);
  checkMethod(statement.method);
  const table = await lockRelation(
    context,
    statement.table,
    statement.concurrently ? 'share update exclusive' : 'share row exclusive',
  );
  if (table.kind !== 'table')
    throw new SqlError(SqlState.WrongObjectType, `cannot create index on relation "${table.name}"`);
  requireUnused(context, table, 'CREATE INDEX');
  const columns: KeyColumn[] = [];
  for (const element of statement.elements) columns.push(await keyColumn(context, table, element));
  checkKeyColumns(columns);
  const predicate = statement.where
    ? await bindImmutable(context, table, statement.where, 'index predicates')
    : undefined;
  const expressions = columns.flatMap(({ expression }) => expression ?? []);
  const included = statement.include.map(({ name }) => indexedColumn(table, name));
  const given = statement.name?.name;
  if (given && !(await claimName(context, 'relation', table.schema, given, statement.ifNotExists))) return;
  const words = [table, ...columns, ...included].map(({ name }) => name);
  const index: IndexDefinition = {
    kind: 'key',
    id: await context.newId(),
    name: given ?? (await claimFreeName(context, table.schema, candidateNames(words, 'idx'))),
    columns: columns.map(({ id }) => id),
    unique: statement.unique,
    primary: false,
    expressions: expressions.length > 0 ? expressions : undefined,
    predicate,
    nullsNotDistinct: !statement.nullsDistinct,
    orders: statement.elements.map(orderOf),
    included: included.map(({ id }) => id),
    storageParameters: withStorageParameters(undefined, statement.storageParameters),
  };
  if (statement.concurrently) await prepareConcurrently(context, table, index);
  await addIndex(context, table.id, index);
}

/** Adds an index whose name is claimed to a table that is locked against writers, and covers the rows already there. */
export async function addIndex(context: StatementContext, tableId: ObjectId, index: IndexDefinition): Promise<void> {
  const before = context.catalog.table(tableId);
  const table = { ...before, indexes: [...before.indexes, index] };
  context.transaction.define(table);
  await executing(context, ({ tables }) => tables.buildIndex(table, index), { latest: true });
}

/** Builds an index again, as its keys are no longer what they were. A new id keeps older snapshots from the new keys. */
export async function rebuildIndex(
  context: StatementContext,
  tableId: ObjectId,
  index: IndexDefinition,
): Promise<void> {
  const id = await context.newId();
  const table = context.catalog.table(tableId);
  context.transaction.define({ ...table, indexes: table.indexes.filter((other) => other.id !== index.id) });
  await addIndex(context, tableId, { ...index, id });
  for (const { child, key } of context.catalog.referencesTo(tableId)) {
    if (key.parentIndex !== index.id) continue;
    await context.lock(child.id, 'access exclusive');
    context.transaction.define(changePart(context.catalog.table(child.id), key.id, { parentIndex: id }));
  }
}

export function checkKeyColumns(columns: readonly Pick<ColumnDefinition, 'type'>[]): void {
  if (columns.length > MAX_INDEX_KEYS.initial) {
    throw new SqlError(SqlState.TooManyColumns, `cannot use more than ${MAX_INDEX_KEYS.initial} columns in an index`);
  }
  const unordered = columns.find(({ type }) => !isOrdered(type));
  if (!unordered) return;
  throw new SqlError(
    SqlState.UndefinedObject,
    `data type ${nameOf(unordered.type)} has no default operator class for access method "btree"`,
  );
}

/** A hash index answers less than a B-tree does, so one stands in for it. */
function checkMethod(method: Ast.Identifier | null): void {
  if (method === null || method.name === 'btree' || method.name === 'hash') return;
  if (!['gin', 'gist', 'spgist', 'brin', 'ivfflat'].includes(method.name)) {
    throw new SqlError(SqlState.UndefinedObject, `access method "${method.name}" does not exist`);
  }
  throw notSupported(`index method "${method.name}"`, {
    hint: 'Use a B-tree for comparisons, CREATE INVERTED INDEX for text search, or CREATE VECTOR INDEX.',
  });
}

async function keyColumn(
  context: StatementContext,
  table: TableDefinition,
  element: Ast.IndexElement,
): Promise<KeyColumn> {
  const { expression: syntax, collation } = element;
  if (collation) checkCollation(collation, collation.position);
  if (syntax.kind === 'column' && syntax.qualifiers.length === 0) return indexedColumn(table, syntax.name);
  const expression = await bindImmutable(context, table, element, 'index expressions');
  const { expr } = expression;
  if (expr.kind === 'column') return expr;
  return { id: 0, name: columnName(syntax, expr).replace('?column?', 'expr'), type: expr.type, expression };
}

export async function bindImmutable(
  context: StatementContext,
  table: StoredRow,
  written: Ast.WrittenExpression,
  clause: 'index expressions' | 'index predicates',
): Promise<StoredExpr> {
  const stored = await bindStored(context, written, { clause, table });
  if (volatilityOf(stored.expr) === 'immutable') return stored;
  throw new SqlError(SqlState.InvalidObjectDefinition, `functions in ${clause.slice(0, -1)} must be marked IMMUTABLE`);
}

function indexedColumn(table: TableDefinition, name: string): ColumnDefinition {
  const column = findColumn(table, name);
  if (!column) throw new SqlError(SqlState.UndefinedColumn, `column "${name}" does not exist`);
  return column;
}

/** Text sorts by code point here, so the pattern classes order it as the default ones do. */
const OPERATOR_CLASSES =
  /^((text|varchar|bpchar)(_pattern)?|int[248]|float[48]|numeric|bool|date|time|timestamp(tz)?|uuid|bytea|enum|array)_ops$/;

function orderOf({ descending, nulls, operatorClass }: Ast.IndexElement): KeyOrder {
  if (operatorClass && !OPERATOR_CLASSES.test(operatorClass.name)) {
    throw new SqlError(
      SqlState.UndefinedObject,
      `operator class "${operatorClass.name}" does not exist for access method "btree"`,
    );
  }
  return {
    descending,
    nullsFirst: nulls === null ? descending : nulls === 'first',
    operatorClass: operatorClass?.name ?? null,
  };
}
