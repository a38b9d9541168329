import { overloadName } from '../../functions/registry.ts';
import type { Aggregate, Plan } from '../../plan/plan.ts';
import { indexForMatch } from '../analysis/lookups.ts';
import { bottomUp, type Rule } from '../rule.ts';

/** Takes the counts that `score()` needs from an inverted index, where they would cost a pass over all the text. */
export const countTokensByIndex: Rule = {
  needs: 'aggregate',
  apply: (plan, { useIndexes }) =>
    useIndexes ? bottomUp(plan, (node) => (node.kind === 'aggregate' && byIndex(node)) || node) : plan,
};

function byIndex({ input, groups, calls }: Aggregate): Plan | null {
  if (input.kind !== 'scan' || groups.length > 0 || calls.length !== 1) return null;
  const [{ overload, args, column }] = calls;
  if (overloadName(overload) !== 'token_counts') return null;
  const [subject, query, options] = args;
  const index = indexForMatch(subject, options, input);
  if (index === undefined) return null;
  const access = { index: index.definition, probe: { kind: 'tokenCounts' }, args: [query] } as const;
  return { ...input, columns: [{ column, stored: index.column }], access, estimatedRows: 1 };
}
