import type { SqlType } from '../../../core/types/sql-type.ts';
import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';

/** An expression that has yet to meet its context, so its type may still be `unknown`. */
export interface Operand {
  readonly expr: Expr;
  /** Where its text begins. */
  readonly position: number;
  /** Present on a parameter with no type: records the one that it is given. */
  readonly infer?: (type: SqlType) => void;
}

export function isUnknown(operand: Operand): boolean {
  return operand.expr.type.kind === 'unknown';
}

export function typesOf(operands: readonly Operand[]): SqlType[] {
  return operands.map((operand) => operand.expr.type);
}

/** An error about a whole expression points at its first token, which for `a + b` is not the node's own. */
export function startOf(node: Ast.Expression): number {
  let start = node.position;
  for (let part = leadingPart(node); part; part = leadingPart(part)) start = Math.min(start, part.position);
  return start;
}

function leadingPart(node: Ast.Expression): Ast.Expression | null {
  if ('left' in node) return node.left;
  if ('operand' in node) return node.operand;
  return 'operands' in node ? node.operands[0] : null;
}
