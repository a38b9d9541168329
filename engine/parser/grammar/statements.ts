import type { Explain, MaintenanceStatement, Option, Statement } from '../ast.ts';
import { STATEMENTS } from '../left-out.ts';
import { alter } from './alter.ts';
import { alterCluster, createCluster, dropCluster, use } from './clusters.ts';
import { copy } from './copy.ts';
import { deallocate, declare, execute, fetch, prepare } from './cursors.ts';
import { cascades, comment, create, drop } from './definitions.ts';
import { indexStatement } from './indexes.ts';
import { partitionClauses } from './layout.ts';
import { describe, show } from './listings.ts';
import { string, utilityOptions } from './literals.ts';
import { identifier, optionalColumnList, qualifiedName, relationName } from './names.ts';
import { atSubquery, type Parser } from './parser.ts';
import { discard, set, settingCommand } from './settings.ts';
import { begin, commit, lock, rollback, savepointCommand, startTransaction } from './transactions.ts';

/** By their first word, which has been consumed when the rule runs. */
const COMMANDS = new Map<string, (p: Parser) => Statement>([
  ['abort', rollback],
  ['alter', (p) => (p.accept('vcluster') ? alterCluster(p) : alter(p))],
  ['analyse', (p) => maintenance(p, 'analyze', ['verbose'])],
  ['analyze', (p) => maintenance(p, 'analyze', ['verbose'])],
  ['begin', begin],
  ['checkpoint', () => ({ kind: 'checkpoint' })],
  ['close', (p) => ({ kind: 'close', name: p.accept('all') ? null : identifier(p) })],
  ['comment', comment],
  ['commit', commit],
  ['copy', copy],
  ['create', (p) => (p.accept('vcluster') ? createCluster(p) : create(p))],
  ['deallocate', deallocate],
  ['declare', declare],
  ['desc', describe],
  ['describe', describe],
  ['discard', discard],
  ['drop', (p) => (p.accept('vcluster') ? dropCluster(p) : drop(p))],
  ['end', commit],
  ['execute', execute],
  ['explain', explain],
  ['fetch', (p) => fetch(p, 'fetch')],
  ['listen', (p) => ({ kind: 'listen', channel: identifier(p) })],
  ['lock', lock],
  ['move', (p) => fetch(p, 'move')],
  ['notify', (p) => ({ kind: 'notify', channel: identifier(p), payload: p.accept(',') ? string(p) : '' })],
  ['optimize', (p) => ({ kind: 'optimize', table: qualifiedName(p) })],
  ['prepare', prepare],
  ['release', (p) => savepointCommand(p, 'release')],
  ['reset', (p) => settingCommand(p, 'reset')],
  ['rollback', rollback],
  ['savepoint', (p) => ({ kind: 'savepoint', name: identifier(p) })],
  ['set', set],
  ['show', (p) => show(p) ?? settingCommand(p, 'show')],
  ['start', startTransaction],
  ['truncate', truncate],
  ['unlisten', (p) => ({ kind: 'unlisten', channel: p.accept('*') ? null : identifier(p) })],
  ['use', use],
  ['vacuum', (p) => maintenance(p, 'vacuum', ['full', 'freeze', 'verbose', 'analyze'])],
]);

const EXPLAINABLE = new Set(['query', 'insert', 'update', 'delete', 'merge', 'execute', 'declare', 'create-table-as']);

/** Any statement but a query or a write, if one starts here. */
export function command(p: Parser): Statement | null {
  if (p.at('select')) return null;
  const aboutIndex = indexStatement(p);
  if (aboutIndex) return aboutIndex;
  p.refuse(STATEMENTS);
  const rule = COMMANDS.get(p.token.key);
  if (rule === undefined) return null;
  p.advance();
  return rule(p);
}

/** A list in parentheses, or the older syntax: some of `flags`, in their order. */
function options(p: Parser, flags: readonly string[]): Option[] {
  if (p.at('(') && !atSubquery(p)) return utilityOptions(p);
  return flags.flatMap((name) => {
    const { position } = p;
    return p.accept(name) || (name === 'analyze' && p.accept('analyse')) ? [{ name, value: null, position }] : [];
  });
}

function explain(p: Parser): Explain {
  const chosen = options(p, ['extended', 'analyze', 'verbose']);
  const first = p.token;
  const statement = p.statement();
  if (!EXPLAINABLE.has(statement.kind)) throw p.errorAt(first, 'syntax error');
  return { kind: 'explain', options: chosen, statement };
}

function maintenance(p: Parser, kind: 'vacuum' | 'analyze', flags: readonly string[]): MaintenanceStatement {
  const table = () => ({ name: qualifiedName(p), columns: optionalColumnList(p) });
  return { kind, options: options(p, flags), tables: p.atStatementEnd() ? [] : p.list(table) };
}

function truncate(p: Parser): MaintenanceStatement {
  p.accept('table');
  const ifExists = p.accept('if exists');
  const tables = p.list(relationName);
  const partitions = p.at('partition') ? partitionClauses(p) : [];
  const restartIdentity = p.acceptAny(['restart identity', 'continue identity']) === 'restart identity';
  return { kind: 'truncate', tables, partitions, ifExists, restartIdentity, cascade: cascades(p) };
}
