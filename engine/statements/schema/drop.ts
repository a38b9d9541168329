import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { type Address, partOf } from '../../catalog/dependencies.ts';
import { missing, type NamedObject, typeOf, withArticle, wrongKind } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockObject } from '../locking.ts';
import { dropDatabase } from './databases.ts';
import { describeAddress } from './describe-address.ts';
import { dropAll } from './drop-objects.ts';
import { isIdentity } from './sequences.ts';

export async function drop(context: StatementContext, statement: Ast.Drop): Promise<void> {
  const { objectType } = statement;
  if (objectType === 'database') context.requireNoBlock('DROP DATABASE');
  if (statement.concurrently) context.requireNoBlock('DROP INDEX CONCURRENTLY');
  const targets: Address[] = [];
  for (const name of statement.names) {
    const found = await lockObject(context, objectType, name, 'access exclusive');
    if (!found) {
      const error = missing(context.catalog, objectType, name);
      if (!statement.ifExists) throw error;
      context.notice(`${error.message}, skipping`);
    } else if (typeOf(found) !== objectType) {
      const actual = typeOf(found);
      throw wrongKind(found, objectType).with({
        hint: `Use DROP ${actual.toUpperCase()} to remove ${withArticle(actual)}.`,
      });
    } else if (found.kind === 'database') {
      return dropDatabase(context, found, statement.force);
    } else {
      targets.push(droppable(context, found));
    }
  }
  const takesContents = objectType === 'schema' && context.catalog.dialect.name === 'lakehouse';
  await dropAll(context, targets, statement.cascade || takesContents ? 'cascade' : 'restrict');
}

/** Refuses an object that only exists to serve another. */
function droppable(context: StatementContext, found: NamedObject): Address {
  const { catalog } = context;
  if (found.kind === 'index') {
    const { table, index } = found;
    const address = partOf(table.id, 'index', index.id);
    if (index.kind !== 'key' || !index.constraint) return address;
    throw required(describeAddress(catalog, address, true), describeAddress(catalog, address));
  }
  const address = { object: found.id };
  if (found.kind !== 'sequence' || !found.ownedBy || !isIdentity(context, found)) return address;
  const column = partOf(found.ownedBy.table, 'column', found.ownedBy.column);
  throw required(describeAddress(catalog, address), describeAddress(catalog, column));
}

function required(object: string, by: string): SqlError {
  return new SqlError(SqlState.DependentObjectsStillExist, `cannot drop ${object} because ${by} requires it`, {
    hint: `You can drop ${by} instead.`,
  });
}
