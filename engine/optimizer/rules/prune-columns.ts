import type { Column, ColumnId } from '../../plan/expr.ts';
import type { CteId, Join, Plan, Relation, UnionAll, With } from '../../plan/plan.ts';
import { columnsIn, isVolatile, withFields } from '../../plan/walk-expr.ts';
import { columnsPassedOn, exprsOf, mapChildren } from '../../plan/walk-plan.ts';
import { hasEffects, matchesAtMostOnce } from '../analysis/rows.ts';
import { idsOf, outputIds } from '../analysis/terms.ts';
import { bottomUp, type Rule } from '../rule.ts';

/** Drops the columns that nothing reads, and the joins that only add such columns. A volatile call always stays. */
export const pruneColumns: Rule = {
  apply: (plan, { results }) => new Pruner(results).prune(plan),
};

/** Visits every reader of a column before the node that defines it. Ids are unique, so one set serves the whole plan. */
class Pruner {
  readonly #needed: Set<ColumnId>;
  readonly #fieldsRead = new Map<CteId, Set<number>>();

  constructor(results: readonly Column[]) {
    this.#needed = idsOf(results);
  }

  prune(original: Plan): Plan {
    const plan = this.#narrow(original);
    if (plan.kind === 'join' && this.#addsNothing(plan)) return this.prune(plan.left);
    if (plan.kind === 'window' && plan.calls.length === 0) return this.prune(plan.input);
    for (const expr of exprsOf(plan)) columnsIn(expr, this.#needed);
    switch (plan.kind) {
      case 'join': {
        // A lateral right side reads the left.
        const right = this.prune(plan.right);
        return withFields(plan, { left: this.prune(plan.left), right });
      }
      case 'with':
        return this.#pruneWith(plan);
      case 'cteScan':
        for (const { field } of plan.columns) this.#fieldsRead.get(plan.cte)?.add(field);
        return plan;
      default:
        this.#need(columnsPassedOn(plan));
        return mapChildren(plan, (child) => this.prune(child));
    }
  }

  #need(columns: readonly Column[]): void {
    for (const column of columns) this.#needed.add(column.id);
  }

  #narrow(plan: Plan): Plan {
    const isNeeded = ({ column }: { readonly column: Column }) => this.#needed.has(column.id);
    switch (plan.kind) {
      case 'scan':
        return withFields(plan, { columns: keep(plan.columns, isNeeded) });
      case 'systemScan':
      case 'cteScan':
        return withFields(plan, { columns: keep(plan.columns, isNeeded) });
      case 'project':
        return withFields(plan, { outputs: keep(plan.outputs, (it) => isNeeded(it) || isVolatile(it.expr)) });
      case 'aggregate':
        return withFields(plan, { calls: keep(plan.calls, (it) => isNeeded(it) || it.args.some(isVolatile)) });
      case 'window':
        return withFields(plan, { calls: keep(plan.calls, (it) => isNeeded(it) || it.args.some(isVolatile)) });
      case 'unionAll':
        return this.#narrowUnion(plan);
      default:
        return plan;
    }
  }

  #narrowUnion(plan: UnionAll): Plan {
    const isNeeded = (_: Column, index: number) => this.#needed.has(plan.columns[index].id);
    if (plan.columns.every(isNeeded)) return plan;
    const inputs = plan.inputs.map((input) => ({ plan: input.plan, columns: input.columns.filter(isNeeded) }));
    return { ...plan, columns: plan.columns.filter(isNeeded), inputs };
  }

  /** Whether the join emits each left row once, with nothing that is read. */
  #addsNothing(join: Join): boolean {
    if (join.mark) return !this.#needed.has(join.mark.column.id) && !hasEffects(join.right);
    if (join.type !== 'left' && join.type !== 'single') return false;
    for (const id of outputIds(join.right)) if (this.#needed.has(id)) return false;
    return matchesAtMostOnce(join) && !hasEffects(join.right);
  }

  #pruneWith(plan: With): Plan {
    const read = new Set<number>();
    this.#fieldsRead.set(plan.cte, read);
    const body = this.prune(plan.body);
    const columns = plan.definition.columns.filter((_, field) => read.has(field));
    this.#need(columns);
    const definition: Relation = { plan: this.prune(plan.definition.plan), columns };
    if (columns.length === plan.definition.columns.length) return { ...plan, definition, body };
    const fields = [...read].sort((a, b) => a - b);
    const renumber = (node: Plan): Plan =>
      node.kind === 'cteScan' && node.cte === plan.cte
        ? { ...node, columns: node.columns.map(({ column, field }) => ({ column, field: fields.indexOf(field) })) }
        : node;
    return { ...plan, definition, body: bottomUp(body, renumber) };
  }
}

function keep<Item>(items: readonly Item[], test: (item: Item) => boolean): readonly Item[] {
  return items.every(test) ? items : items.filter(test);
}
