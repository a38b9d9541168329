import { sameType } from '../../../core/types/sql-type.ts';
import { project } from '../../plan/build.ts';
import type { Column, ColumnId } from '../../plan/expr.ts';
import { columnsReadBy } from '../../plan/modify.ts';
import type { Plan } from '../../plan/plan.ts';
import { childPlans } from '../../plan/walk-plan.ts';
import { idsOf, outputIds } from '../analysis/terms.ts';
import { bottomUp, type Rule } from '../rule.ts';
import { renameColumns } from '../subqueries/copy.ts';

/**
 * Where a projection only gives a column of its input another name, everything reads that column instead. Joins on
 * either side of a subquery's select list then see the same columns. The results keep theirs, and so does the row of a
 * write, whose values the write may replace.
 */
export const removeAliases: Rule = {
  needs: 'join',
  apply: (plan, { results }) => {
    const aliases = findAliases(plan, idsOf(results), new Map());
    return aliases.size === 0 ? plan : bottomUp(renameColumns(plan, aliases), withoutRepeats);
  },
};

function findAliases(plan: Plan, kept: Set<ColumnId>, aliases: Map<ColumnId, Column>): Map<ColumnId, Column> {
  if (plan.kind === 'modify') for (const { id } of columnsReadBy(plan.action)) kept.add(id);
  for (const child of childPlans(plan)) findAliases(child, kept, aliases);
  if (plan.kind !== 'project') return aliases;
  // A copy of an outer column is no alias: an outer join may make the copy NULL.
  const inputs = outputIds(plan.input);
  for (const { column, expr } of plan.outputs) {
    if (expr.kind !== 'column' || expr.id === column.id || !inputs.has(expr.id)) continue;
    if (kept.has(column.id) || kept.has(expr.id) || !sameType(column.type, expr.type)) continue;
    aliases.set(column.id, aliases.get(expr.id) ?? expr);
  }
  return aliases;
}

function withoutRepeats(plan: Plan): Plan {
  if (plan.kind !== 'project') return plan;
  return project(plan.input, [...new Map(plan.outputs.map((output) => [output.column.id, output])).values()]);
}
