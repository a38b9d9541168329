import { assert, notSupported, SqlError, unreachable } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { BYTEA, INT8 } from '../../../core/types/sql-type.ts';
import type { Catalog } from '../../catalog/catalog.ts';
import {
  type ColumnDefinition,
  isPrimaryKey,
  type RelationDefinition,
  ROW_ID,
  type SystemRelationDefinition,
  type TableDefinition,
  type ViewDefinition,
} from '../../catalog/definitions.ts';
import { listingRelation } from '../../catalog/listings.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { parse } from '../../parser/parse.ts';
import { call } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { checkDatabase, writtenName } from '../names.ts';
import type { RangeColumn } from '../range.ts';
import { type Range, withAlias } from '../range.ts';
import { Scope } from '../scope.ts';
import { asTable, relationOf } from './outputs.ts';

export interface Leaf {
  readonly plan: Plan;
  readonly range: Range;
}

export function findRelation(name: Ast.QualifiedName, catalog: Catalog): RelationDefinition {
  checkDatabase(name, catalog);
  const relation = catalog.findRelation(name.schema, name.name);
  if (relation) return relation;
  const written = writtenName({ ...name, database: null });
  throw new SqlError(SqlState.UndefinedTable, `relation "${written}" does not exist`, { position: name.position });
}

export function bindTableReference({ name, alias, listing }: Ast.TableReference, scope: Scope): Leaf {
  const { plan, range } = listing
    ? scanSystemRelation(listingRelation(listing), scope)
    : (readCommonTable(name, scope) ?? readRelation(name, scope));
  return { plan, range: withAlias(range, alias) };
}

function readCommonTable(name: Ast.QualifiedName, scope: Scope): Leaf | undefined {
  const query = name.schema === null ? scope.commonTable(name) : undefined;
  if (!query) return undefined;
  const { plan, columns } = asTable(query, scope.columns);
  return { plan, range: { name: name.name, columns } };
}

function readRelation(name: Ast.QualifiedName, scope: Scope): Leaf {
  const relation = findRelation(name, scope.catalog);
  const leaf = read(relation, name, scope);
  // Inside a view, a table keeps the name that it had when the view was made.
  return { ...leaf, range: { ...leaf.range, name: name.name } };
}

function read(relation: RelationDefinition, { position }: Ast.Located, scope: Scope): Leaf {
  switch (relation.kind) {
    case 'table':
      return scanTable(relation, scope, scope.level.locking.length > 0 ? newRowId(scope) : null);
    case 'system':
      return scanSystemRelation(relation, scope);
    case 'view':
      return expandView(relation, scope);
    case 'sequence':
      throw notSupported('reading a sequence as a table', { position });
    default:
      return unreachable(relation);
  }
}

export function newRowId(scope: Scope): Column {
  return scope.columns.create('row_id', INT8);
}

export function newColumns(definitions: readonly ColumnDefinition[], scope: Scope): Column[] {
  return definitions.map(({ name, type }) => scope.columns.create(name, type));
}

/** `exprs` has one for each of the relation's columns. */
export function rangeOf(
  relation: TableDefinition | ViewDefinition | SystemRelationDefinition,
  exprs: readonly Expr[],
  catalog: Catalog,
): Range {
  return {
    name: relation.name,
    relation: { schema: catalog.schemaName(relation.schema), name: relation.name, aliased: false },
    columns: relation.columns.map(({ id, name, hidden }, index) => ({
      name,
      hidden,
      expr: exprs[index],
      origin: { table: relation.id, column: id },
    })),
  };
}

export function scanTable(table: TableDefinition, scope: Scope, rowId: Column | null): Leaf & { row: Column[] } {
  const row = newColumns(table.columns, scope);
  const columns = row.map((column, index) => ({ column, stored: table.columns[index].id }));
  const keyed = hasSystemKey(table) ? (rowId ?? newRowId(scope)) : null;
  const id = rowId ?? keyed;
  if (id) columns.push({ column: id, stored: ROW_ID });
  const range = rangeOf(table, row, scope.catalog);
  return {
    plan: { kind: 'scan', table, columns, bounds: [], access: null },
    range: {
      ...range,
      columns: keyed ? [...range.columns, systemKey(keyed)] : range.columns,
      table: { definition: table, rowId },
    },
    row,
  };
}

const SYSTEM_KEY = 'syskey';

function hasSystemKey({ columns, indexes }: TableDefinition): boolean {
  return !indexes.some(isPrimaryKey) && !columns.some(({ name }) => name === SYSTEM_KEY);
}

function systemKey(rowId: Column): RangeColumn {
  return { name: SYSTEM_KEY, expr: call(overloadId('row_key', 'int8'), [rowId], BYTEA), origin: null, hidden: true };
}

function scanSystemRelation(relation: SystemRelationDefinition, scope: Scope): Leaf {
  const row = newColumns(relation.columns, scope);
  const columns = row.map((column, field) => ({ column, field }));
  return {
    plan: { kind: 'systemScan', relation: relation.source, columns },
    range: rangeOf(relation, row, scope.catalog),
  };
}

function expandView(view: ViewDefinition, scope: Scope): Leaf {
  const { plan, columns } = withoutPositions(() => {
    const [statement] = parse(view.sql, view.dialect);
    assert(statement.kind === 'query', 'a view is defined by a query');
    return relationOf(Scope.root(scope.binder, scope.catalog.insideView(view)).query(statement), scope.columns);
  });
  return { plan, range: { ...rangeOf(view, columns, scope.catalog), derived: true } };
}

/** A position in a view's text would mean nothing to the client. */
function withoutPositions<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof SqlError
      ? new SqlError(error.code, error.message, { ...error.fields, position: undefined })
      : error;
  }
}
