import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { and, or } from '../../plan/build.ts';
import type { Comparison, Expr } from '../../plan/expr.ts';
import { compareIn } from '../dialect/conversions.ts';
import { nameOf, refused, wrongObject } from '../errors.ts';
import type { RangeColumn } from '../range.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { type Operand, startOf } from '../typing/operand.ts';
import { expandStar } from './columns.ts';
import { fieldNamed, fieldsOf, recordOf } from './records.ts';

/** The columns of `t.*` or `(record).*`, in a list that spreads them. Null for any other expression. */
export function spread(node: Ast.Expression, scope: Scope): RangeColumn[] | null {
  if (node.kind === 'star') return expandStar(node, scope);
  if (node.kind !== 'field' || node.name !== null) return null;
  const { expr } = scope.bind(node.operand);
  if (expr.type.kind !== 'record' && expr.type.kind !== 'struct')
    throw wrongObject(`type ${nameOf(expr.type)} is not composite`);
  return fieldsOf(expr).map((field) => ({ ...field, origin: null }));
}

export function bindSpreading(nodes: readonly Ast.Expression[], scope: Scope): Operand[] {
  const operands: Operand[] = [];
  for (const node of nodes) {
    const columns = spread(node, scope);
    if (columns === null) operands.push(scope.bind(node));
    else for (const { expr } of columns) operands.push({ expr, position: node.position });
  }
  return operands;
}

export function bindRow(node: Ast.ExpressionOf<'row'>, scope: Scope): Expr {
  return recordOf(
    bindSpreading(node.fields, scope).map((field, index) => ({ name: `f${index + 1}`, expr: settle(field) })),
  );
}

export function bindField(node: Ast.ExpressionOf<'field'>, scope: Scope): Expr {
  const { name } = node;
  const position = startOf(node);
  if (name === null) throw refused('row expansion via "*" is not supported here', position);
  return fieldNamed(scope.bind(node.operand).expr, name, position).expr;
}

/** Binds a row's fields afresh at each call, since a plan may not hold one subquery twice. */
export type RowOperands = () => readonly Operand[];

/** Rows that are written out compare field by field, so a NULL field makes the result unknown only if it matters. */
export function compareRows(
  operator: Comparison,
  left: RowOperands,
  right: RowOperands,
  position: number,
  scope: Scope,
): Expr {
  const pairwise = (comparison: Comparison) => {
    const [a, b] = [left(), right()];
    if (a.length !== b.length) throw syntaxError('unequal number of entries in row expressions', position);
    if (a.length === 0) throw refused('cannot compare rows of zero length', position);
    return a.map((field, index) => compareIn(scope.dialect, comparison, field, b[index], position));
  };
  if (operator === '=' || operator === 'notDistinct') return and(pairwise(operator));
  if (operator === '<>' || operator === 'distinct') return or(pairwise(operator));
  const [decisive, equal] = [pairwise(operator.startsWith('<') ? '<' : '>'), pairwise('=')];
  let result = pairwise(operator)[equal.length - 1];
  for (let index = equal.length - 2; index >= 0; index--) result = or([decisive[index], and([equal[index], result])]);
  return result;
}
