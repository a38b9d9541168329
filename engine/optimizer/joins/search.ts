import { assert } from '../../../core/errors.ts';
import type { JoinGraph, Tree } from './graph.ts';

/** Trying every order takes time that triples with each further leaf. */
const MOST_SEARCHED_IN_FULL = 8;

/** A cheap way to join all the leaves. Greedy steps bring a large graph down to a size that can be searched in full. */
export function cheapestTree(graph: JoinGraph): Tree {
  const trees = joinGreedily(graph, graph.leaves, MOST_SEARCHED_IN_FULL);
  return searchInFull(graph, trees) ?? joinGreedily(graph, trees, 1)[0];
}

function areTied(first: Tree, second: Tree): boolean {
  return (first.neighbours & second.leaves) !== 0n;
}

/** Finds the best tree for each subset from those of its halves. Null if that takes a cross product. */
function searchInFull(graph: JoinGraph, trees: readonly Tree[]): Tree | null {
  const best = new Array<Tree | null>(1 << trees.length).fill(null);
  trees.forEach((tree, index) => {
    best[1 << index] = tree;
  });
  for (let set = 3; set < best.length; set++) {
    for (let half = (set - 1) & set; half > (set ^ half); half = (half - 1) & set) {
      const first = best[half];
      const second = best[set ^ half];
      if (!first || !second || !areTied(first, second)) continue;
      const cheapest = best[set]?.cost ?? Number.POSITIVE_INFINITY;
      const tree = first.cost + second.cost < cheapest ? graph.combine(second, first) : null;
      if (tree && tree.cost < cheapest) best[set] = tree;
    }
  }
  return best[best.length - 1];
}

/** Keeps making the join that adds the fewest rows to its larger side, until `wanted` trees are left. */
function joinGreedily(graph: JoinGraph, start: readonly Tree[], wanted: number): readonly Tree[] {
  if (start.length <= wanted) return start;
  let trees = start;
  let candidates = joinsAmong(graph, trees, areTied);
  while (trees.length > wanted) {
    const choices = candidates.length > 0 ? candidates : joinsAmong(graph, trees, () => true);
    assert(choices.length > 0, 'no two trees can be joined');
    const { tree: chosen } = choices.reduce((best, it) => (it.growth < best.growth ? it : best));
    const others = trees.filter((tree) => !(tree.leaves & chosen.leaves));
    candidates = candidates.filter(({ tree }) => !(tree.leaves & chosen.leaves));
    for (const other of others) if (areTied(chosen, other)) candidates.push(...candidate(graph, chosen, other));
    trees = [...others, chosen];
  }
  return trees;
}

interface Candidate {
  readonly tree: Tree;
  readonly growth: number;
}

function joinsAmong(graph: JoinGraph, trees: readonly Tree[], allowed: (a: Tree, b: Tree) => boolean): Candidate[] {
  return trees.flatMap((second, index) =>
    trees.slice(0, index).flatMap((first) => (allowed(first, second) ? candidate(graph, first, second) : [])),
  );
}

function candidate(graph: JoinGraph, first: Tree, second: Tree): Candidate[] {
  const tree = graph.combine(first, second);
  return tree ? [{ tree, growth: tree.rows - Math.max(first.rows, second.rows) }] : [];
}
