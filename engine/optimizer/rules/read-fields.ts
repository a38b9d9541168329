import type { ColumnFactory } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Plan, Scan } from '../../plan/plan.ts';
import { mapExpr } from '../../plan/walk-expr.ts';
import { childPlans, mapChildren, mapExprs, somePlan } from '../../plan/walk-plan.ts';
import { type FieldUse, fieldUse } from '../analysis/fields.ts';
import { bottomUp, type Rule } from '../rule.ts';
import { pruneColumns } from './prune-columns.ts';

/**
 * Has a scan give `s.a.b` as a column, which is stored apart from the other fields. A field of a NULL struct is NULL,
 * so this holds across outer joins. It comes after the rules that take a scan's column for the whole stored one.
 */
export const readFields: Rule = {
  apply(plan, planner) {
    if (!somePlan(plan, scansStruct)) return plan;
    const rewritten = bottomUp(plan, (node) => withFieldsScanned(node, planner.columns));
    return rewritten === plan ? plan : pruneColumns.apply(rewritten, planner);
  },
};

/** The nodes whose output has every column that their inputs give them, and that an expression above may name. */
const TRANSPARENT = new Set<Plan['kind']>(['filter', 'join', 'generate', 'sort', 'limit']);

function scansStruct(node: Plan): boolean {
  return node.kind === 'scan' && node.columns.some(({ column }) => column.type.kind === 'struct');
}

function withFieldsScanned(node: Plan, columns: ColumnFactory): Plan {
  if (!TRANSPARENT.has(node.kind) && node.kind !== 'project' && node.kind !== 'aggregate') return node;
  const uses = new Map<string, FieldUse & { readonly column: Column }>();
  const replace = (expr: Expr): Expr => {
    const use = expr.kind === 'call' ? fieldUse(expr) : null;
    const scan = use && scanOf(use.struct, node);
    if (!use || !scan) return mapExpr(expr, replace);
    const { stored } = scan.columns.find(({ column }) => column.id === use.struct.id) ?? {};
    const scanned = scan.columns.find((it) => it.stored === stored && String(it.path) === String(use.path));
    const key = `${use.struct.id} ${use.path}`;
    const column = scanned?.column ?? uses.get(key)?.column ?? columns.create(use.name, expr.type);
    if (!scanned) uses.set(key, { ...use, column });
    return column;
  };
  const rewritten = mapExprs(node, replace);
  const extend = (input: Plan): Plan => {
    if (input.kind !== 'scan') return TRANSPARENT.has(input.kind) ? mapChildren(input, extend) : input;
    const added = [...uses.values()].flatMap(({ struct, path, column }) =>
      input.columns.filter((it) => it.column.id === struct.id).map(({ stored }) => ({ column, stored, path })),
    );
    return added.length === 0 ? input : { ...input, columns: [...input.columns, ...added] };
  };
  return uses.size === 0 ? rewritten : mapChildren(rewritten, extend);
}

/** The scan below `node` that gives all of a stored column as `struct`, with only transparent nodes in between. */
function scanOf(struct: Column, node: Plan): Scan | undefined {
  for (const input of childPlans(node)) {
    if (input.kind === 'scan' && input.columns.some((it) => it.column.id === struct.id && !it.path)) return input;
    const found = TRANSPARENT.has(input.kind) ? scanOf(struct, input) : undefined;
    if (found) return found;
  }
  return undefined;
}
