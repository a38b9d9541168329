import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { SYSTEM_SCHEMAS } from '../../catalog/database-catalog.ts';
import type { SchemaDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { claimName, requireRole } from './naming.ts';
import { withOptions, withoutOptions } from './properties.ts';

export async function createSchema(context: StatementContext, statement: Ast.CreateSchema): Promise<void> {
  const { user, database } = context.session.identity;
  requireRole(statement.owner?.name ?? null);
  const name = statement.name?.name ?? user;
  checkSchemaName(name);
  if (!(await claimName(context, 'schema', database, name, statement.ifNotExists))) return;
  const id = await context.newId();
  context.transaction.define({ kind: 'schema', id, name, database, temporary: false, comment: statement.comment });
}

export function alterSchema(context: StatementContext, schema: SchemaDefinition, action: Ast.AlterAction): void {
  const { properties = [] } = schema;
  if (action.kind === 'set-comment') context.transaction.define({ ...schema, comment: action.text || null });
  if (action.kind === 'set-properties')
    context.transaction.define({ ...schema, properties: withOptions(properties, action.options) });
  if (action.kind === 'unset-properties')
    context.transaction.define({ ...schema, properties: withoutOptions(properties, action.options) });
}

export function checkSchemaName(name: string): void {
  if (name.startsWith('pg_')) {
    throw new SqlError(SqlState.ReservedName, `unacceptable schema name "${name}"`, {
      detail: 'The prefix "pg_" is reserved for system schemas.',
    });
  }
  if (SYSTEM_SCHEMAS.has(name)) throw new SqlError(SqlState.DuplicateSchema, `schema "${name}" already exists`);
}
