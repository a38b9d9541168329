import { and, compare, filter, join } from '../../plan/build.ts';
import type { ColumnId, Expr } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { columnsIn } from '../../plan/walk-expr.ts';
import { exprsOf, outputColumns } from '../../plan/walk-plan.ts';
import { equalColumns } from '../analysis/implied.ts';
import { asColumn, partition } from '../analysis/terms.ts';
import { EMIT_COST, hashJoinCost, PAIR_COST, type Size, widthOf } from '../cost/costs.ts';
import type { Estimator } from '../cost/estimator.ts';
import type { Region } from './region.ts';

/** A bit for each leaf. */
type LeafSet = bigint;

/** One way to join some of the leaves. */
export interface Tree extends Size {
  readonly leaves: LeafSet;
  /** The leaves that a predicate ties to these. */
  readonly neighbours: LeafSet;
  readonly cost: number;
  readonly source: Plan | readonly [left: Tree, right: Tree];
  /** Set for a lone leaf that has a join of its own. */
  readonly attachment: Attachment | null;
}

interface Attachment {
  readonly join: Join;
  readonly needs: LeafSet;
  readonly fanOut: number;
}

interface Predicate {
  readonly term: Expr;
  readonly leaves: LeafSet;
  readonly selectivity: number;
  /** The leaves behind each operand, if it is an equality that could be a hash key. */
  readonly sides: readonly [LeafSet, LeafSet] | null;
}

/** Columns that are all equal, so that any two of their leaves may be joined. The fewest distinct values come first. */
interface EqualSet {
  readonly leaves: LeafSet;
  readonly members: readonly { readonly expr: Expr; readonly leaf: LeafSet; readonly distinct: number }[];
}

/** Two leaves joined by several columns give more rows, by `factor`, than independent keys would. */
interface CompositeKey {
  readonly leaves: LeafSet;
  readonly factor: number;
}

/** The leaves of a region and the predicates between them. It prices ways to join them, and builds the one chosen. */
export class JoinGraph {
  readonly leaves: readonly Tree[];
  readonly #estimator: Estimator;
  readonly #leafOf = new Map<ColumnId, LeafSet>();
  readonly #equalSets: EqualSet[] = [];
  readonly #predicates: Predicate[];
  readonly #compositeKeys: CompositeKey[];

  constructor({ leaves, terms }: Region, estimator: Estimator) {
    this.#estimator = estimator;
    let plain = 0n;
    leaves.forEach(({ plan, attachedBy }, index) => {
      estimator.rows(plan);
      for (const { id } of outputColumns(plan).concat(attachedBy?.mark?.column ?? [])) this.#leafOf.set(id, bit(index));
      if (!attachedBy) plain |= bit(index);
    });
    this.#predicates = this.#gatherEqualSets(terms, plain).map((term) => this.#predicate(term));
    this.#compositeKeys = this.#findCompositeKeys();
    const attachments = leaves.map(({ attachedBy, anchor, plan }, index) => {
      if (!attachedBy) return null;
      const needs = this.#leavesOf(exprsOf(attachedBy)) & ~bit(index);
      return {
        join: attachedBy,
        needs: needs || bit(anchor),
        fanOut: estimator.fanOut({ ...attachedBy, right: plan }),
      };
    });
    const ties = [...this.#equalSets, ...this.#predicates].map((tie) => tie.leaves);
    ties.push(...attachments.flatMap((it, index) => (it ? it.needs | bit(index) : [])));
    this.leaves = leaves.map(({ plan }, index) => ({
      leaves: bit(index),
      neighbours: ties.reduce((all, tie) => (tie & bit(index) ? all | tie : all), 0n),
      rows: estimator.rows(plan),
      width: widthOf(outputColumns(plan)),
      cost: 0,
      source: plan,
      attachment: attachments[index],
    }));
  }

  /** Null when the two cannot be joined yet. */
  combine(first: Tree, second: Tree): Tree | null {
    const [left, right] = first.attachment ? [second, first] : [first, second];
    const { attachment } = right;
    if (left.attachment || (attachment && !contains(left.leaves, attachment.needs))) return null;
    const leaves = left.leaves | right.leaves;
    const keyShare = attachment ? null : this.#keyShare(left.leaves, right.leaves);
    let pairs = attachment ? left.rows * attachment.fanOut : left.rows * right.rows * (keyShare ?? 1);
    let hashed = attachment !== null || keyShare !== null;
    let passing = 1;
    for (const predicate of this.#predicates) {
      if (!appliesAt(predicate, left, right)) continue;
      if (attachment || !isKeyBetween(predicate, left.leaves, right.leaves)) passing *= predicate.selectivity;
      else [pairs, hashed] = [pairs * predicate.selectivity, true];
    }
    const swapped = attachment?.join.type === 'mark' ? Number.POSITIVE_INFINITY : hashJoinCost(right, left);
    const pairing = hashed ? Math.min(hashJoinCost(left, right), swapped) : 0;
    const rows = Math.max(1, pairs * passing);
    const addsColumns = !attachment || attachment.join.type === 'left';
    return {
      leaves,
      neighbours: left.neighbours | right.neighbours,
      rows,
      width: left.width + (addsColumns ? right.width : 0),
      cost: left.cost + right.cost + pairing + pairs * PAIR_COST + rows * EMIT_COST,
      source: [left, right],
      attachment: null,
    };
  }

  build(tree: Tree): Plan {
    if ('kind' in tree.source) {
      const own = this.#predicates.filter((predicate) => !tree.attachment && predicate.leaves === tree.leaves);
      return filter(tree.source, and(own.map((predicate) => predicate.term)));
    }
    const [left, right] = tree.source;
    const terms = this.#predicates.filter((it) => appliesAt(it, left, right)).map((it) => it.term);
    const [leftPlan, rightPlan] = [this.build(left), this.build(right)];
    if (right.attachment) {
      const estimatedRows = Math.max(1, left.rows * right.attachment.fanOut);
      return filter({ ...right.attachment.join, left: leftPlan, right: rightPlan, estimatedRows }, and(terms));
    }
    const keys = this.#equalSets.flatMap((set) => {
      const [first, second] = [memberIn(set, left.leaves), memberIn(set, right.leaves)];
      return first && second ? compare('=', first.expr, second.expr) : [];
    });
    return { ...join('inner', leftPlan, rightPlan, and([...keys, ...terms])), estimatedRows: tree.rows };
  }

  /** Null when no set of equal columns has members on both sides. */
  #keyShare(left: LeafSet, right: LeafSet): number | null {
    let share: number | null = null;
    for (const set of this.#equalSets) {
      if (!(set.leaves & left && set.leaves & right)) continue;
      share = (share ?? 1) / Math.max(memberIn(set, left)?.distinct ?? 1, memberIn(set, right)?.distinct ?? 1);
    }
    let factor = 1;
    for (const key of this.#compositeKeys) {
      if (key.leaves & left && key.leaves & right) factor = Math.max(factor, key.factor);
    }
    return share && Math.min(1, share * factor);
  }

  /** Takes the equalities between columns of `plain` leaves. Gives the terms that those sets do not stand for. */
  #gatherEqualSets(terms: readonly Expr[], plain: LeafSet): Expr[] {
    const leafOf = (expr: Expr) => (this.#leafOf.get(asColumn(expr)?.id ?? -1) ?? 0n) & plain;
    const [equalities, others] = partition(
      terms,
      (it) => it.kind === 'compare' && it.operator === '=' && leafOf(it.left) !== 0n && leafOf(it.right) !== 0n,
    );
    for (const group of new Set(equalColumns(equalities).values())) {
      const byLeaf = new Map<LeafSet, Expr>();
      for (const expr of group.values()) {
        const sibling = byLeaf.get(leafOf(expr));
        if (sibling) others.push(compare('=', sibling, expr));
        else byLeaf.set(leafOf(expr), expr);
      }
      const members = [...byLeaf].map(([leaf, expr]) => ({ expr, leaf, distinct: this.#estimator.distinct(expr) }));
      members.sort((a, b) => a.distinct - b.distinct);
      this.#equalSets.push({ members, leaves: members.reduce((all, member) => all | member.leaf, 0n) });
    }
    return others;
  }

  #findCompositeKeys(): CompositeKey[] {
    const shared = new Set<LeafSet>();
    this.#equalSets.forEach((set, index) => {
      for (const other of this.#equalSets.slice(0, index)) {
        const both = set.members.filter((member) => member.leaf & other.leaves);
        for (const { leaf } of both.slice(1)) shared.add(both[0].leaf | leaf);
      }
    });
    return [...shared].map((leaves) => {
      const lowest = leaves & -leaves;
      const keys = this.#equalSets.flatMap((set) => {
        const [left, right] = [memberIn(set, lowest), memberIn(set, leaves ^ lowest)];
        return left && right ? { left: left.expr, right: right.expr } : [];
      });
      const independent = keys.reduce((share, key) => share * this.#estimator.keySelectivity([key]), 1);
      return { leaves, factor: this.#estimator.keySelectivity(keys) / independent };
    });
  }

  #predicate(term: Expr): Predicate {
    // One that reads no leaf may be tested anywhere, and the first leaf is never an attached one.
    const leaves = this.#leavesOf([term]) || bit(0);
    if (term.kind !== 'compare' || (term.operator !== '=' && term.operator !== 'notDistinct')) {
      return { term, leaves, selectivity: this.#estimator.pairSelectivity(term), sides: null };
    }
    const sides = [this.#leavesOf([term.left]), this.#leavesOf([term.right])] as const;
    return { term, leaves, selectivity: this.#estimator.keySelectivity([term]), sides };
  }

  #leavesOf(exprs: readonly Expr[]): LeafSet {
    let leaves = 0n;
    for (const expr of exprs) for (const id of columnsIn(expr)) leaves |= this.#leafOf.get(id) ?? 0n;
    return leaves;
  }
}

function bit(index: number): LeafSet {
  return 1n << BigInt(index);
}

function contains(set: LeafSet, subset: LeafSet): boolean {
  return (set & subset) === subset;
}

function memberIn({ members }: EqualSet, leaves: LeafSet): EqualSet['members'][number] | undefined {
  return members.find((member) => member.leaf & leaves);
}

/** Whether this join is the first at which the predicate has its columns. An attached leaf has them once joined. */
function appliesAt({ leaves }: Predicate, left: Tree, right: Tree): boolean {
  if (!(leaves & right.leaves) || !contains(left.leaves | right.leaves, leaves)) return false;
  return right.attachment !== null || (leaves & left.leaves) !== 0n;
}

function isKeyBetween({ sides }: Predicate, left: LeafSet, right: LeafSet): boolean {
  if (!sides) return false;
  const [first, second] = sides;
  return (contains(left, first) && contains(right, second)) || (contains(right, first) && contains(left, second));
}
