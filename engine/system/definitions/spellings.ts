import { SqlError } from '../../../core/errors.ts';
import { visitData } from '../../catalog/plain-data.ts';
import type * as Ast from '../../parser/ast.ts';
import { parseExpression } from '../../parser/parse.ts';

/**
 * What binding forgets and PostgreSQL still shows: that a numeric constant was written `0` and not `'0'`, or that a
 * function was called by one of its aliases. Only the spelling is taken from here, never the meaning.
 */
export interface Spellings {
  readonly numbers: readonly string[];
  readonly strings: readonly string[];
  readonly calls: readonly Ast.QualifiedName[];
}

export function spellingsIn(syntax: Ast.Expression | null): Spellings {
  const found = { numbers: [] as string[], strings: [] as string[], calls: [] as Ast.QualifiedName[] };
  visitData(syntax, (part) => {
    const node = part as Ast.Expression;
    if (node.kind === 'number') found.numbers.push(node.text);
    if (node.kind === 'cast') found.numbers.push(...dumpedNegative(node));
    if (node.kind === 'string') found.strings.push(node.value);
    if (node.kind === 'call') found.calls.push(node.name);
    return true;
  });
  return found;
}

/** A dump writes -1 as `'-1'::integer`. */
function dumpedNegative({ operand, type }: Ast.ExpressionOf<'cast'>): string[] {
  return type.name === 'int4' && operand.kind === 'string' && /^-\d+$/.test(operand.value) ? [operand.value] : [];
}

/** Text of the other dialect may not parse, and then tells nothing. */
export function spellingsOf(text: string): Spellings {
  try {
    return spellingsIn(parseExpression(text));
  } catch (error) {
    if (error instanceof SqlError) return spellingsIn(null);
    throw error;
  }
}
