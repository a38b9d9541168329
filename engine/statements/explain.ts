import { notSupported, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { JSON_TYPE, TEXT } from '../../core/types/sql-type.ts';
import type { NodeProfile } from '../executor/environment.ts';
import { explain } from '../explain/explain.ts';
import type * as Ast from '../parser/ast.ts';
import type { Plan } from '../plan/plan.ts';
import { type Command, resultColumn } from '../session/command.ts';
import { countRows, executing, readyToRun } from '../session/execution.ts';
import { type DeclaredTypes, PreparedQuery } from '../session/prepared-query.ts';
import { listedRows } from '../session/rows.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { isOn, unknownOption } from './options.ts';
import { preparedQuery, withArguments } from './prepared.ts';

const FLAGS = ['extended', 'analyze', 'costs', 'timing', 'summary', 'verbose'] as const;

/** They report on parts of PostgreSQL that have no counterpart here. */
const EMPTY_REPORTS = ['buffers', 'wal', 'settings'] as const;

type ExplainOptions = { format: 'text' | 'json' } & {
  [Flag in (typeof FLAGS | typeof EMPTY_REPORTS)[number]]?: boolean;
};

export function explainCommand({ options, statement }: Ast.Explain, declared: DeclaredTypes): Command {
  const chosen = readOptions(options);
  const columns = [resultColumn('QUERY PLAN', chosen.format === 'json' ? JSON_TYPE : TEXT)];
  const run = async (context: StatementContext, query: PreparedQuery) => {
    const lines = await explainQuery(context, query, chosen);
    return {
      tag: 'EXPLAIN',
      rows: listedRows(
        columns,
        lines.map((line) => [line]),
      ),
    };
  };
  switch (statement.kind) {
    case 'query':
    case 'insert':
    case 'update':
    case 'delete':
    case 'merge': {
      const query = new PreparedQuery(statement, declared);
      return { query, describe: () => columns, run: (context) => run(context, query) };
    }
    case 'execute':
      return {
        describe: () => columns,
        async run(context) {
          const { query } = preparedQuery(context, statement);
          return run(await withArguments(context, query, statement), query);
        },
      };
    default:
      throw notSupported('EXPLAIN of this kind of statement');
  }
}

async function explainQuery(
  context: StatementContext,
  query: PreparedQuery,
  options: ExplainOptions,
): Promise<string[]> {
  const { analyze, format, costs, timing, verbose, summary = analyze } = options;
  for (const report of EMPTY_REPORTS)
    if (options[report]) context.notice(`EXPLAIN option ${report.toUpperCase()} has nothing to report`);
  const started = performance.now();
  const relation = analyze ? (await readyToRun(context, query))[1] : query.plan(context, await query.lock(context));
  const planned = performance.now();
  const profile = analyze ? new Map<Plan, NodeProfile>() : null;
  if (analyze) await executing(context, (execution) => countRows(execution.run(relation)), { profile });
  const times = { planningTime: planned - started, executionTime: analyze ? performance.now() - planned : undefined };
  const physical = explain(relation.plan, profile, format, { costs, timing, verbose, ...(summary ? times : {}) });
  if (!options.extended) return physical;
  const logical = explain(query.bind(context).statement.relation.plan, null, format, { costs: false }).map((line) =>
    line.replace(/(^ *|"Node Type": ")Physical/gm, '$1Logical'),
  );
  return format === 'json' ? [...logical, ...physical] : ['Logical plan', ...logical, '', 'Physical plan', ...physical];
}

function readOptions(options: readonly Ast.Option[]): ExplainOptions {
  const chosen: ExplainOptions = { format: 'text' };
  for (const option of options) {
    const flag = [...FLAGS, ...EMPTY_REPORTS].find((name) => name === option.name);
    if (flag) {
      chosen[flag] = isOn(option);
    } else if (option.name === 'format') {
      chosen.format = readFormat(option);
    } else {
      throw unknownOption('EXPLAIN', option);
    }
  }
  return chosen;
}

function readFormat({ value, position }: Ast.Option): ExplainOptions['format'] {
  if (value === 'text' || value === 'json') return value;
  if (value === 'xml' || value === 'yaml') throw notSupported(`EXPLAIN format ${value.toUpperCase()}`, { position });
  throw new SqlError(SqlState.InvalidParameterValue, `unrecognized value for EXPLAIN option "format": "${value}"`, {
    position,
  });
}
