import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { FrameBound, SortKey, WindowFrame, WindowSpecification } from '../ast.ts';
import { identifier, isName } from './names.ts';
import { expression, type Parser } from './parser.ts';

const FRAME_UNITS = ['rows', 'range', 'groups'] as const;
const EXCLUSIONS = { 'current row': 'current-row', group: 'group', ties: 'ties', 'no others': null } as const;

export function orderBy(p: Parser): SortKey[] {
  return p.opens('order by') ? p.list(() => ({ expression: p.expression(), ...sortOrder(p) })) : [];
}

export function sortOrder(p: Parser): Omit<SortKey, 'expression'> {
  const direction = p.acceptAny(['asc', 'desc', 'using <', 'using >']);
  if (direction === null && p.at('using'))
    throw p.unsupported('ORDER BY ... USING with this operator', 'Use ASC or DESC.');
  const nulls = p.accept('nulls first') ? 'first' : p.accept('nulls last') ? 'last' : null;
  return { descending: direction === 'desc' || direction === 'using >', nulls };
}

export function windowSpecification(p: Parser): WindowSpecification {
  const { position } = p;
  return p.parenthesized(() => {
    const startsClause = p.at('partition') || FRAME_UNITS.some((unit) => p.at(unit));
    const base = isName(p.token) && !startsClause ? identifier(p) : null;
    const partitionBy = p.opens('partition by') ? p.list(expression) : [];
    return { kind: 'specification', base, partitionBy, orderBy: orderBy(p), frame: frame(p), position };
  });
}

function frame(p: Parser): WindowFrame | null {
  const { position } = p;
  const unit = p.acceptAny(FRAME_UNITS);
  if (unit === null) return null;
  const between = p.accept('between');
  const startPosition = p.position;
  const start = frameBound(p);
  if (between) p.expect('and');
  const endPosition = between ? p.position : startPosition;
  const end: FrameBound = between ? frameBound(p) : { kind: 'current-row' };
  if (start.kind === 'unbounded-following')
    throw frameError('frame start cannot be UNBOUNDED FOLLOWING', startPosition);
  const problem = frameEndProblem(start, end, between);
  if (problem !== null) throw frameError(problem, endPosition);
  const exclude = p.accept('exclude') ? EXCLUSIONS[p.expectAny(['current row', 'group', 'ties', 'no others'])] : null;
  return { unit, start, end, exclude, position };
}

function frameBound(p: Parser): FrameBound {
  if (p.accept('unbounded preceding')) return { kind: 'unbounded-preceding' };
  if (p.accept('unbounded following')) return { kind: 'unbounded-following' };
  if (p.accept('current row')) return { kind: 'current-row' };
  const offset = p.expression();
  return { kind: p.expectAny(['preceding', 'following']), offset };
}

function frameEndProblem(start: FrameBound, end: FrameBound, between: boolean): string | null {
  if (end.kind === 'unbounded-preceding') return 'frame end cannot be UNBOUNDED PRECEDING';
  if (start.kind === 'current-row' && end.kind === 'preceding') {
    return 'frame starting from current row cannot have preceding rows';
  }
  if (start.kind !== 'following' || (end.kind !== 'preceding' && end.kind !== 'current-row')) return null;
  return `frame starting from following row cannot ${between ? 'have preceding rows' : 'end with current row'}`;
}

function frameError(message: string, position: number): SqlError {
  return new SqlError(SqlState.WindowingError, message, { position });
}
