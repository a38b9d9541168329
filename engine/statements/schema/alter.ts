import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { ROOT } from '../../catalog/catalog-version.ts';
import type { Definition } from '../../catalog/definitions.ts';
import { lockIdOf, missing, type NamedObject, nounFor, requireKind, typeOf, wrongKind } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockObject, requireUnused } from '../locking.ts';
import { changeDefaultSetting } from '../settings.ts';
import { renameColumn } from './alter-column.ts';
import { alterTable } from './alter-table.ts';
import { requireNoConstraint } from './constraints.ts';
import { awaitNoSessions } from './databases.ts';
import { alterLabels, redefineEnum } from './enums.ts';
import { claimName, lockSchema, requireRole } from './naming.ts';
import { changePart } from './parts.ts';
import { alterSchema, checkSchemaName } from './schemas.ts';
import { alterSequence } from './sequences.ts';

export async function alter(
  context: StatementContext,
  { objectType, name, ifExists, actions }: Ast.Alter,
): Promise<void> {
  const found = await lockObject(context, objectType, name, 'access exclusive');
  if (!found) {
    const error = missing(context.catalog, nounFor(objectType), name);
    if (!ifExists) throw error;
    return context.notice(`${error.message}, skipping`);
  }
  // ALTER TABLE takes any relation, as pg_dump expects.
  if (typeOf(found) !== objectType && objectType !== 'table') throw wrongKind(found, objectType);
  if (found.kind === 'table') requireUnused(context, found, 'ALTER TABLE');
  for (const action of actions.toSorted((a, b) => passOf(a) - passOf(b))) {
    const current = found.kind === 'index' ? found : context.catalog.version.find(lockIdOf(found));
    if (current) await apply(context, current, action);
  }
  const altered = context.catalog.version.find(lockIdOf(found));
  if (altered?.kind === 'table' && actions.some(({ kind }) => kind !== 'drop-partitions')) {
    context.transaction.define({ ...altered, alteredAt: context.transaction.startTime });
  }
}

/** As in PostgreSQL, what is dropped goes first and constraints come last, whatever the order of the text. */
function passOf(action: Ast.AlterAction): number {
  if (action.kind === 'drop-column' || action.kind === 'drop-constraint') return 0;
  if (action.kind === 'add-constraint') return action.constraint.kind === 'foreign-key' ? 3 : 2;
  return action.kind === 'validate-constraint' ? 4 : 1;
}

type Alterable = Definition | Extract<NamedObject, { readonly kind: 'index' }>;

function apply(context: StatementContext, found: Alterable, action: Ast.AlterAction): Promise<void> | void {
  switch (action.kind) {
    case 'rename':
      return rename(context, found, action.to.name);
    case 'set-schema':
      return moveToSchema(context, found, action.schema.name);
    case 'set-default-setting':
      return changeDefaultSetting(context, requireKind(found, 'database'), action);
    case 'set-owner':
      return requireRole(action.owner.name);
    case 'sequence-options':
      return alterSequence(context, requireKind(found, 'sequence').id, action.options);
    case 'add-label':
    case 'rename-label':
      return alterLabels(context, requireKind(found, 'enum'), action);
    default:
      if (found.kind === 'schema') return alterSchema(context, found, action);
      if (found.kind === 'view' && action.kind === 'rename-column')
        return renameColumn(context, found, action.name.name, action.to.name);
      if (found.kind !== 'table') throw notSupported(`this form of ALTER on ${typeOf(found)} "${found.name}"`);
      return alterTable(context, found, action);
  }
}

async function rename(context: StatementContext, found: Alterable, name: string): Promise<void> {
  switch (found.kind) {
    case 'index':
      await claimName(context, 'relation', found.table.schema, name);
      if (found.index.kind === 'key' && found.index.constraint) requireNoConstraint(found.table, name);
      return context.transaction.define(changePart(found.table, found.index.id, { name }));
    case 'enum':
      await claimName(context, 'type', found.schema, name);
      await redefineEnum(context, { ...found, name });
      return;
    case 'extension':
      throw notSupported('renaming an extension');
    case 'database':
      if (found.id === context.session.identity.database)
        throw new SqlError(SqlState.FeatureNotSupported, 'current database cannot be renamed');
      await claimName(context, 'database', ROOT, name);
      await awaitNoSessions(context, found);
      break;
    case 'schema':
      if (found.temporary) throw notSupported('renaming a temporary schema');
      checkSchemaName(name);
      await claimName(context, 'schema', found.database, name);
      break;
    default:
      await claimName(context, 'relation', found.schema, name);
  }
  context.transaction.define({ ...found, name });
}

/** A table takes its indexes and its sequences along. */
async function moveToSchema(context: StatementContext, found: Alterable, name: string): Promise<void> {
  if (!('schema' in found))
    throw new SqlError(SqlState.WrongObjectType, `cannot change schema of ${found.kind} "${found.name}"`);
  const schema = await lockSchema(context, name);
  if (schema === found.schema) return;
  const { version } = context.catalog;
  if (version.isTemporary(found) || version.get('schema', schema).temporary) {
    throw new SqlError(SqlState.FeatureNotSupported, 'cannot move objects into or out of temporary schemas');
  }
  if (found.kind === 'sequence' && found.ownedBy) {
    throw new SqlError(SqlState.FeatureNotSupported, 'cannot move an owned sequence into another schema');
  }
  for (const { id } of version.sequencesOf(found.id)) await context.lock(id, 'access exclusive');
  for (const moved of [found, ...context.catalog.version.sequencesOf(found.id)]) {
    const named = moved.kind === 'extension' ? [] : [moved, ...(moved.kind === 'table' ? moved.indexes : [])];
    for (const { name } of named) await claimName(context, moved.kind === 'enum' ? 'type' : 'relation', schema, name);
    context.transaction.define({ ...moved, schema });
  }
}
