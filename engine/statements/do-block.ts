import { SqlError, unreachable } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type * as Ast from '../parser/ast.ts';
import { parseBlock } from '../parser/parse.ts';
import type { Command } from '../session/command.ts';
import { Portal } from '../session/portal.ts';
import { PreparedStatement } from '../session/prepared-statement.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';
import { selectFrom } from './syntax.ts';

type CommandMaker = (statement: Ast.Statement) => Command;

const CONDITIONS = new Map<string, SqlState>(
  Object.entries(SqlState).map(([name, code]) => [name.replace(/\B[A-Z]/g, '_$&').toLowerCase(), code]),
);

export function doBlock(body: string, commandFor: CommandMaker): Command {
  return {
    async run(context) {
      context.session.block.shared = true;
      try {
        await new BlockRun(context, commandFor).step(parseBlock(body, context.catalog.dialect));
      } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        // A position in the body would be read as one in the DO statement.
        throw new SqlError(error.code, error.message, { ...error.fields, position: undefined });
      }
      return { tag: 'DO' };
    },
  };
}

class BlockRun {
  readonly #context: StatementContext;
  readonly #commandFor: CommandMaker;

  constructor(context: StatementContext, commandFor: CommandMaker) {
    this.#context = context;
    this.#commandFor = commandFor;
  }

  async step(step: Ast.Step): Promise<void> {
    if (sliceIsOver()) await yieldThread();
    this.#context.signal.throwIfAborted();
    switch (step.kind) {
      case 'block':
        return this.#block(step);
      case 'if':
        return this.#steps((await this.#holds(step.condition)) ? step.steps : step.otherwise);
      case 'sql':
        return this.#withPortal(step.statement, async (portal) => {
          if (portal.columns) throw new SqlError(SqlState.SyntaxError, 'query has no destination for result data');
          await portal.start();
        });
      default:
        return unreachable(step);
    }
  }

  async #steps(steps: readonly Ast.Step[]): Promise<void> {
    for (const step of steps) await this.step(step);
  }

  async #block({ steps, handlers }: Ast.Block): Promise<void> {
    if (handlers.length === 0) return this.#steps(steps);
    const caught = handlers.map(({ conditions }) => conditions.map(codePrefix));
    try {
      await this.#context.session.block.undoneOnError(() => this.#steps(steps));
    } catch (error) {
      if (!(error instanceof SqlError) || this.#context.signal.aborted) throw error;
      const handler = handlers.find((_, index) => caught[index].some((prefix) => error.code.startsWith(prefix)));
      if (!handler) throw error;
      await this.#steps(handler.steps);
    }
  }

  #holds(condition: Ast.Expression): Promise<boolean> {
    return this.#withPortal(selectFrom(null, [], condition), async (portal) => {
      await portal.start();
      return (await portal.next(1)) !== null;
    });
  }

  async #withPortal<Result>(statement: Ast.Statement, use: (portal: Portal) => Promise<Result>): Promise<Result> {
    const context = this.#context.withParameters([]);
    const command = this.#commandFor(statement);
    await command.query?.lock(context);
    const prepared = new PreparedStatement(context, context.session.currentSql, command, []);
    const portal = new Portal(prepared, context, prepared.describe(context));
    try {
      return await use(portal);
    } finally {
      await portal.close();
    }
  }
}

/** What the codes of a condition start with. One that ends in 000 stands for its whole class. */
function codePrefix({ name }: Ast.Identifier): string {
  if (name === 'others') return '';
  const code = CONDITIONS.get(name);
  if (!code) throw new SqlError(SqlState.UndefinedObject, `unrecognized exception condition "${name}"`);
  return code.replace(/000$/, '');
}
