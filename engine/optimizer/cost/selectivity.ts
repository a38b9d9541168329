import type { ColumnId, Expr, ExprOf } from '../../plan/expr.ts';
import { likePrefix } from '../analysis/bounds.ts';
import { asColumn } from '../analysis/terms.ts';
import { type ColumnEstimate, positionOf } from './column-estimate.ts';

/** Null for a value that is the same for all the rows being tested, or of which nothing is known. */
export type EstimateOf = (expr: Expr) => ColumnEstimate | null;

// Guesses, for when the statistics say nothing.
const EQUAL = 0.02;
const ONE_BOUND = 1 / 3;
const TWO_BOUNDS = 0.005;
const PATTERN = 0.08;
const PREFIX_CHARACTER = 0.4;
const UNKNOWN = 0.5;
const LIST_LENGTH = 10;

/** The share of rows that pass. Terms are taken as independent, except for the two ends of a range. */
export function selectivityOf(predicate: Expr, estimateOf: EstimateOf): number {
  switch (predicate.kind) {
    case 'constant':
      return predicate.value === true ? 1 : 0;
    case 'and':
      return ofConjunction(predicate.terms, estimateOf);
    case 'or':
      return 1 - predicate.terms.reduce((failing, term) => failing * (1 - selectivityOf(term, estimateOf)), 1);
    case 'not':
      return 1 - selectivityOf(predicate.input, estimateOf);
    case 'isNull':
      return Math.max(estimateOf(predicate.input)?.nullShare ?? 0, EQUAL);
    case 'compare':
      return ofComparison(predicate, estimateOf);
    case 'quantified':
      return ofList(predicate, estimateOf);
    case 'call':
      return ofCall(predicate, estimateOf);
    default:
      return UNKNOWN;
  }
}

function ofConjunction(terms: readonly Expr[], estimateOf: EstimateOf): number {
  const ranges = new Map<ColumnId, { above: number; below: number }>();
  let share = 1;
  for (const term of terms) {
    const own = selectivityOf(term, estimateOf);
    const bounded = term.kind === 'compare' && isInequality(term) && !estimateOf(term.right) && asColumn(term.left);
    if (!bounded) {
      share *= own;
      continue;
    }
    const range = ranges.get(bounded.id) ?? { above: 1, below: 1 };
    const end = term.operator.startsWith('>') ? 'above' : 'below';
    ranges.set(bounded.id, { ...range, [end]: Math.min(range[end], own) });
  }
  for (const { above, below } of ranges.values()) {
    const guessed = above === ONE_BOUND && below === ONE_BOUND;
    share *= guessed ? TWO_BOUNDS : Math.max(above + below - 1, 0);
  }
  return share;
}

function isInequality({ operator }: ExprOf<'compare'>): boolean {
  return operator === '<' || operator === '<=' || operator === '>' || operator === '>=';
}

function ofComparison(term: ExprOf<'compare'>, estimateOf: EstimateOf): number {
  const [left, right] = [estimateOf(term.left), estimateOf(term.right)];
  if (isInequality(term)) return left && term.right.kind === 'constant' ? ofBound(term, left, term.right) : ONE_BOUND;
  const present = 1 - ((left ?? right)?.nullShare ?? 0);
  const equal = left || right ? 1 / Math.max(left?.distinct ?? 1, right?.distinct ?? 1) : EQUAL;
  return present * (term.operator === '=' || term.operator === 'notDistinct' ? equal : 1 - equal);
}

/** Takes the distinct values as evenly spread from the least to the greatest. */
function ofBound({ operator }: ExprOf<'compare'>, column: ColumnEstimate, bound: ExprOf<'constant'>): number {
  const { min, max, distinct, nullShare } = column;
  const value = positionOf(bound.value);
  if (!Number.isFinite(max - min) || Number.isNaN(value)) return ONE_BOUND;
  const less = value > max ? 1 : value <= min ? 0 : ((value - min) / (max - min)) * (1 - 1 / distinct);
  const equal = value >= min && value <= max ? 1 / distinct : 0;
  const before = operator === '<' || operator === '>=' ? less : less + equal;
  return (operator.startsWith('<') ? before : 1 - before) * (1 - nullShare);
}

function ofCall(call: ExprOf<'call'>, estimateOf: EstimateOf): number {
  const prefix = likePrefix(call);
  if (prefix === null) return UNKNOWN;
  const oneValue = 1 / (estimateOf(call.args[0])?.distinct ?? Number.POSITIVE_INFINITY);
  return Math.max(oneValue, prefix === '' ? PATTERN : PREFIX_CHARACTER ** prefix.length);
}

function ofList({ operator, quantifier, input, array }: ExprOf<'quantified'>, estimateOf: EstimateOf): number {
  const value = array.kind === 'constant' ? array.value : null;
  const known = typeof value === 'object' && value !== null && 'elements' in value ? value.elements : null;
  const length = known?.length ?? (array.kind === 'call' ? array.args.length : LIST_LENGTH);
  const found = Math.min(1, length / (estimateOf(input)?.distinct ?? 1 / EQUAL));
  if (operator === '=' && quantifier === 'any') return found;
  return operator === '<>' && quantifier === 'all' ? Math.max(1 - found, EQUAL) : UNKNOWN;
}
