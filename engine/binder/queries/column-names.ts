import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';

/** The name of a result column that has no alias. */
export function columnName(node: Ast.Expression, bound: Expr): string {
  // Only the bound form knows the name behind `(SELECT * ...)`.
  if (node.kind === 'subquery' && bound.kind === 'subquery' && bound.mode === 'scalar') return bound.result.name;
  return ownName(node) ?? fallbackName(node) ?? '?column?';
}

/** A name that survives a cast. */
function ownName(node: Ast.Expression): string | undefined {
  switch (node.kind) {
    case 'column':
      return node.name;
    case 'star':
      return node.qualifiers.at(-1);
    case 'field':
      return node.name ?? undefined;
    case 'call':
      return node.name.name;
    case 'subscript':
    case 'cast':
    case 'collate':
      return ownName(node.operand);
    case 'case':
      return node.otherwise ? ownName(node.otherwise) : undefined;
    case 'subquery':
      return firstColumnName(node.query);
    case 'array-subquery':
      return 'array';
    case 'array':
    case 'coalesce':
    case 'exists':
    case 'greatest':
    case 'grouping':
    case 'least':
    case 'nullif':
    case 'row':
      return node.kind;
    default:
      return undefined;
  }
}

function fallbackName(node: Ast.Expression): string | undefined {
  if (node.kind === 'subscript' || node.kind === 'collate') return fallbackName(node.operand);
  if (node.kind === 'cast') return node.type.name;
  return node.kind === 'case' ? 'case' : undefined;
}

function firstColumnName({ body }: Ast.Query): string {
  if (body.kind === 'set-operation') return firstColumnName(body.left);
  if (body.kind === 'values') return 'column1';
  const [{ alias, expression }] = body.items;
  return alias?.name ?? ownName(expression) ?? fallbackName(expression) ?? '?column?';
}
