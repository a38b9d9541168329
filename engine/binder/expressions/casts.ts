import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import { castBy, castRules } from '../dialect/casts.ts';
import { typedLiteral } from '../dialect/literals.ts';
import { nameOf, typeMismatch } from '../errors.ts';
import { jsonCast } from '../nested/json.ts';
import { findRowType, resolveType } from '../resolve-type.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { isString } from '../typing/kinds.ts';
import { bindArray } from './arrays.ts';

/** Text always sorts by code point, which is what each of these means. */
const COLLATIONS = new Set(['default', 'C', 'POSIX', 'ucs_basic', 'C.utf8']);

export function bindCast(node: Ast.ExpressionOf<'cast'>, scope: Scope): Expr {
  const { operand, position } = node;
  const type = findRowType(node.type, scope.catalog) ?? resolveType(node.type, scope.catalog);
  const dialect = node.form === 'try' ? { ...scope.dialect, tolerantCasts: true } : scope.dialect;
  if (operand.kind === 'array' && type.kind === 'array')
    return bindArray(operand, scope, { type, rules: castRules(dialect) });
  const input = scope.bind(operand);
  const isLiteral = node.form === 'literal';
  const json = jsonCast(input, type, dialect, isLiteral);
  if (json) return json;
  return isLiteral ? typedLiteral(input, type, position, dialect) : castBy(castRules(dialect), input, type, position);
}

export function bindCollate({ operand, collation, position }: Ast.ExpressionOf<'collate'>, scope: Scope): Expr {
  const input = scope.bind(operand);
  const { type } = input.expr;
  if (!isCollatable(type)) throw typeMismatch(`collations are not supported by type ${nameOf(type)}`, position);
  checkCollation(collation, position);
  return input.infer ? settle(input) : input.expr;
}

function isCollatable(type: SqlType): boolean {
  return type.kind === 'array' ? isCollatable(type.element) : type.kind === 'unknown' || isString(type);
}

export function checkCollation({ schema, name }: Ast.QualifiedName, position: number): void {
  if ((schema === null || schema === 'pg_catalog') && COLLATIONS.has(name)) return;
  throw new SqlError(SqlState.UndefinedObject, `collation "${name}" for encoding "UTF8" does not exist`, { position });
}
