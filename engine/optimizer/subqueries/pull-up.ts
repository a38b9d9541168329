import { INT8 } from '../../../core/types/sql-type.ts';
import { overloadById } from '../../functions/registry.ts';
import {
  and,
  compare,
  conjuncts,
  constant,
  FALSE,
  filter,
  ifElse,
  join,
  passThrough,
  project,
} from '../../plan/build.ts';
import type { Column, ColumnId, Expr } from '../../plan/expr.ts';
import type { Aggregate, Binding, Join, Limit, Plan, Project, UnionAll, Window } from '../../plan/plan.ts';
import { exprKey, substitute } from '../../plan/walk-expr.ts';
import { exprsOf, freeColumns, mapExprs, outputColumns } from '../../plan/walk-plan.ts';
import { canFail, dividesOrConverts } from '../analysis/failure.ts';
import { isOrdered, streamsLeft } from '../analysis/rows.ts';
import { type ColumnSet, equalityBetween, idsOf, outputIds, partition, readsAny } from '../analysis/terms.ts';
import type { Planner } from '../rule.ts';
import { renameColumns } from './copy.ts';
import { type Domain, type Outer, outerDomain } from './key-sources.ts';
import { rowNumbers } from './numbered.ts';

/** For each outer row, a correlated plan's rows are those of `plan` that pass `terms`. Only `terms` read that row. */
export interface Pulled {
  readonly plan: Plan;
  readonly terms: readonly Expr[];
}

/** Its rows hold the outer values that they belong to, in `inner`. */
interface Bound extends Pulled {
  readonly inner: ReadonlyMap<ColumnId, Column>;
}

/** Each of its terms equates one of `keys` with an outer value, or reads outer values alone. */
interface Keyed extends Pulled {
  readonly keys: readonly Expr[];
}

/**
 * Moves a plan's references to the outer row up to its top, where they can become a join's condition. Equalities pass
 * an aggregate, a window or a limit by becoming its groups. Where nothing so simple will do, the plan is joined to the
 * domain, the distinct outer values, and reads those instead (Neumann and Kemper, "Unnesting Arbitrary Queries").
 *
 * A method gives null when it cannot be done. The join then stays lateral.
 */
export class PullUp {
  readonly #outer: Outer;
  readonly #outerIds: ColumnSet;
  readonly #planner: Planner;

  constructor(outer: Outer, planner: Planner) {
    this.#outer = outer;
    this.#outerIds = idsOf(outer.columns);
    this.#planner = planner;
  }

  pull(plan: Plan): Pulled | null {
    if (!this.#isCorrelated(plan)) return { plan, terms: [] };
    switch (plan.kind) {
      case 'filter': {
        const input = this.pull(plan.input);
        if (!input) return null;
        const terms = this.#guarded(conjuncts(plan.predicate));
        const [moved, kept] = partition(terms, (term) => this.#readsOuter(term));
        return { plan: filter(input.plan, and(kept)), terms: [...input.terms, ...moved] };
      }
      case 'project':
      case 'sort':
      case 'generate':
        return this.#throughRowwise(plan);
      case 'aggregate':
        return plan.groups.length > 0 ? this.throughGroups(plan) : this.#throughTotal(plan);
      case 'window':
        return this.#throughWindow(plan);
      case 'limit':
        return this.#throughLimit(plan);
      case 'join':
        return this.#throughJoin(plan);
      case 'unionAll':
        return this.#throughUnion(plan);
      default:
        return null;
    }
  }

  /** An aggregate with no groups gets some, and so loses its row for no input: `emptyResults` restores that. */
  throughGroups(node: Aggregate): Pulled | null {
    const over = this.#keyedInput(node);
    if (!over) return null;
    const { keys, terms } = over.input;
    const groups = keys.map((key) => this.#planner.columns.bind(key.kind === 'column' ? key.name : 'key', key));
    const grouped = new Map(groups.map((group) => [group.expr, group.column]));
    const regroup = (term: Expr): Expr =>
      term.kind === 'compare' ? { ...term, left: grouped.get(term.left) ?? term.left } : term;
    return { plan: { ...over.node, groups: [...over.node.groups, ...groups] }, terms: terms.map(regroup) };
  }

  /**
   * Renames the results of an aggregate with no groups, for use on the right of a left join. Above that join,
   * `restored` defines the original columns, with what each aggregate gives for no rows.
   */
  emptyResults(node: Aggregate): { renamed: Aggregate; restored: Binding[] } {
    const { columns, settings } = this.#planner;
    const restored: Binding[] = [];
    const calls = node.calls.map((call) => {
      const overload = overloadById(call.overload);
      const { name, type } = call.column;
      const site = { argTypes: call.args.map((arg) => arg.type), resultType: type, settings, connection: null };
      const empty = overload.kind === 'aggregate' ? overload.prepare(site)().result() : null;
      if (empty === null) return call;
      const column = columns.create(name, type);
      restored.push({ column: call.column, expr: { kind: 'coalesce', type, terms: [column, constant(empty, type)] } });
      return { ...call, column };
    });
    return { renamed: { ...node, calls }, restored };
  }

  /** A division or a cast that follows the correlation must not see the rows that no outer row asks for. */
  #guarded(terms: readonly Expr[]): Expr[] {
    return terms.map((term, index) => {
      if (this.#readsOuter(term) || !dividesOrConverts(term)) return term;
      const guards = terms.slice(0, index).filter((earlier) => this.#readsOuter(earlier));
      return guards.length === 0 ? term : ifElse(and(guards), term, FALSE);
    });
  }

  #throughTotal(node: Aggregate): Pulled | null {
    const { renamed, restored } = this.emptyResults(node);
    const grouped = this.throughGroups(renamed);
    const domain = grouped && outerDomain(this.#outer, this.#planner);
    if (!grouped || !domain) return null;
    const { plan, terms } = this.#joinDomain(domain, grouped, 'left');
    return { plan: project(plan, [...outputColumns(plan).map(passThrough), ...restored]), terms };
  }

  #throughRowwise(original: Plan & { readonly input: Plan }): Pulled | null {
    const over = this.#pulledInput(original);
    if (!over) return null;
    const { node, input } = over;
    return { plan: node.kind === 'project' ? keepingColumnsOf(input.terms, node) : node, terms: input.terms };
  }

  #throughWindow(original: Window): Pulled | null {
    const over = this.#keyedInput(original);
    if (!over) return null;
    const { node, input } = over;
    return { plan: { ...node, partitionBy: [...input.keys, ...node.partitionBy] }, terms: input.terms };
  }

  /** Numbers the rows of each outer value, and keeps those within the limit. */
  #throughLimit({ input, count, offset }: Limit): Pulled | null {
    const [taken, skipped] = [constantCount(count, Number.MAX_SAFE_INTEGER), constantCount(offset, 0)];
    if (taken === null || skipped === null || (input.kind !== 'sort' && isOrdered(input))) return null;
    const column = this.#planner.columns.create('row_number', INT8);
    const [rows, order] = input.kind === 'sort' ? [input.input, input.keys] : [input, []];
    const numbered = this.#throughWindow(rowNumbers(rows, column, order));
    const last = constant(Math.min(taken + skipped, Number.MAX_SAFE_INTEGER), INT8);
    const within = and([compare('>', column, constant(skipped, INT8)), compare('<=', column, last)]);
    return numbered && { plan: filter(numbered.plan, within), terms: numbered.terms };
  }

  #throughJoin(node: Join): Pulled | null {
    const left = streamsLeft(node) ? this.pull(node.left) : null;
    if (!left) return null;
    if (node.type === 'inner' && !node.lateral) return this.#throughInnerJoin(node, left);
    if (!this.#isCorrelated(node.right) && !exprsOf(node).some((expr) => this.#readsOuter(expr))) {
      return { plan: { ...node, left: left.plan }, terms: left.terms };
    }
    const bound = this.#bind(left);
    if (!bound) return null;
    const right = node.lateral ? { plan: renameColumns(node.right, bound.inner), terms: [] } : this.pull(node.right);
    if (!right) return null;
    const condition = and([...right.terms, ...conjuncts(node.condition)]);
    const joined = { ...node, left: bound.plan, right: right.plan, condition };
    return { plan: mapExprs(joined, (expr) => substitute(expr, bound.inner)), terms: bound.terms };
  }

  #throughInnerJoin(node: Join, left: Pulled): Pulled | null {
    const right = this.pull(node.right);
    if (!right) return null;
    const [moved, kept] = partition(conjuncts(node.condition), (term) => this.#readsOuter(term));
    // Two sides that equal one outer value equal each other. Left unsaid, that would make a cross product.
    const rightKeys = this.#equalities(right);
    const implied = this.#equalities(left).flatMap((first) =>
      rightKeys
        .filter((second) => exprKey(first.right) === exprKey(second.right))
        .map((second) => compare(first.operator, first.left, second.left)),
    );
    const plan = join('inner', left.plan, right.plan, and([...implied, ...kept]));
    return { plan, terms: [...left.terms, ...right.terms, ...moved] };
  }

  #throughUnion(node: UnionAll): Pulled | null {
    const inputs = [];
    for (const input of node.inputs) {
      const pulled = this.pull(input.plan);
      const bound = pulled && this.#bind(pulled);
      if (!bound) return null;
      inputs.push({ plan: bound.plan, columns: [...input.columns, ...bound.inner.values()] });
    }
    const added = this.#outer.columns.map(({ name, type }) => this.#planner.columns.create(name, type));
    return { plan: { ...node, columns: [...node.columns, ...added], inputs }, terms: this.#sameAsOuter(added) };
  }

  /** The node over its pulled input, bound if the node itself reads the outer row or `mustBind` says so. */
  #pulledInput<Node extends Plan & { readonly input: Plan }>(node: Node, mustBind?: (input: Pulled) => boolean) {
    const pulled = this.pull(node.input);
    if (!pulled) return null;
    if (!exprsOf(node).some((expr) => this.#readsOuter(expr)) && !mustBind?.(pulled)) {
      return { node: { ...node, input: pulled.plan }, input: pulled };
    }
    const bound = this.#bind(pulled);
    if (!bound) return null;
    return { node: mapExprs({ ...node, input: bound.plan }, (expr) => substitute(expr, bound.inner)), input: bound };
  }

  #keyedInput<Node extends Plan & { readonly input: Plan }>(node: Node): { node: Node; input: Keyed } | null {
    // What can fail must not be computed for a group that no outer row asks for.
    const over = this.#pulledInput(node, (input) => exprsOf(node).some(canFail) || this.#keyed(input) === null);
    const input = over && this.#keyed(over.input);
    return over && input && { node: over.node, input };
  }

  #keyed(pulled: Pulled): Keyed | null {
    const own = outputIds(pulled.plan);
    const [mixed, outerOnly] = partition(pulled.terms, (term) => readsAny(term, own));
    const equalities = this.#equalities(pulled);
    if (equalities.length === 0 || equalities.length < mixed.length) return null;
    const terms = equalities.map(({ operator, left, right }) => compare(operator, left, right));
    return { plan: pulled.plan, keys: equalities.map((it) => it.left), terms: [...terms, ...outerOnly] };
  }

  #equalities({ plan, terms }: Pulled) {
    const own = outputIds(plan);
    return terms.flatMap((term) => equalityBetween(term, own, this.#outerIds) ?? []);
  }

  #bind(pulled: Pulled): Bound | null {
    const domain = outerDomain(this.#outer, this.#planner);
    return domain && this.#joinDomain(domain, pulled, 'inner');
  }

  #joinDomain(domain: Domain, { plan, terms }: Pulled, type: 'inner' | 'left'): Bound {
    const inner = new Map(this.#outer.columns.map((column, index) => [column.id, domain.columns[index]]));
    const joined = join(type, domain.plan, plan, substitute(and(terms), inner));
    return { plan: joined, terms: this.#sameAsOuter(domain.columns), inner };
  }

  #sameAsOuter(columns: readonly Column[]): Expr[] {
    return columns.map((column, index) => compare('notDistinct', column, this.#outer.columns[index]));
  }

  #readsOuter(expr: Expr): boolean {
    return readsAny(expr, this.#outerIds);
  }

  #isCorrelated(plan: Plan): boolean {
    return freeColumns(plan).some((column) => this.#outerIds.has(column.id));
  }
}

function keepingColumnsOf(terms: readonly Expr[], node: Project): Project {
  const emitted = outputIds(node);
  const read = (column: Column) => terms.some((term) => readsAny(term, new Set([column.id])));
  const added = outputColumns(node.input).filter((column) => !emitted.has(column.id) && read(column));
  return project(node.input, [...node.outputs, ...added.map(passThrough)]);
}

/** Null when it is not known yet, or is one that the limit must refuse. */
function constantCount(expr: Expr | null, absent: number): number | null {
  if (expr === null) return absent;
  return expr.kind === 'constant' && typeof expr.value === 'number' && expr.value >= 0 ? expr.value : null;
}
