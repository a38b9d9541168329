/** Lakehouse keywords that are names in PostgreSQL. Each counts as a keyword only where a name could not be meant. */
import { isName } from './names.ts';
import { atSubquery, type Parser } from './parser.ts';

const EXPRESSION_WORDS = new Set(
  `( [ - + ~ ! not null true false case cast array user session_user current_user current_role current_catalog
  current_schema current_date current_time current_timestamp localtime localtimestamp`.split(/\s+/),
);
const RESERVED_FUNCTIONS = new Set(['left', 'right', 'isnull', 'binary']);

export function atExpression(p: Parser, ahead: number): boolean {
  const token = p.peek(ahead);
  if (['number', 'string', 'binary', 'parameter'].includes(token.kind) || EXPRESSION_WORDS.has(token.key)) return true;
  return isName(token) ? !atSemiJoin(p, ahead) : RESERVED_FUNCTIONS.has(token.key) && p.at('(', ahead + 1);
}

export function atSemiJoin(p: Parser, ahead = 0): boolean {
  return p.at('semi join', ahead) || p.at('anti join', ahead);
}

/** `qualify (a, b)` is an alias and its columns, unless an operator follows. */
function atQualify(p: Parser): boolean {
  if (!p.at('qualify') || !atExpression(p, 1)) return false;
  if (!p.at('(', 1)) return true;
  let ahead = 2;
  while (isName(p.peek(ahead)) && p.at(',', ahead + 1)) ahead += 2;
  return !(isName(p.peek(ahead)) && p.at(')', ahead + 1)) || p.peek(ahead + 2).kind === 'operator';
}

function atMinus(p: Parser): boolean {
  return p.at('minus') && (['select', 'all', 'distinct', 'table', 'values'].includes(p.peek().key) || atSubquery(p, 1));
}

/** Whether the word here, which could be an alias with no AS, starts a clause. */
export function atSoftClause(p: Parser): boolean {
  return atQualify(p) || atMinus(p) || atSemiJoin(p);
}
