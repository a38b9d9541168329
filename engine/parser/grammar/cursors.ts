import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { CursorStatement, PreparedStatement, StatementOf } from '../ast.ts';
import { atNumber, integer } from './literals.ts';
import { identifier, isName } from './names.ts';
import { expression, type Parser } from './parser.ts';
import { typeName } from './types.ts';

type Movement = Pick<StatementOf<'fetch'>, 'direction' | 'count'>;

export function prepare(p: Parser): PreparedStatement {
  if (p.at('transaction') && p.peek().kind === 'string') throw p.unsupported('PREPARE TRANSACTION', 'Use COMMIT.');
  const name = identifier(p);
  const parameterTypes = p.at('(') ? p.parenthesizedList(typeName) : [];
  p.expect('as');
  return { kind: 'prepare', name, parameterTypes, statement: p.queryOrWrite() };
}

export function execute(p: Parser): PreparedStatement {
  return { kind: 'execute', name: identifier(p), args: p.at('(') ? p.parenthesizedList(expression) : [] };
}

export function deallocate(p: Parser): PreparedStatement {
  if (isName(p.peek()) || p.at('all', 1)) p.accept('prepare');
  return { kind: 'deallocate', name: p.accept('all') ? null : identifier(p) };
}

export function declare(p: Parser): CursorStatement {
  const name = identifier(p);
  const options = new Set<string>();
  // Every cursor reads one snapshot, which satisfies both INSENSITIVE and ASENSITIVE.
  while (!p.accept('cursor')) options.add(p.expectAny(['binary', 'scroll', 'no scroll', 'insensitive', 'asensitive']));
  if (options.has('scroll') && options.has('no scroll')) {
    throw new SqlError(SqlState.InvalidCursorDefinition, 'cannot specify both SCROLL and NO SCROLL');
  }
  const scroll = options.has('scroll') || (options.has('no scroll') ? false : null);
  const hold = p.acceptAny(['with hold', 'without hold']) === 'with hold';
  p.expect('for');
  return { kind: 'declare', name, binary: options.has('binary'), scroll, hold, query: p.query() };
}

export function fetch(p: Parser, kind: 'fetch' | 'move'): CursorStatement {
  const onlyName = isName(p.token) && (p.peek().kind === 'end' || p.at(';', 1));
  const moved: Movement = onlyName ? { direction: 'forward', count: 1 } : movement(p);
  p.acceptAny(['from', 'in']);
  return { kind, ...moved, name: identifier(p) };
}

function movement(p: Parser): Movement {
  if (p.accept('next')) return { direction: 'forward', count: 1 };
  if (p.accept('prior')) return { direction: 'backward', count: 1 };
  if (p.accept('first')) return { direction: 'absolute', count: 1 };
  if (p.accept('last')) return { direction: 'absolute', count: -1 };
  const direction = p.acceptAny(['absolute', 'relative', 'forward', 'backward']) ?? 'forward';
  if (direction === 'absolute' || direction === 'relative' || atNumber(p)) return { direction, count: integer(p) };
  return { direction, count: p.accept('all') ? Infinity : 1 };
}
