import type { SqlType, TypeKind } from '../../../core/types/sql-type.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import { overloadById } from '../../functions/registry.ts';
import { cast, compare, conjuncts, constant, ifElse } from '../../plan/build.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import type { ScanBound } from '../../plan/plan.ts';
import { exprKey, isVolatile } from '../../plan/walk-expr.ts';
import { asColumn, type ColumnSet, MIRRORED, readsAny } from './terms.ts';

/** What one term of a filter tells the scan beneath it: `subject operator value`. */
export interface Bound {
  /** A scanned column, or an expression that an index might hold. */
  readonly subject: Expr;
  readonly operator: ScanBound<Expr>['operator'];
  /** Known when the scan starts. */
  readonly value: Expr;
  readonly term: Expr;
}

/** `subject = ANY (array)`. */
export interface ListBound {
  readonly subject: Expr;
  readonly array: Expr;
  readonly term: Expr;
}

export function boundsIn(terms: readonly Expr[], scanned: ColumnSet): Bound[] {
  const bounds: Bound[] = [];
  for (const term of terms) {
    if (term.kind === 'call') bounds.push(...prefixBounds(term, scanned));
    if (term.kind === 'or') bounds.push(...sharedBounds(term, scanned));
    if (term.kind !== 'compare') continue;
    const mirrored = readsAny(term.right, scanned);
    const [side, value] = mirrored ? [term.right, term.left] : [term.left, term.right];
    const operator = mirrored ? MIRRORED[term.operator] : term.operator;
    if (operator === '<>' || operator === 'distinct' || operator === 'notDistinct') continue;
    if (!isKnownBeforeScan(value, scanned)) continue;
    const subject = asColumn(side) ?? side;
    bounds.push({ subject, term, ...fitted(withoutModifiers(subject.type), operator, value) });
  }
  return bounds;
}

/** `a > x OR (a = x AND b > y)`, which is also what `(a, b) > (x, y)` becomes, needs `a >= x`. */
function sharedBounds(term: ExprOf<'or'>, scanned: ColumnSet): Bound[] {
  const boundsOf = (branch: Expr) => boundsIn(conjuncts(branch), scanned);
  return boundsOf(term.terms[0]).flatMap(({ subject, operator, value }) => {
    if (operator === '=') return [];
    const agrees = (other: Bound) =>
      (other.operator === '=' || other.operator[0] === operator[0]) &&
      exprKey(other.subject) === exprKey(subject) &&
      exprKey(other.value) === exprKey(value);
    if (!term.terms.slice(1).every((branch) => boundsOf(branch).some(agrees))) return [];
    return { subject, operator: operator[0] === '<' ? '<=' : '>=', value, term };
  });
}

export function listsIn(terms: readonly Expr[], scanned: ColumnSet): ListBound[] {
  const lists: ListBound[] = [];
  for (const term of terms) {
    if (term.kind !== 'quantified' || term.operator !== '=' || term.quantifier !== 'any') continue;
    const { input, array } = term;
    if (array.type.kind !== 'array' || isWider(array.type.element, input.type)) continue;
    if (isKnownBeforeScan(array, scanned)) lists.push({ subject: asColumn(input) ?? input, array, term });
  }
  return lists;
}

function isKnownBeforeScan(value: Expr, scanned: ColumnSet): boolean {
  return !readsAny(value, scanned) && !isVolatile(value);
}

/** What every match of a LIKE starts with, which may be nothing. Null if `term` is no LIKE. */
export function likePrefix(term: Expr): string | null {
  if (term.kind !== 'call') return null;
  const overload = overloadById(term.overload);
  if (overload.kind !== 'scalar' || overload.inline !== 'like') return null;
  const pattern = term.args[1];
  return pattern.kind === 'constant' && typeof pattern.value === 'string' ? pattern.value.split(/[%_\\]/, 1)[0] : '';
}

/** The last code unit before the surrogates, where the next one is no longer the next character. */
const LAST_PLAIN_UNIT = 0xd7ff;

/** Text sorts by code point, so all that starts with `ab` lies from `ab` up to `ac`. */
function prefixBounds(term: ExprOf<'call'>, scanned: ColumnSet): Bound[] {
  const prefix = likePrefix(term);
  const [text] = term.args;
  if (!prefix || text.type.kind !== 'text' || !readsAny(text, scanned)) return [];
  const subject = asColumn(text) ?? text;
  const lower: Bound = { subject, operator: '>=', value: constant(prefix, subject.type), term };
  const last = prefix.charCodeAt(prefix.length - 1);
  if (last >= LAST_PLAIN_UNIT) return [lower];
  const next = prefix.slice(0, -1) + String.fromCharCode(last + 1);
  return [lower, { subject, operator: '<', value: constant(next, subject.type), term }];
}

const INTEGER_BITS: Readonly<Partial<Record<TypeKind, number>>> = { int2: 16, int4: 32, int8: 64 };

function isWider(type: SqlType, than: SqlType): boolean {
  return (INTEGER_BITS[type.kind] ?? 0) > (INTEGER_BITS[than.kind] ?? 64);
}

/** A value too wide for its column is brought into range. The bound then lets more through, which a bound may. */
function fitted(type: SqlType, operator: Bound['operator'], value: Expr): Pick<Bound, 'operator' | 'value'> {
  if (!isWider(value.type, type)) return { operator, value };
  const largest = 2 ** ((INTEGER_BITS[type.kind] ?? 0) - 1) - 1;
  if (value.kind === 'constant' && typeof value.value === 'number' && Math.abs(value.value) <= largest) {
    return { operator, value: constant(value.value, type) };
  }
  const [low, high] = [constant(-largest - 1, type), constant(largest, type)];
  const clamped = ifElse(compare('<', value, low), low, ifElse(compare('>', value, high), high, cast(value, type)));
  return { operator: operator === '<' ? '<=' : operator === '>' ? '>=' : operator, value: clamped };
}
