import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { bindScalar } from '../binder/bind.ts';
import { resolveType } from '../binder/resolve-type.ts';
import type * as Ast from '../parser/ast.ts';
import type { Command } from '../session/command.ts';
import { evaluate } from '../session/execution.ts';
import { PreparedQuery } from '../session/prepared-query.ts';
import { PreparedStatement } from '../session/prepared-statement.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { queryCommand } from './query.ts';
import { dropTemporaryObjects } from './temporary.ts';

export function prepare(
  context: StatementContext,
  { name, parameterTypes, statement }: Ast.StatementOf<'prepare'>,
): void {
  const declared = parameterTypes.map((type) => resolveType(type, context.catalog));
  const command = queryCommand(new PreparedQuery(statement, declared));
  const prepared = new PreparedStatement(context, context.session.currentSql, command, declared);
  prepared.fromSql = true;
  context.session.statements.add(name.name, prepared);
}

export function executePrepared(statement: Ast.StatementOf<'execute'>): Command {
  return {
    describe: (context) => preparedQuery(context, statement).prepared.describe(context),
    async run(context) {
      const { prepared, query } = preparedQuery(context, statement);
      await query.lock(context);
      prepared.describe(context);
      return queryCommand(query).run(await withArguments(context, query, statement));
    },
  };
}

/** The protocol can prepare any statement, but EXECUTE takes only what PREPARE does. */
export function preparedQuery(
  { session }: StatementContext,
  { name }: Ast.StatementOf<'execute'>,
): { prepared: PreparedStatement; query: PreparedQuery } {
  const prepared = session.statements.named(name.name);
  const query = prepared.command?.isQuery ? prepared.command.query : undefined;
  if (query) return { prepared, query };
  throw new SqlError(SqlState.FeatureNotSupported, `prepared statement "${name.name}" is not a query or a write`);
}

export async function withArguments(
  context: StatementContext,
  { parameterTypes }: PreparedQuery,
  { name, args }: Ast.StatementOf<'execute'>,
): Promise<StatementContext> {
  if (args.length !== parameterTypes.length) {
    throw new SqlError(SqlState.SyntaxError, `wrong number of parameters for prepared statement "${name.name}"`, {
      detail: `Expected ${parameterTypes.length} parameters but got ${args.length}.`,
    });
  }
  const exprs = args.map((argument, index) =>
    bindScalar(argument, {
      catalog: context.catalog,
      clause: 'EXECUTE parameters',
      target: { name: `$${index + 1}`, type: parameterTypes[index] },
    }),
  );
  return context.withParameters(await evaluate(context, exprs));
}

export function deallocate(
  { session: { statements } }: StatementContext,
  { name }: Ast.StatementOf<'deallocate'>,
): void {
  if (name === null) {
    statements.removeNamed();
  } else {
    statements.named(name.name);
    statements.byName.delete(name.name);
  }
}

export async function discard(context: StatementContext, { target }: Ast.StatementOf<'discard'>): Promise<void> {
  const { session } = context;
  const all = target === 'all';
  if (all) {
    context.requireNoBlock('DISCARD ALL');
    await session.portals.closeAll();
    session.settings.resetAll();
    session.statements.removeNamed();
    session.notifications.channels.clear();
    session.advisoryLocks.releaseAll();
  }
  if (all || target === 'plans') session.forgetPlans();
  if (all || target === 'temp') await dropTemporaryObjects(context);
  if (all || target === 'sequences') session.drawn.clear();
}
