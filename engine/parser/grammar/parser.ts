import type { Expression, QualifiedName, Query, Statement, Write } from '../ast.ts';
import type { Cursor } from '../cursor.ts';

/** A cursor, and the rules through which the grammar recurs. Going through these keeps the imports free of cycles. */
export interface Parser extends Cursor {
  expression(): Expression;
  /** An expression that stops at AND, IN, NOT, COLLATE and the other operators that are words. */
  restrictedExpression(): Expression;
  query(): Query;
  queryOrWrite(): Query | Write;
  statement(): Statement;
  /** Notes an INTO clause, which turns the enclosing statement into CREATE TABLE ... AS. */
  selectInto(target: IntoTarget): void;
}

export interface IntoTarget {
  readonly name: QualifiedName;
  readonly temporary: boolean;
  readonly unlogged: boolean;
}

export function expression(p: Parser): Expression {
  return p.expression();
}

export function query(p: Parser): Query {
  return p.query();
}

export function whereClause(p: Parser): Expression | null {
  if (p.at('where current of')) throw p.unsupported('WHERE CURRENT OF', 'Name the row by its key.');
  return p.accept('where') ? p.expression() : null;
}

const AFTER_QUERY = new Set([')', 'union', 'intersect', 'except', 'order', 'limit', 'offset', 'fetch', 'for']);

/** Whether a query in parentheses starts here. `((SELECT 1) UNION ...)` is one, and `((SELECT 1) + 2)` is not. */
export function atSubquery(p: Parser, from = 0): boolean {
  if (!p.at('(', from)) return false;
  let ahead = from + 1;
  for (; p.at('(', ahead); ahead++) {
    if (!AFTER_QUERY.has(p.peek(p.afterGroup(ahead)).key)) return false;
  }
  const { key } = p.peek(ahead);
  return key === 'select' || key === 'with' || key === 'table' || p.at('values (', ahead);
}
