import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { sameType } from '../../../core/types/sql-type.ts';
import { typeName } from '../../../core/types/type-info.ts';
import { refused } from '../../binder/errors.ts';
import type { ColumnDefinition, ObjectId, ViewDefinition, ViewReference } from '../../catalog/definitions.ts';
import { requireKind } from '../../catalog/lookup.ts';
import { isExpr, visitData } from '../../catalog/plain-data.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import type { Scan } from '../../plan/plan.ts';
import { type BoundQuery, PreparedQuery } from '../../session/prepared-query.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockObject } from '../locking.ts';
import { columnsOfQuery } from './create-table-as.ts';
import { claimName, schemaFor } from './naming.ts';

export async function createView(context: StatementContext, statement: Ast.CreateView): Promise<void> {
  const { name } = statement.name;
  visitData(statement.query, (part) => {
    if ('listing' in part) throw notSupported('SHOW or DESC in a view', { hint: 'Query information_schema.' });
    return true;
  });
  const bound = await new PreparedQuery(statement.query, null).lock(context);
  if (bound.writes.some(({ action }) => action.kind !== 'lock'))
    throw refused('views must not contain data-modifying statements in WITH');
  if (statement.columnNames.length > bound.statement.relation.columns.length) {
    throw syntaxError('CREATE VIEW specifies more column names than columns');
  }
  const { version } = context.catalog;
  const readsTemporary = [...bound.locks.keys()].some((id) => {
    const read = version.find(id);
    return read && version.isTemporary(read);
  });
  if (readsTemporary && !statement.temporary) context.notice(`view "${name}" will be a temporary view`);
  const schema = await schemaFor(context, statement.name, statement.temporary || readsTemporary);
  const body = {
    columns: columnsOfQuery(bound, statement.columnNames),
    sql: statement.text,
    dialect: bound.dialect,
    references: referencesOf(bound),
  };
  const qualified = { ...statement.name, schema: context.catalog.schemaName(schema) };
  const found = statement.orReplace ? await lockObject(context, 'view', qualified, 'access exclusive') : undefined;
  if (found) {
    const old = requireKind(found, 'view');
    if (bound.locks.has(old.id))
      throw new SqlError(SqlState.InvalidObjectDefinition, `view "${name}" would depend on itself`);
    context.transaction.define({ ...old, ...body, columns: extendColumns(old, body.columns) });
  } else {
    await claimName(context, 'relation', schema, name);
    context.transaction.define({ kind: 'view', id: await context.newId(), schema, name, comment: null, ...body });
  }
}

/** Whatever reads the view must go on working, so it may only gain columns. */
function extendColumns(old: ViewDefinition, columns: readonly ColumnDefinition[]): ColumnDefinition[] {
  const refuse = (message: string) => new SqlError(SqlState.InvalidTableDefinition, message);
  if (columns.length < old.columns.length) throw refuse('cannot drop columns from view');
  old.columns.forEach(({ name, type }, index) => {
    const now = columns[index];
    if (name !== now.name) throw refuse(`cannot change name of view column "${name}" to "${now.name}"`);
    if (sameType(type, now.type)) return;
    throw refuse(`cannot change data type of view column "${name}" from ${typeName(type)} to ${typeName(now.type)}`);
  });
  return [...old.columns, ...columns.slice(old.columns.length)];
}

function referencesOf(bound: BoundQuery): ViewReference[] {
  const isUsed = columnUse(bound);
  const references = new Map<string, ViewReference>();
  for (const { schema, name, found, nested } of bound.lookups) {
    if (nested) continue;
    const all = found.kind === 'table' || found.kind === 'view' ? found.columns : [];
    const columns = all.map((column) => ({ id: column.id, name: column.name, used: isUsed(found.id, column.id) }));
    references.set(JSON.stringify([schema, name, found.id]), { schema, name, target: found.id, columns });
  }
  return [...references.values()];
}

/** A scan lists columns that nothing reads, so a column is used when it also turns up somewhere else in the plan. */
function columnUse({ statement }: BoundQuery): (table: ObjectId, column: number) => boolean {
  const scans: Scan[] = [];
  const read = new Set<number>();
  visitData(statement.relation, (part) => {
    if (isExpr(part, 'column')) read.add(part.id);
    return !(isScan(part) && scans.push(part));
  });
  return (table, id) =>
    scans.some(
      (scan) =>
        scan.table.id === table && scan.columns.some(({ column, stored }) => stored === id && read.has(column.id)),
    );
}

function isScan(part: object): part is Scan {
  return 'kind' in part && part.kind === 'scan';
}
