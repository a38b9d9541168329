import { unreachable } from '../../core/errors.ts';
import { castVolatility } from '../../core/types/casts.ts';
import { typeKey } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import { overloadById } from '../functions/registry.ts';
import type { ColumnId, Expr, Subquery } from './expr.ts';

// Nothing here enters the plan of a subquery: walk-plan.ts has the walks that do.

const NONE: readonly Expr[] = [];

/** The operands, in the order in which they are evaluated. */
export function childExprs(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'column':
    case 'constant':
    case 'parameter':
    case 'operand':
    case 'argument':
      return NONE;
    case 'lambda':
      return [expr.body];
    case 'let':
      return [expr.value, expr.body];
    case 'call':
      return expr.args;
    case 'cast':
    case 'not':
    case 'isNull':
      return [expr.input];
    case 'compare':
      return [expr.left, expr.right];
    case 'and':
    case 'or':
    case 'coalesce':
      return expr.terms;
    case 'case':
      return [...expr.branches.flatMap((branch) => [branch.when, branch.result]), expr.otherwise];
    case 'quantified':
      return [expr.input, expr.array];
    case 'subquery':
      return expr.mode === 'any' ? [expr.test] : NONE;
    default:
      return unreachable(expr);
  }
}

/** Like `items.map`, but returns `items` itself when nothing changed. */
export function mapList<Item>(items: readonly Item[], map: (item: Item) => Item): readonly Item[] {
  let changed: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const mapped = map(items[index]);
    if (mapped === items[index]) continue;
    changed ??= items.slice();
    changed[index] = mapped;
  }
  return changed ?? items;
}

/** Like `{ ...node, ...fields }`, but returns `node` itself when nothing changed. */
export function withFields<Node extends object>(node: Node, fields: Partial<Node>): Node {
  for (const name in fields) {
    if (fields[name] !== node[name]) return { ...node, ...fields };
  }
  return node;
}

/** Replaces the operands, one level deep. Returns `expr` itself when nothing changed. */
export function mapExpr(expr: Expr, map: (child: Expr) => Expr): Expr {
  switch (expr.kind) {
    case 'column':
    case 'constant':
    case 'parameter':
    case 'operand':
    case 'argument':
      return expr;
    case 'lambda':
      return withFields(expr, { body: map(expr.body) });
    case 'let':
      return withFields(expr, { value: map(expr.value), body: map(expr.body) });
    case 'call':
      return withFields(expr, { args: mapList(expr.args, map) });
    case 'cast':
    case 'not':
    case 'isNull':
      return withFields(expr, { input: map(expr.input) });
    case 'compare':
      return withFields(expr, { left: map(expr.left), right: map(expr.right) });
    case 'and':
    case 'or':
    case 'coalesce':
      return withFields(expr, { terms: mapList(expr.terms, map) });
    case 'case':
      return withFields(expr, {
        branches: mapList(expr.branches, (it) => withFields(it, { when: map(it.when), result: map(it.result) })),
        otherwise: map(expr.otherwise),
      });
    case 'quantified':
      return withFields(expr, { input: map(expr.input), array: map(expr.array) });
    case 'subquery':
      return expr.mode === 'any' ? withFields(expr, { test: map(expr.test) }) : expr;
    default:
      return unreachable(expr);
  }
}

/** Whether `expr`, or anything within it, passes `test`. */
export function someExpr(expr: Expr, test: (part: Expr) => boolean): boolean {
  if (test(expr)) return true;
  for (const child of childExprs(expr)) {
    if (someExpr(child, test)) return true;
  }
  return false;
}

/** Adds the columns that `expr` names to `found`. */
export function columnsIn(expr: Expr, found = new Set<ColumnId>()): Set<ColumnId> {
  if (expr.kind === 'column') return found.add(expr.id);
  for (const child of childExprs(expr)) columnsIn(child, found);
  return found;
}

export function substitute(expr: Expr, replacements: ReadonlyMap<ColumnId, Expr>): Expr {
  const replace = (part: Expr): Expr =>
    part.kind === 'column' ? (replacements.get(part.id) ?? part) : mapExpr(part, replace);
  return replace(expr);
}

/** The body of a `let`, with `value` in place of each of its operands. */
export function inlineOperand(body: Expr, value: Expr): Expr {
  if (body.kind === 'operand') return value;
  if (body.kind === 'let') return withFields(body, { value: inlineOperand(body.value, value) });
  return mapExpr(body, (child) => inlineOperand(child, value));
}

export type Volatility = 'immutable' | 'stable' | 'volatile';

/**
 * A parameter is stable. A subquery counts as volatile, since its plan is not examined, and so does an operand whose
 * `let`, or an argument whose lambda, is outside `expr`.
 */
export function volatilityOf(expr: Expr): Volatility {
  return volatilityWithin(expr, false, Infinity);
}

/** The arguments from `firstSlot` on are those of lambdas that have been entered. */
function volatilityWithin(expr: Expr, inLet: boolean, firstSlot: number): Volatility {
  const isBound = expr.kind === 'argument' ? expr.slot >= firstSlot : inLet && expr.kind === 'operand';
  const innerSlot = expr.kind === 'lambda' ? Math.min(firstSlot, expr.args[0].slot) : firstSlot;
  let volatility = isBound ? 'immutable' : ownVolatility(expr);
  for (const child of childExprs(expr)) {
    if (volatility === 'volatile') break;
    const inner = volatilityWithin(child, inLet || (expr.kind === 'let' && child === expr.body), innerSlot);
    if (inner !== 'immutable') volatility = inner;
  }
  return volatility;
}

/** The volatility of the top of `expr`, whatever its operands are. */
export function ownVolatility(expr: Expr): Volatility {
  switch (expr.kind) {
    case 'parameter':
      return 'stable';
    case 'subquery':
    case 'operand':
    case 'argument':
      return 'volatile';
    case 'cast':
      return castVolatility(expr.input.type, expr.type);
    case 'call': {
      const overload = overloadById(expr.overload);
      return overload.kind === 'scalar' ? overload.volatility : 'volatile';
    }
    default:
      return 'immutable';
  }
}

/** Text that is equal for expressions that are written alike. A subquery is equal only to itself. */
export function exprKey(expr: Expr): string {
  if (expr.kind === 'column') return `#${expr.id}`;
  return `${expr.kind}:${ownKey(expr)}(${childExprs(expr).map(exprKey).join()})`;
}

function ownKey(expr: Expr): string {
  switch (expr.kind) {
    case 'constant':
      return `${typeKey(expr.type)}=${valueKey(expr.value)}`;
    case 'parameter':
      return `${expr.index}`;
    case 'call':
      return `${expr.overload}:${typeKey(expr.type)}`;
    case 'cast':
      return `${typeKey(expr.type)}:${expr.explicit}`;
    case 'argument':
      return `${expr.slot}`;
    case 'lambda':
      return `${expr.args[0].slot}`;
    case 'compare':
      return expr.operator;
    case 'quantified':
      return `${expr.operator}${expr.quantifier}`;
    case 'subquery':
      return `${expr.mode}${subqueryNumber(expr)}`;
    default:
      return '';
  }
}

function valueKey(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || typeof value !== 'object') return Object.is(value, -0) ? '-0' : String(value);
  return `[${Object.values(value).map(valueKey).join()}]`;
}

const subqueryNumbers = new WeakMap<Subquery['plan'], number>();
let subqueriesNumbered = 0;

function subqueryNumber({ plan }: Subquery): number {
  const number = subqueryNumbers.get(plan) ?? subqueriesNumbered++;
  subqueryNumbers.set(plan, number);
  return number;
}

export function isVolatile(expr: Expr): boolean {
  return volatilityOf(expr) === 'volatile';
}
