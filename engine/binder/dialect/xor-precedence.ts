import type * as Ast from '../../parser/ast.ts';

type Operator = Ast.ExpressionOf<'operator'>;
type Link = Operator & { readonly left: Ast.Expression };

/** Above 0, where `^` joins `|` and PostgreSQL's other operators. */
const LEVELS = new Map(Object.entries({ '+': 1, '-': 1, '*': 2, '/': 2, '%': 2, DIV: 2 }));

/** Comparisons and pattern matches bind more loosely than all of these, and so end a chain. */
function isLink(node: Ast.Expression): node is Link {
  return node.kind === 'operator' && node.left !== null && !/^(?:[<>]=?|<>|=)$|~/.test(node.name);
}

/** The parser gives `^` the precedence of a power. As exclusive or, it has that of `|`. */
export function withXorPrecedence(root: Operator): Operator {
  if (!isLink(root) || !holdsXor(root)) return root;
  const [operands, links]: [Ast.Expression[], Link[]] = [[], []];
  const flatten = (start: Ast.Expression) => {
    const spine: Link[] = [];
    let node = start;
    for (; isLink(node) && (node === root || !node.parenthesized); node = node.left) spine.push(node);
    operands.push(node.kind === 'operator' ? withXorPrecedence(node) : node);
    for (const link of spine.reverse()) {
      links.push(link);
      flatten(link.right);
    }
  };
  flatten(root);
  let next = 0;
  const climb = (floor: number): Ast.Expression => {
    let left = operands[next];
    while (next < links.length && levelOf(links[next]) >= floor) {
      const link = links[next++];
      left = { ...link, left, right: climb(levelOf(link) + 1), parenthesized: true };
    }
    return left;
  };
  const regrouped = climb(0);
  return regrouped.kind === 'operator' ? regrouped : root;
}

function holdsXor(root: Ast.Expression): boolean {
  for (let node = root; isLink(node); node = node.left) if (node.name === '^' || holdsXor(node.right)) return true;
  return false;
}

function levelOf({ name }: Link): number {
  return LEVELS.get(name) ?? 0;
}
