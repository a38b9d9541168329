import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type * as Ast from '../parser/ast.ts';
import type { Command } from '../session/command.ts';
import { countRows } from '../session/execution.ts';
import { withFormats } from '../session/parameters.ts';
import { Portal } from '../session/portal.ts';
import { type DeclaredTypes, PreparedQuery } from '../session/prepared-query.ts';
import { PreparedStatement } from '../session/prepared-statement.ts';
import { batchesOf, type Rows } from '../session/rows.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { queryCommand } from './query.ts';

export function declareCursor(statement: Ast.StatementOf<'declare'>, declared: DeclaredTypes): Command {
  const { name, binary, hold, scroll } = statement;
  const query = new PreparedQuery(statement.query, declared);
  return {
    query,
    async run(context) {
      const { session } = context;
      if (!hold) context.requireBlock('DECLARE CURSOR');
      const { writes, columns } = await query.lock(context);
      if (writes.some(({ action }) => action.kind !== 'lock')) {
        throw new SqlError(
          SqlState.FeatureNotSupported,
          'DECLARE CURSOR must not contain data-modifying statements in WITH',
        );
      }
      const own = context.withParameters(context.parameters, new AbortController());
      const prepared = new PreparedStatement(own, session.currentSql, queryCommand(query), []);
      const portal = new Portal(prepared, own, withFormats(columns ?? [], [binary]), { hold, scroll: scroll === true });
      session.portals.add(name.name, portal);
      await portal.start();
      return { tag: 'DECLARE CURSOR' };
    },
  };
}

export async function closeCursor(
  { session: { portals } }: StatementContext,
  { name }: Ast.StatementOf<'close'>,
): Promise<void> {
  if (name === null) return portals.closeAll();
  portals.named(name.name, 'cursor');
  return portals.close(name.name);
}

type Fetch = Ast.StatementOf<'fetch' | 'move'>;

export function fetch(statement: Fetch): Command {
  const { kind, name } = statement;
  return {
    describe: ({ session }) => (kind === 'fetch' ? (session.portals.find(name.name)?.columns ?? null) : null),
    async run({ session }) {
      const cursor = session.portals.named(name.name, 'cursor');
      if (!cursor.statement.command?.isQuery || !cursor.columns) {
        throw new SqlError(SqlState.FeatureNotSupported, `portal "${name.name}" is not that of a query`);
      }
      await cursor.start();
      const rows = await move(cursor, statement);
      if (kind === 'fetch') return { tag: 'FETCH', counted: true, rows };
      return { tag: `MOVE ${await countRows(batchesOf(rows))}` };
    },
  };
}

/** The rows that a FETCH passes over. The cursor moves as they are read. */
async function move(cursor: Portal, { direction, count }: Fetch): Promise<Rows> {
  if (direction === 'absolute' && count < 0) return rowAt(cursor, (await keptRows(cursor)).length + 1 + count);
  if (direction === 'absolute') return rowAt(cursor, count);
  if (direction === 'relative' || count === 0) return rowAt(cursor, cursor.position + count);
  return (direction === 'forward') === count > 0 ? forward(cursor, Math.abs(count)) : backward(cursor, Math.abs(count));
}

function forward(cursor: Portal, count: number): Rows {
  let left = count;
  return {
    async next() {
      const batch = left > 0 ? await cursor.next(left) : null;
      left -= batch?.length ?? 0;
      return batch;
    },
    close() {},
  };
}

async function backward(cursor: Portal, count: number): Promise<Rows> {
  const kept = await keptRows(cursor);
  const last = Math.max(cursor.position - count, 0);
  const next = (): Batch | null =>
    cursor.position > last && --cursor.position > 0 ? kept.from(cursor.position - 1, 1) : null;
  return { next, close() {} };
}

/** `position` counts from 1. */
async function rowAt(cursor: Portal, position: number): Promise<Rows> {
  if (cursor.traits.scroll || position <= cursor.position) {
    cursor.position = Math.min(Math.max(position - 1, 0), (await keptRows(cursor)).length);
  } else {
    await countRows(batchesOf(forward(cursor, position - cursor.position - 1)));
  }
  return forward(cursor, position > 0 ? 1 : 0);
}

function keptRows(cursor: Portal): ReturnType<Portal['allRows']> {
  if (cursor.traits.scroll) return cursor.allRows();
  throw new SqlError(SqlState.ObjectNotInPrerequisiteState, 'cursor can only scan forward', {
    hint: 'Declare it with SCROLL option to enable backward scan.',
  });
}
