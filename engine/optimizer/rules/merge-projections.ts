import { project } from '../../plan/build.ts';
import type { ColumnId, Expr } from '../../plan/expr.ts';
import type { Plan, Project } from '../../plan/plan.ts';
import { isVolatile, someExpr, substitute } from '../../plan/walk-expr.ts';
import { definitionsOf, isPassThrough } from '../analysis/terms.ts';
import { bottomUp, type Rule } from '../rule.ts';

/**
 * Removes projections that compute nothing, which would hide one node from another, and makes one of two where no
 * expression would then be computed twice.
 */
export const mergeProjections: Rule = {
  apply: (plan) => bottomUp(plan, (node) => (node.kind === 'project' ? merged(node) : node)),
};

export function merged(node: Project): Plan {
  const { input, outputs } = node;
  if (outputs.every(isPassThrough)) return input;
  if (input.kind !== 'project' || input.outputs.some(({ expr }) => isVolatile(expr))) return node;
  const definitions = definitionsOf(input.outputs);
  if (repeatsWork(node, definitions)) return node;
  return project(
    input.input,
    outputs.map(({ column, expr }) => ({ column, expr: substitute(expr, definitions) })),
  );
}

function repeatsWork({ outputs }: Project, definitions: ReadonlyMap<ColumnId, Expr>): boolean {
  const read = new Set<ColumnId>();
  const isReadAgain = (part: Expr) => {
    if (part.kind !== 'column') return false;
    const kind = definitions.get(part.id)?.kind ?? 'column';
    return kind !== 'column' && kind !== 'constant' && read.size === read.add(part.id).size;
  };
  return outputs.some(({ expr }) => someExpr(expr, isReadAgain));
}
