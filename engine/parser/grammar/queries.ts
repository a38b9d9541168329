import type { CommonTable, Expression, LockingClause, Query, SetOperation, With } from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { identifier, optionalColumnList, relationName } from './names.ts';
import { expression, type Parser, query } from './parser.ts';
import { queryOf, select, selectAll } from './select.ts';
import { orderBy } from './windows.ts';

const LOCK_STRENGTHS = {
  update: 'update',
  'no key update': 'no-key-update',
  share: 'share',
  'key share': 'key-share',
} as const;

export function withClause(p: Parser): With | null {
  const { position } = p;
  if (!p.accept('with')) return null;
  const recursive = !p.at('as', 1) && !p.at('(', 1) && p.accept('recursive');
  return { recursive, tables: p.list(commonTable), position };
}

function commonTable(p: Parser): CommonTable {
  const name = identifier(p);
  const columns = optionalColumnList(p);
  p.expect('as');
  const materialized = p.accept('materialized') ? true : p.opens('not materialized') ? false : null;
  const statement = p.parenthesized(() => p.queryOrWrite());
  if (p.at('search') || p.at('cycle')) {
    throw p.unsupported(`the ${p.token.key.toUpperCase()} clause`, 'Carry the path in an array column.');
  }
  return { name, columns, materialized, statement };
}

/** A query, whose WITH clause has been read. */
export function queryAfter(p: Parser, common: With | null): Query {
  const body = setOperations(p, ['union', 'except'], () => setOperations(p, ['intersect'], queryPrimary));
  const result = trailingClauses(p, body);
  if (common === null) return result;
  if (result.with !== null) throw syntaxError('multiple WITH clauses not allowed', common.position);
  return { ...result, with: common };
}

function setOperations(p: Parser, operators: SetOperation['operator'][], operand: (p: Parser) => Query): Query {
  let left = operand(p);
  for (;;) {
    const { position } = p;
    const operator = operators.includes('except') && p.accept('minus') ? 'except' : p.acceptAny(operators);
    if (operator === null) return left;
    p.deepen();
    const all = p.acceptAny(['all', 'distinct']) === 'all';
    left = queryOf({ kind: 'set-operation', operator, all, left, right: operand(p), position });
  }
}

function queryPrimary(p: Parser): Query {
  const { position } = p;
  if (p.at('(')) return p.parenthesized(query);
  if (p.accept('table')) return queryOf(selectAll(relationName(p), position));
  if (p.accept('values')) return queryOf({ kind: 'values', rows: p.list(valuesRow), position });
  return queryOf(select(p));
}

export function valuesRow(p: Parser): Expression[] {
  return p.parenthesizedList(expression);
}

/** Adds ORDER BY, the limits and the locking clauses to a query, which may have some from inside its parentheses. */
function trailingClauses(p: Parser, inner: Query): Query {
  const keys = orderBy(p);
  const lockingFirst = lockingClauses(p);
  const { limit, offset, withTies } = limits(p);
  const locking = lockingFirst.length > 0 ? lockingFirst : lockingClauses(p);
  if (keys.length > 0 && inner.orderBy.length > 0) throw repeated('ORDER BY', keys[0].expression);
  if (offset !== null && inner.offset !== null) throw repeated('OFFSET', offset);
  if (limit !== null && inner.limit !== null) throw repeated('LIMIT', limit);
  const result = {
    ...inner,
    orderBy: keys.length > 0 ? keys : inner.orderBy,
    limit: limit ?? inner.limit,
    offset: offset ?? inner.offset,
    withTies: withTies || inner.withTies,
    locking: [...inner.locking, ...locking],
  };
  if (withTies && result.orderBy.length === 0)
    throw syntaxError('WITH TIES cannot be specified without ORDER BY clause');
  if (withTies && result.locking.some((clause) => clause.wait === 'skip-locked')) {
    throw syntaxError('SKIP LOCKED and WITH TIES options cannot be used together');
  }
  return result;
}

function repeated(clause: string, second: Expression): Error {
  return syntaxError(`multiple ${clause} clauses not allowed`, second.position);
}

function limits(p: Parser): Pick<Query, 'limit' | 'offset' | 'withTies'> {
  const offset = offsetClause(p);
  const clause = limitClause(p);
  if (offset === null && clause.limit !== null && p.accept(','))
    return { limit: p.expression(), offset: clause.limit, withTies: false };
  return { ...clause, offset: offset ?? offsetClause(p) };
}

function offsetClause(p: Parser): Expression | null {
  if (!p.accept('offset')) return null;
  const offset = p.expression();
  p.acceptAny(['row', 'rows']);
  return offset;
}

function limitClause(p: Parser): Pick<Query, 'limit' | 'withTies'> {
  const { position } = p;
  if (p.accept('limit')) {
    const limit: Expression = p.accept('all') ? { kind: 'null', position } : p.expression();
    return { limit, withTies: false };
  }
  if (!p.accept('fetch')) return { limit: null, withTies: false };
  p.expectAny(['first', 'next']);
  const limit: Expression =
    p.at('row') || p.at('rows') ? { kind: 'number', text: '1', position } : p.restrictedExpression();
  p.expectAny(['row', 'rows']);
  return { limit, withTies: p.expectAny(['only', 'with ties']) === 'with ties' };
}

function lockingClauses(p: Parser): LockingClause[] {
  const clauses: LockingClause[] = [];
  if (p.accept('for read only')) return clauses;
  while (p.at('for')) {
    const position = p.advance().start;
    const strength = LOCK_STRENGTHS[p.expectAny(['update', 'no key update', 'share', 'key share'])];
    const tables = p.accept('of') ? p.list(identifier) : [];
    if (p.at('.'))
      throw syntaxError('a locking clause must specify unqualified relation names', tables.at(-1)?.position);
    const wait = p.accept('nowait') ? 'nowait' : p.opens('skip locked') ? 'skip-locked' : 'wait';
    clauses.push({ strength, tables, wait, position });
  }
  return clauses;
}
