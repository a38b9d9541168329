/** Where new objects go, and under which names. */
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { checkDatabase } from '../../binder/names.ts';
import { type NameSpace, nameKey } from '../../catalog/catalog-version.ts';
import { SYSTEM_SCHEMAS } from '../../catalog/database-catalog.ts';
import type { ObjectId } from '../../catalog/definitions.ts';
import { missingSchema } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { SUPERUSER } from '../../session/settings/declarations.ts';
import type { StatementContext } from '../../session/statement-context.ts';

/** The schema for a new object, locked so that it cannot be dropped before the object is committed. */
export async function schemaFor(
  context: StatementContext,
  name: Ast.QualifiedName,
  temporary = false,
): Promise<ObjectId> {
  checkDatabase(name, context.catalog);
  const first = context.catalog.viewpoint.searchPath[0];
  if ((name.schema ?? (temporary ? 'pg_temp' : first)) === 'pg_temp') return temporarySchema(context);
  const id = await lockSchema(context, name.schema);
  if (temporary && !context.catalog.version.get('schema', id).temporary) {
    throw new SqlError(SqlState.InvalidTableDefinition, 'cannot create temporary relation in non-temporary schema', {
      position: name.position,
    });
  }
  return id;
}

/** A null name stands for the first schema of the search path. */
export async function lockSchema(context: StatementContext, name: string | null): Promise<ObjectId> {
  for (;;) {
    const { catalog } = context;
    const id = name === null ? catalog.explicitPath.at(0) : catalog.findSchema(name);
    if (id === undefined) {
      throw name === null
        ? new SqlError(SqlState.InvalidSchemaName, 'no schema has been selected to create in')
        : missingSchema(name);
    }
    if (SYSTEM_SCHEMAS.has(catalog.schemaName(id))) {
      throw new SqlError(SqlState.InsufficientPrivilege, `permission denied for schema ${catalog.schemaName(id)}`);
    }
    const wait = context.lock(id, 'access share');
    if (!wait) return id;
    await wait;
  }
}

async function temporarySchema(context: StatementContext): Promise<ObjectId> {
  const existing = context.catalog.findSchema('pg_temp');
  if (existing !== undefined) return existing;
  const { database, temporarySchema: name } = context.catalog.viewpoint;
  const id = await context.newId();
  context.transaction.define({ kind: 'schema', id, name, database, temporary: true, comment: null });
  return id;
}

/** Takes a name if it is free. If another transaction is taking it, this waits to see whether that one commits. */
async function tryClaim(context: StatementContext, space: NameSpace, parent: ObjectId, name: string): Promise<boolean> {
  if (context.catalog.version.named(space, parent, name)) return false;
  await context.lock(`name of ${nameKey(space, parent, name)}`, 'exclusive');
  return !context.catalog.version.named(space, parent, name);
}

const DUPLICATE_CODES: Readonly<Record<NameSpace, SqlState>> = {
  database: SqlState.DuplicateDatabase,
  schema: SqlState.DuplicateSchema,
  relation: SqlState.DuplicateTable,
  type: SqlState.DuplicateObject,
  extension: SqlState.DuplicateObject,
};

/** A name that is taken is an error, or under IF NOT EXISTS a notice and `false`. */
export async function claimName(
  context: StatementContext,
  space: NameSpace,
  parent: ObjectId,
  name: string,
  ifNotExists = false,
): Promise<boolean> {
  if (await tryClaim(context, space, parent, name)) return true;
  const message = `${space} "${name}" already exists`;
  if (!ifNotExists) throw new SqlError(DUPLICATE_CODES[space], message);
  context.notice(`${message}, skipping`, DUPLICATE_CODES[space]);
  return false;
}

const LONGEST_NAME = 256;

/** PostgreSQL's name for an object that was given none: `orders_id_seq`, then `orders_id_seq1` and so on. */
export function* candidateNames(words: readonly string[], label: string): Generator<string, never> {
  for (let attempt = 0; ; attempt++) {
    const suffix = `_${label}${attempt || ''}`;
    yield [...words.join('_')].slice(0, LONGEST_NAME - suffix.length).join('') + suffix;
  }
}

export async function claimFreeName(
  context: StatementContext,
  schema: ObjectId,
  candidates: Generator<string, never>,
  isTaken: (name: string) => boolean = () => false,
): Promise<string> {
  for (;;) {
    const name = candidates.next().value;
    if (!isTaken(name) && (await tryClaim(context, 'relation', schema, name))) return name;
  }
}

/** Null stands for the current user. */
export function requireRole(name: string | null): void {
  if (name !== null && name !== SUPERUSER)
    throw new SqlError(SqlState.UndefinedObject, `role "${name}" does not exist`);
}
