import { codecOf } from '../../../core/types/codecs.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import type { Comparison, ExprOf } from '../../plan/expr.ts';
import { comparedAs, valueKeyOf } from './value-keys.ts';

const PASSES: Record<Comparison, (order: number) => boolean> = {
  '=': (order) => order === 0,
  notDistinct: (order) => order === 0,
  '<>': (order) => order !== 0,
  distinct: (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

type Quantifier = (value: Value, array: SqlArray | null) => boolean | null;

/** The kernel of `ANY` and `ALL`. An array that is met twice running is hashed, where the operator allows. */
export function quantifierOf({ operator, quantifier, input }: ExprOf<'quantified'>): Quantifier {
  const type = comparedAs(input.type);
  const codec = codecOf(type);
  const keyOf = valueKeyOf(type);
  const passes = PASSES[operator];
  /** The outcome of one comparison that settles the whole. */
  const decisive = quantifier === 'any';
  const isMembership = operator === (decisive ? '=' : '<>');
  let last: SqlArray | null = null;
  let members: Set<unknown> | null = null;

  return (value, array) => {
    if (array === null) return null;
    if (array.elements.length === 0) return !decisive;
    if (value === null) return null;
    if (array === last && isMembership) {
      members ??= new Set(array.elements.map((element) => (element === null ? null : keyOf(element))));
      if (members.has(keyOf(value))) return decisive;
      return members.has(null) ? null : !decisive;
    }
    last = array;
    members = null;
    let outcome: boolean | null = !decisive;
    for (const element of array.elements) {
      if (element === null) outcome = null;
      else if (passes(codec.compare(value, element)) === decisive) return decisive;
    }
    return outcome;
  };
}
