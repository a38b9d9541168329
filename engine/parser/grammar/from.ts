import type { Alias, FromItem, FunctionTable, Identifier, Join, Sample, TypeName } from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { listingQuery } from './listings.ts';
import { numberText } from './literals.ts';
import { columnList, identifier, isLabel, isName, optionalColumnList, relationName } from './names.ts';
import { atSubquery, expression, type Parser, query } from './parser.ts';
import { bareCall } from './primary.ts';
import { atSemiJoin, atSoftClause } from './soft-words.ts';
import { typeName } from './types.ts';

const JOIN_WORDS = new Set(['join', 'inner', 'left', 'right', 'full', 'cross', 'natural']);

export function fromItem(p: Parser): FromItem {
  return p.nested(() => joins(p, tablePrimary(p)));
}

function joins(p: Parser, first: FromItem): FromItem {
  let left = first;
  while (JOIN_WORDS.has(p.token.key) || p.at('lateral view') || atSemiJoin(p)) {
    p.deepen();
    left = p.at('lateral') ? lateralView(p, left) : join(p, left);
  }
  return left;
}

/** `LATERAL VIEW [OUTER] f(...) [alias] [AS a, b]` is a join with a function. */
function lateralView(p: Parser, left: FromItem): Join {
  const { position } = p;
  p.expect('lateral view');
  const outer = p.accept('outer');
  const call = bareCall(p);
  if (call === null) throw p.unexpected();
  const name = p.at('as') ? null : aliasName(p);
  const right: FunctionTable = {
    kind: 'function',
    functions: [{ call, columns: [] }],
    withOrdinality: false,
    view: { columns: p.accept('as') ? p.list(identifier) : [], outer },
    alias: name && { ...name, columns: [] },
    position: call.position,
  };
  return { kind: 'join', type: 'inner', left, right, condition: { kind: 'cross' }, alias: null, position };
}

function join(p: Parser, left: FromItem): Join {
  const base = { kind: 'join', left, alias: null, position: p.position } as const;
  if (p.opens('cross join')) return { ...base, type: 'inner', right: tablePrimary(p), condition: { kind: 'cross' } };
  const natural = p.accept('natural');
  const type = joinType(p);
  p.expect('join');
  if (natural) return { ...base, type, right: tablePrimary(p), condition: { kind: 'natural' } };
  // Until its condition comes, the right side takes further joins: `a JOIN b JOIN c ON x ON y`.
  return { ...base, type, right: fromItem(p), condition: joinCondition(p) };
}

function joinType(p: Parser): Join['type'] {
  const side = p.acceptAny(['inner', 'left', 'right', 'full']);
  if (atSemiJoin(p) && (side ?? 'left') === 'left') return p.expectAny(['semi', 'anti']);
  if (side !== null && side !== 'inner') p.accept('outer');
  return side ?? 'inner';
}

function sample(p: Parser): Sample | undefined {
  if (!p.accept('tablesample')) return undefined;
  p.acceptAny(['row', 'system', 'bernoulli']);
  p.expect('(');
  const { position } = p;
  const amount = numberText(p);
  const unit = p.acceptAny(['percent', 'rows']) ?? 'percent';
  p.expect(')');
  if (p.at('repeatable (')) throw p.unsupported('TABLESAMPLE ... REPEATABLE', 'Order by the md5 of a key.');
  return { amount, unit, position };
}

/** VALUES with no parentheses around it. A comma starts another row, unless a relation follows. */
function bareValues(p: Parser, position: number): FromItem {
  const rows = [p.parenthesizedList(expression)];
  while (p.at(', (') && !atSubquery(p, 1) && p.accept(',')) rows.push(p.parenthesizedList(expression));
  const body = { kind: 'values', rows, position } as const;
  const clauses = { with: null, orderBy: [], limit: null, withTies: false, offset: null, locking: [] };
  return {
    kind: 'derived',
    query: { kind: 'query', body, ...clauses, position },
    lateral: false,
    alias: alias(p),
    position,
  };
}

function joinCondition(p: Parser): Join['condition'] {
  if (p.expectAny(['on', 'using']) === 'on') return { kind: 'on', predicate: p.expression() };
  return { kind: 'using', columns: columnList(p), alias: p.accept('as') ? identifier(p) : null };
}

function tablePrimary(p: Parser): FromItem {
  const { position } = p;
  const lateral = p.accept('lateral');
  if (atSubquery(p)) return { kind: 'derived', query: p.parenthesized(query), lateral, alias: alias(p), position };
  if (p.at('( desc') || (p.at('( show') && isLabel(p.peek(2)))) {
    return { kind: 'derived', query: p.parenthesized(listingQuery), lateral, alias: alias(p), position };
  }
  if (p.at('(') && !lateral) return parenthesizedJoin(p);
  if (p.at('values (') && p.accept('values')) return bareValues(p, position);
  if (p.accept('rows from')) return functionTable(p, p.parenthesizedList(rowsFromEntry), position);
  const call = bareCall(p);
  if (call !== null) return functionTable(p, [{ call, columns: [] }], position);
  if (lateral) throw p.unexpected(isName(p.token) && !p.at('view') ? 1 : 0);
  const name = relationName(p);
  const early = sample(p);
  return { kind: 'table', name, alias: alias(p), sample: early ?? sample(p), position };
}

function parenthesizedJoin(p: Parser): Join {
  p.expect('(');
  const inner = fromItem(p);
  if (inner.kind !== 'join' || inner.alias !== null) throw p.unexpected();
  p.expect(')');
  return { ...inner, alias: alias(p) };
}

function aliasName(p: Parser): Identifier | null {
  return p.accept('as') || (isName(p.token) && !atSoftClause(p)) ? identifier(p) : null;
}

function alias(p: Parser): Alias | null {
  const name = aliasName(p);
  if (name === null) return null;
  const columns = optionalColumnList(p);
  return { ...name, columns };
}

type TableFunction = FunctionTable['functions'][number];

function rowsFromEntry(p: Parser): TableFunction {
  const call = bareCall(p);
  if (call === null) throw p.unexpected();
  return { call, columns: p.accept('as') ? p.parenthesizedList(typedColumn) : [] };
}

function typedColumn(p: Parser): { name: Identifier; type: TypeName } {
  return { name: identifier(p), type: typeName(p) };
}

function functionTable(p: Parser, functions: TableFunction[], position: number): FunctionTable {
  const table = { kind: 'function', functions, withOrdinality: p.accept('with ordinality'), position } as const;
  const unnamed = p.at('as (') && p.accept('as');
  const name = unnamed ? null : aliasName(p);
  const hasTypes = unnamed || (name !== null && p.at('(') && !p.at(',', 2) && !p.at(')', 2));
  if (!hasTypes) return { ...table, alias: name && { ...name, columns: optionalColumnList(p) } };
  const columns = p.parenthesizedList(typedColumn);
  const [first] = functions;
  if (functions.length > 1 || first.columns.length > 0) {
    throw syntaxError(
      functions.length > 1
        ? 'ROWS FROM() with multiple functions cannot have a column definition list'
        : 'multiple column definition lists are not allowed for the same function',
      columns[0].name.position,
    );
  }
  return { ...table, functions: [{ call: first.call, columns }], alias: name && { ...name, columns: [] } };
}
