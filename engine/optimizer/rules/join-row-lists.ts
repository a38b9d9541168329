import { INT8, type SqlType, sameType } from '../../../core/types/sql-type.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import { aggregate, and, type ColumnFactory, cast, compare, conjuncts, filter, join } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { exprKey } from '../../plan/walk-expr.ts';
import { canFail } from '../analysis/failure.ts';
import { isOrdered } from '../analysis/rows.ts';
import { asColumn, isFixed } from '../analysis/terms.ts';
import { bottomUp, type Rule } from '../rule.ts';

/**
 * `(a, b) IN ((1, 2), (3, 4), ...)` is bound as an OR, which tries each row of the list in turn. A long one becomes a
 * join with the distinct rows of the list.
 */
export const joinRowLists: Rule = {
  needs: 'filter',
  addsFeatures: true,
  apply: (plan, { columns }) =>
    bottomUp(plan, (node) => {
      if (node.kind !== 'filter') return node;
      const terms = conjuncts(node.predicate);
      for (const term of terms) {
        const list = rowListOf(term);
        // The terms that follow may rely on it as their guard.
        if (!list || isOrdered(node) || terms.slice(terms.indexOf(term)).some(canFail)) continue;
        return joinList(filter(node.input, and(terms.filter((other) => other !== term))), list, columns);
      }
      return node;
    }),
};

const SHORTEST_LIST = 16;

interface RowList {
  readonly subjects: readonly Expr[];
  readonly rows: readonly (readonly Expr[])[];
}

/** Null unless every branch equates the same columns with fixed values. */
function rowListOf(term: Expr): RowList | null {
  if (term.kind !== 'or' || term.terms.length < SHORTEST_LIST) return null;
  const subjects = conjuncts(term.terms[0]).flatMap((it) =>
    it.kind === 'compare' && asColumn(it.left) ? it.left : [],
  );
  const keys = subjects.map(exprKey);
  const rows: Expr[][] = [];
  for (const branch of term.terms) {
    const parts = conjuncts(branch);
    const row = parts.flatMap((it, index) =>
      it.kind === 'compare' && it.operator === '=' && exprKey(it.left) === keys[index] && isFixed(it.right)
        ? it.right
        : [],
    );
    if (row.length !== parts.length || row.length !== subjects.length) return null;
    rows.push(row);
  }
  return { subjects, rows };
}

function joinList(input: Plan, { subjects, rows }: RowList, columns: ColumnFactory): Plan {
  const fields = subjects.map((_, index) => columns.create('listed', sharedType(rows.map((row) => row[index].type))));
  const typed = (value: Expr, index: number) =>
    sameType(value.type, fields[index].type) ? value : cast(value, fields[index].type);
  const groups = fields.map((field) => columns.bind('listed', field));
  const distinct = aggregate({ kind: 'values', columns: fields, rows: rows.map((row) => row.map(typed)) }, groups);
  return join(
    'inner',
    input,
    distinct,
    and(subjects.map((subject, index) => compare('=', subject, groups[index].column))),
  );
}

/** Values compared with one column differ only in their modifiers, or else are integers. */
function sharedType([first, ...others]: readonly SqlType[]): SqlType {
  if (others.every((type) => sameType(type, first))) return first;
  return others.every((type) => type.kind === first.kind) ? withoutModifiers(first) : INT8;
}
