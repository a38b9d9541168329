import { unreachable } from '../../../core/errors.ts';
import { BOOL, UNKNOWN } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { and, constant, not, or } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { bindInterval, bindNumber } from '../dialect/literals.ts';
import type { Scope } from '../scope.ts';
import { lookedUp } from '../typing/object-references.ts';
import { bindGrouping } from './aggregates.ts';
import { bindArray, bindSubscript } from './arrays.ts';
import { bindCall } from './calls.ts';
import { bindCast, bindCollate } from './casts.ts';
import { bindColumn, bindWholeRow } from './columns.ts';
import { bindCase, bindCoalesce, bindExtreme, bindNullIf } from './conditionals.ts';
import { bindInList, bindQuantifiedArray } from './lists.ts';
import { bindBetween, bindComparison, bindIs, bindOperator } from './predicates.ts';
import { bindField, bindRow } from './rows.ts';
import { bindArraySubquery, bindExists, bindQuantifiedSubquery, bindScalarSubquery } from './subqueries.ts';

/** Only a bare literal or parameter comes back with the type `unknown`. */
export function bindExpression(node: Ast.Expression, scope: Scope): Expr {
  switch (node.kind) {
    case 'number':
      return bindNumber(node, scope.dialect);
    case 'interval':
      return bindInterval(node, scope);
    case 'string':
      return constant(node.value, UNKNOWN);
    case 'boolean':
      return constant(node.value, BOOL);
    case 'null':
      return constant(null, UNKNOWN);
    case 'parameter':
      return lookedUp(scope.binder.parameters.reference(node.number, node.position));
    case 'column':
      return bindColumn(node, scope).expr;
    case 'star':
      return bindWholeRow(node, scope);
    case 'field':
      return bindField(node, scope);
    case 'subscript':
      return bindSubscript(node, scope);
    case 'operator':
      return bindOperator(node, scope);
    case 'and':
      return and(node.operands.map((operand) => scope.condition(operand, 'AND')));
    case 'or':
      return or(node.operands.map((operand) => scope.condition(operand, 'OR')));
    case 'not':
      return not(scope.condition(node.operand, 'NOT'));
    case 'is':
      return bindIs(node, scope);
    case 'distinct':
      return bindComparison(node.negated ? 'notDistinct' : 'distinct', node.left, node.right, node.position, scope);
    case 'between':
      return bindBetween(node, scope);
    case 'in-list':
      return bindInList(node, scope);
    case 'quantified-array':
      return bindQuantifiedArray(node, scope);
    case 'quantified-subquery':
      return bindQuantifiedSubquery(node, scope);
    case 'subquery':
      return bindScalarSubquery(node, scope);
    case 'exists':
      return bindExists(node, scope);
    case 'array-subquery':
      return bindArraySubquery(node, scope);
    case 'call':
      return bindCall(node, scope);
    case 'cast':
      return bindCast(node, scope);
    case 'collate':
      return bindCollate(node, scope);
    case 'case':
      return bindCase(node, scope);
    case 'coalesce':
      return bindCoalesce(node, scope);
    case 'greatest':
    case 'least':
      return bindExtreme(node, scope);
    case 'grouping':
      return bindGrouping(node, scope);
    case 'nullif':
      return bindNullIf(node, scope);
    case 'array':
      return bindArray(node, scope);
    case 'row':
      return bindRow(node, scope);
    case 'lambda':
      throw syntaxError('a lambda is not allowed in this context', node.position);
    case 'default':
      throw syntaxError('DEFAULT is not allowed in this context', node.position);
    default:
      return unreachable(node);
  }
}
