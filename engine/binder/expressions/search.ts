/** Calls whose meaning depends on more than their arguments' types: a match follows its column's index. */
import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { FLOAT8, TEXT } from '../../../core/types/sql-type.ts';
import { plainAnalysis } from '../../../index/text/analyzer.ts';
import type { Properties, StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import { overloadId, overloadName } from '../../functions/registry.ts';
import { COUNTS, type MatchOptions } from '../../functions/search/text.ts';
import type * as Ast from '../../parser/ast.ts';
import { aggregate, aggregateCall, call, cast, constant } from '../../plan/build.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import type { Scan } from '../../plan/plan.ts';
import { invalidProperty, PropertyReader } from '../../search/properties.ts';
import { holdsText, readAnalysis } from '../../search/text/analysis.ts';
import { invertedIndexesOn } from '../../search/text/part-index.ts';
import { wrongObject } from '../errors.ts';
import type { Scope } from '../scope.ts';
import { explicitCast } from '../typing/coercion.ts';
import { compareOperands } from '../typing/comparison.ts';
import { isUnknown, type Operand } from '../typing/operand.ts';
import { decorationOf, resolveCall, undefinedFunction } from './resolve-call.ts';
import { scalarSubquery } from './subqueries.ts';

const WHOLE_VALUE_MATCHES = ['match_any', 'match_all', 'match_phrase'];
const SCORED_MATCHES = [...WHOLE_VALUE_MATCHES, 'match_phrase_prefix', 'multi_match'];
const TEXT_FUNCTIONS = new Set([...SCORED_MATCHES, 'match_regexp', 'tokenize']);

/** Null for a call of any other function. */
export function bindSearchCall(node: Ast.FunctionCall, scope: Scope): Expr | null {
  const { name } = node.name;
  if (name === 'score' && node.args.length === 0 && !node.over && !decorationOf(node)) return bindScore(node, scope);
  return TEXT_FUNCTIONS.has(name) && node.args.length > 0 ? bindMatch(node, scope) : null;
}

interface TableColumn {
  readonly table: TableDefinition;
  readonly stored: StoredColumnId;
}

function tableColumnOf(expr: Expr, from: Scope): TableColumn | null {
  if (expr.kind === 'cast' && holdsText(expr.input.type)) return tableColumnOf(expr.input, from);
  for (let scope: Scope | null = from; scope !== null && expr.kind === 'column'; scope = scope.outer) {
    for (const range of [...scope.ranges, ...scope.level.ranges]) {
      const origin = range.columns.find((it) => it.expr.kind === 'column' && it.expr.id === expr.id)?.origin;
      const table = origin && scope.catalog.findTable(origin.table);
      if (table) return { table, stored: origin.column };
    }
  }
  return null;
}

function bindMatch(node: Ast.FunctionCall, scope: Scope): Expr {
  const { position } = node;
  const { name } = node.name;
  const last = node.args[node.args.length - 1];
  const map = last.kind === 'call' && last.name.name === 'map' ? last : null;
  const given = scope.bindAll(map ? node.args.slice(0, -1) : node.args);
  const fewest = name === 'tokenize' ? 1 : 2;
  if (given.length < fewest || node.namedArgs.length > 0) throw undefinedFunction(node, given, scope);
  if (given.length > fewest && name !== 'multi_match') {
    throw notSupported(`${name} with options that are not a call of map`, { position: last.position });
  }
  const [subject, query] = given;
  const options = optionsFor(name, subject.expr, map ? propertiesOf(map, scope) : [], scope);
  const { type } = subject.expr;
  const hasTokens = isUnknown(subject) || holdsText(type) || type.kind === 'array';
  if (!hasTokens && WHOLE_VALUE_MATCHES.includes(name)) return compareOperands('=', subject, query, position);
  const asText = (it: Operand) =>
    isUnknown(it) || it.expr.type.kind === 'array' ? it : { ...it, expr: explicitCast(it, TEXT, position) };
  const operands = [...given.map(asText), { expr: constant(JSON.stringify(options), TEXT), position }];
  const resolved = resolveCall(node, operands, scope);
  if (resolved === null) throw undefinedFunction(node, given, scope);
  return call(resolved.id, resolved.args, resolved.type);
}

function propertiesOf({ args, position }: Ast.FunctionCall, scope: Scope): Properties {
  const texts = scope.bindAll(args).map(({ expr }) => {
    if (expr.kind === 'constant' && typeof expr.value !== 'object') return String(expr.value);
    throw notSupported('a search option that is not a constant', { position });
  });
  if (texts.length % 2 === 1) {
    throw new SqlError(SqlState.InvalidParameterValue, 'map needs a value for each key', { position });
  }
  return Array.from({ length: texts.length / 2 }, (_, pair) => [texts[2 * pair], texts[2 * pair + 1]]);
}

function optionsFor(name: string, subject: Expr, properties: Properties, scope: Scope): MatchOptions {
  const reader = new PropertyReader(properties);
  if (subject.type.kind === 'array') {
    reader.choice('analyzer', ['auto', 'keyword']);
    reader.finish();
    return plainAnalysis('keyword');
  }
  const column = tableColumnOf(subject, scope);
  const index = column && invertedIndexesOn(column.table, column.stored).at(0);
  const analysis = readAnalysis(reader, index?.analysis ?? plainAnalysis('unicode'));
  const least = name === 'multi_match' ? reader.text('minimum_should_match') : undefined;
  reader.finish();
  if (least === undefined) return analysis;
  if (!/^\d{1,9}%?$/.test(least)) {
    throw invalidProperty('minimum_should_match', least, 'Write a count, such as 2, or a share, such as 50%.');
  }
  return { ...analysis, least: { amount: Number.parseInt(least, 10), percent: least.endsWith('%') } };
}

/** The sum of the row's relevance to each match that WHERE asks for. */
function bindScore({ position }: Ast.FunctionCall, scope: Scope): Expr {
  const { where } = scope.level;
  if (scope.clause === 'WHERE') throw wrongObject('score() is not allowed in WHERE', position);
  const matches = where === null ? [] : matchesIn(where).map((match) => bindMatch(match, scope));
  const scores = matches.flatMap((match) => (match.kind === 'call' ? scoresOf(match, scope, position) : []));
  if (scores.length > 0)
    return scores.reduce((sum, score) => call(overloadId('+', 'float8', 'float8'), [sum, score], FLOAT8));
  throw new SqlError(SqlState.ObjectNotInPrerequisiteState, 'score() needs a text match in WHERE', {
    position,
    hint: `The matches that have a score are ${SCORED_MATCHES.join(', ')}.`,
  });
}

function matchesIn(node: Ast.Expression): Ast.FunctionCall[] {
  if (node.kind === 'and' || node.kind === 'or') return node.operands.flatMap(matchesIn);
  return node.kind === 'call' && SCORED_MATCHES.includes(node.name.name) && node.args.length > 0 ? [node] : [];
}

/** The counts that a score rests on are a subquery over the whole table, which an index can answer in its place. */
function scoresOf(match: ExprOf<'call'>, scope: Scope, position: number): Expr[] {
  const [query, options] = match.args.slice(-2);
  return match.args.slice(0, -2).map((subject) => {
    const source = tableColumnOf(subject, scope);
    const stored = source?.table.columns.find(({ id }) => id === source.stored);
    if (!source || !stored) {
      throw notSupported(`score() for ${overloadName(match.overload)} on anything but a table's column`, { position });
    }
    const column = scope.columns.create(stored.name, stored.type);
    const columns = [{ column, stored: stored.id }];
    const scan: Scan = { kind: 'scan', table: source.table, columns, bounds: [], access: null };
    const counts = scope.columns.create('counts', COUNTS);
    const text = subject.kind === 'cast' ? cast(column, TEXT) : column;
    const counting = aggregateCall(counts, overloadId('token_counts', 'any', 'text', 'text'), [text, query, options]);
    const args = [subject, query, options, scalarSubquery(aggregate(scan, [], [counting]), counts)];
    return call(overloadId('bm25', 'any', 'text', 'text', 'float8[]'), args, FLOAT8);
  });
}
