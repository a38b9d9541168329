import type * as Ast from '../parser/ast.ts';
import { notifyOnCommit } from '../session/notifications.ts';
import type { StatementContext } from '../session/statement-context.ts';

/** LISTEN, UNLISTEN and NOTIFY, which all take effect when their transaction commits. */
export function listen({ session, transaction }: StatementContext, statement: Ast.NotificationStatement): void {
  if (statement.kind === 'notify') {
    notifyOnCommit(session, statement.channel.name, statement.payload);
    return;
  }
  const { channels } = session.notifications;
  const { kind, channel } = statement;
  transaction.afterCommit(() => {
    if (channel === null) channels.clear();
    else if (kind === 'listen') channels.add(channel.name);
    else channels.delete(channel.name);
  });
}
