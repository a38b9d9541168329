import { notSupported } from '../../../core/errors.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { claimName, lockSchema } from './naming.ts';

/** What these bring is built in, so creating one only records that it was asked for. */
export const EXTENSION_VERSIONS: ReadonlyMap<string, string> = new Map([
  ['uuid-ossp', '1.1'],
  ['pgcrypto', '1.3'],
  ['vector', '0.8.0'],
]);

export async function createExtension(context: StatementContext, statement: Ast.CreateExtension): Promise<void> {
  const { name } = statement.name;
  const version = EXTENSION_VERSIONS.get(name);
  if (version === undefined) {
    throw notSupported(`extension "${name}"`, {
      hint: `The extensions are ${[...EXTENSION_VERSIONS.keys()].join(', ')}.`,
    });
  }
  if ((statement.version ?? version) !== version)
    throw notSupported(`version "${statement.version}" of extension "${name}"`);
  const { database } = context.session.identity;
  if (!(await claimName(context, 'extension', database, name, statement.ifNotExists))) return;
  const schema = await lockSchema(context, statement.schema?.name ?? null);
  const id = await context.newId();
  context.transaction.define({ kind: 'extension', id, name, database, schema, version, comment: null });
}
