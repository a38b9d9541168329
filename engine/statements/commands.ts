import { unreachable } from '../../core/errors.ts';
import type * as Ast from '../parser/ast.ts';
import type { Command } from '../session/command.ts';
import { type DeclaredTypes, PreparedQuery } from '../session/prepared-query.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { alterCluster, createCluster, dropCluster, use } from './clusters.ts';
import { copyFrom, copyTo } from './copy.ts';
import { closeCursor, declareCursor, fetch } from './cursors.ts';
import { explainCommand } from './explain.ts';
import { lockTables } from './lock.ts';
import { optimizeTable, vacuum } from './maintenance.ts';
import { listen } from './notifications.ts';
import { deallocate, discard, executePrepared, prepare } from './prepared.ts';
import { queryCommand } from './query.ts';
import { alter } from './schema/alter.ts';
import { comment } from './schema/comment.ts';
import { createIndex } from './schema/create-index.ts';
import { createTable } from './schema/create-table.ts';
import { createTableAs } from './schema/create-table-as.ts';
import { createTableLike } from './schema/create-table-like.ts';
import { createDatabase } from './schema/databases.ts';
import { drop } from './schema/drop.ts';
import { createEnum } from './schema/enums.ts';
import { createExtension } from './schema/extensions.ts';
import { createSchema } from './schema/schemas.ts';
import { createSearchIndex } from './schema/search-indexes.ts';
import { createSequence } from './schema/sequences.ts';
import { createView } from './schema/views.ts';
import { buildIndex, describeIndex, showIndexes } from './search-indexes.ts';
import { changeSetting, show } from './settings.ts';
import { setConstraints, transactionCommand } from './transactions.ts';
import { truncate } from './truncate.ts';

/** How each kind of statement is carried out. */
export function commandFor(statement: Ast.Statement, declared: DeclaredTypes): Command {
  switch (statement.kind) {
    case 'query':
    case 'insert':
    case 'update':
    case 'delete':
    case 'merge':
      return queryCommand(new PreparedQuery(statement, declared));
    case 'begin':
    case 'commit':
    case 'rollback':
    case 'savepoint':
    case 'release':
    case 'rollback-to':
    case 'set-transaction':
      return transactionCommand(statement);
    case 'set-constraints':
      return utility('SET CONSTRAINTS', statement, setConstraints);
    case 'lock':
      return utility('LOCK TABLE', statement, lockTables);
    case 'set':
      return utility('SET', statement, changeSetting);
    case 'reset':
      return utility('RESET', statement, changeSetting);
    case 'show':
      return show(statement.name);
    case 'discard':
      return utility(`DISCARD ${statement.target.toUpperCase()}`, statement, discard);
    case 'prepare':
      return utility('PREPARE', statement, prepare);
    case 'execute':
      return executePrepared(statement);
    case 'deallocate':
      return utility(statement.name ? 'DEALLOCATE' : 'DEALLOCATE ALL', statement, deallocate);
    case 'declare':
      return declareCursor(statement, declared);
    case 'fetch':
    case 'move':
      return fetch(statement);
    case 'close':
      return utility(statement.name ? 'CLOSE CURSOR' : 'CLOSE CURSOR ALL', statement, closeCursor);
    case 'listen':
    case 'unlisten':
    case 'notify':
      return utility(statement.kind.toUpperCase(), statement, listen);
    case 'copy-from':
      return { ...copyFrom(statement), usesTables: true };
    case 'copy-to':
      return { ...copyTo(statement, declared), usesTables: true };
    case 'explain':
      return explainCommand(statement, declared);
    case 'use':
      return utility('USE', statement, use);
    case 'create-vcluster':
      return definition('CREATE VCLUSTER', statement, createCluster);
    case 'alter-vcluster':
      return definition('ALTER VCLUSTER', statement, alterCluster);
    case 'drop-vcluster':
      return definition('DROP VCLUSTER', statement, dropCluster);
    case 'vacuum':
    case 'analyze':
      return utility(statement.kind.toUpperCase(), statement, vacuum);
    case 'optimize':
      return utility('OPTIMIZE', statement, optimizeTable);
    case 'build-index':
      return utility('BUILD INDEX', statement, buildIndex);
    case 'show-index':
      return showIndexes(statement);
    case 'describe-index':
      return describeIndex(statement);
    case 'checkpoint':
      // Every commit is on disk already.
      return { run: () => ({ tag: 'CHECKPOINT' }) };
    default:
      return definitionCommand(statement, declared);
  }
}

function definitionCommand(
  statement: Ast.Definition | Ast.Alter | Ast.StatementOf<'truncate'>,
  declared: DeclaredTypes,
): Command {
  switch (statement.kind) {
    case 'create-table':
      return definition('CREATE TABLE', statement, createTable);
    case 'create-table-like':
      return definition('CREATE TABLE', statement, createTableLike);
    case 'create-table-as':
      return createTableAs(statement, declared);
    case 'create-index':
      return definition('CREATE INDEX', statement, createIndex);
    case 'create-search-index':
      return definition('CREATE INDEX', statement, createSearchIndex);
    case 'create-view':
      return definition('CREATE VIEW', statement, createView);
    case 'create-sequence':
      return definition('CREATE SEQUENCE', statement, createSequence);
    case 'create-enum':
      return definition('CREATE TYPE', statement, createEnum);
    case 'create-schema':
      return definition('CREATE SCHEMA', statement, createSchema);
    case 'create-database':
      return definition('CREATE DATABASE', statement, createDatabase);
    case 'create-extension':
      return definition('CREATE EXTENSION', statement, createExtension);
    case 'alter':
      return definition(`ALTER ${statement.objectType.toUpperCase()}`, statement, alter);
    case 'drop':
      return definition(`DROP ${statement.objectType.toUpperCase()}`, statement, drop);
    case 'comment':
      return definition('COMMENT', statement, comment);
    case 'truncate':
      return definition('TRUNCATE TABLE', statement, truncate);
    default:
      return unreachable(statement);
  }
}

type Action<Statement> = (context: StatementContext, statement: Statement) => Promise<void> | void;

/** A statement that returns only its tag. */
function utility<Statement>(tag: string, statement: Statement, action: Action<Statement>): Command {
  return {
    async run(context) {
      await action(context, statement);
      return { tag };
    },
  };
}

function definition<Statement>(tag: string, statement: Statement, action: Action<Statement>): Command {
  return utility(tag, statement, (context) => {
    context.requireWritable(tag);
    return action(context, statement);
  });
}
