import type { Command } from '../session/command.ts';
import { openQuery } from '../session/execution.ts';
import type { PreparedQuery } from '../session/prepared-query.ts';

const TAGS = { query: 'SELECT', insert: 'INSERT 0', update: 'UPDATE', delete: 'DELETE', merge: 'MERGE' };

export function queryCommand(query: PreparedQuery): Command {
  const { kind } = query.syntax;
  return {
    query,
    isQuery: true,
    describe: (context) => query.bind(context).columns,
    async run(context) {
      const { rows, count } = await openQuery(context, query);
      return kind === 'query' ? { tag: TAGS.query, counted: true, rows } : { tag: `${TAGS[kind]} ${count}`, rows };
    },
  };
}
