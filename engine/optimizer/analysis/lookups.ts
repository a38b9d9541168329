import { keepsValues, sameAnalysis } from '../../../index/text/analyzer.ts';
import type { StoredColumnId } from '../../catalog/definitions.ts';
import { overloadName } from '../../functions/registry.ts';
import { optionsOf } from '../../functions/search/text.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import type { Access, Scan } from '../../plan/plan.ts';
import { isVolatile } from '../../plan/walk-expr.ts';
import { holdsText } from '../../search/text/analysis.ts';
import { type Lookup, leavesOf, type TokenTest, type ValueTest } from '../../search/text/lookup.ts';
import { type InvertedIndex, invertedIndexesOn, type PartIndex, partIndexesOf } from '../../search/text/part-index.ts';
import { boundsIn, likePrefix, listsIn } from './bounds.ts';
import { asColumn, type ColumnSet, outputIds, readsAny } from './terms.ts';

/** A phrase is among the rows that have all its tokens. */
const TOKEN_TESTS = new Map<string, TokenTest>([
  ['match_any', 'any'],
  ['multi_match', 'any'],
  ['match_all', 'all'],
  ['match_phrase', 'all'],
  ['match_phrase_prefix', 'allPrefix'],
  ['match_regexp', 'regexp'],
]);

export function storedColumnOf(expr: Expr, scan: Scan): StoredColumnId | undefined {
  const id = asColumn(expr)?.id;
  return scan.columns.find(({ column }) => column.id === id)?.stored;
}

/** The index whose tokens are those that a match with these options sees in `subject`. */
export function indexForMatch(subject: Expr, options: Expr, scan: Scan): InvertedIndex | undefined {
  const unpadded = subject.kind === 'cast' && subject.type.kind === 'text' && holdsText(subject.input.type);
  const stored = storedColumnOf(unpadded ? subject.input : subject, scan);
  if (stored === undefined || options.kind !== 'constant') return undefined;
  const wanted = optionsOf(String(options.value));
  return invertedIndexesOn(scan.table, stored).find(({ analysis }) => sameAnalysis(analysis, wanted));
}

/** What the table's inverted indexes and Bloom filters can say of the rows that pass all of `terms`. */
export function lookupAccess(scan: Scan, terms: readonly Expr[]): Access<Expr> | null {
  if (partIndexesOf(scan.table).length === 0) return null;
  const finder = new LookupFinder(scan);
  const lookup = allOf(terms.map(finder.find));
  return (
    lookup && { probe: { kind: 'lookup', lookup }, index: leavesOf(lookup)[0].index.definition, args: finder.args }
  );
}

function allOf(lookups: readonly (Lookup | null)[]): Lookup | null {
  const terms = lookups.filter((lookup) => lookup !== null);
  return terms.length > 1 ? { test: 'and', terms } : (terms[0] ?? null);
}

function anyOf(terms: readonly (Lookup | null)[]): Lookup | null {
  return terms.every((term) => term !== null) ? { test: 'or', terms } : null;
}

function answers(index: PartIndex, test: ValueTest): boolean {
  if (index.kind === 'bloom') return test === '=' || test === 'in' || (test === 'like' && index.gramSize !== null);
  return keepsValues(index.analysis) && (index.type.kind === 'text' || index.type.kind === 'varchar');
}

class LookupFinder {
  readonly args: Expr[] = [];
  readonly #scan: Scan;
  readonly #scanned: ColumnSet;

  constructor(scan: Scan) {
    this.#scan = scan;
    this.#scanned = outputIds(scan);
  }

  readonly find = (term: Expr): Lookup | null => {
    switch (term.kind) {
      case 'and':
        return allOf(term.terms.map(this.find));
      case 'or':
        return anyOf(term.terms.map(this.find));
      case 'call':
        return likePrefix(term) === null ? this.#match(term) : this.#value('like', term.args[0], term.args[1]);
      case 'compare':
        if (term.operator === '<>') return this.#value('<>', term.left, term.right);
        return allOf(boundsIn([term], this.#scanned).map((it) => this.#value(it.operator, it.subject, it.value)));
      case 'quantified':
        return allOf(listsIn([term], this.#scanned).map((it) => this.#value('in', it.subject, it.array)));
      default:
        return null;
    }
  };

  #match({ overload, args }: ExprOf<'call'>): Lookup | null {
    const test = TOKEN_TESTS.get(overloadName(overload));
    if (test === undefined) return null;
    const [query, options] = args.slice(-2);
    const indexes = args.slice(0, -2).map((subject) => indexForMatch(subject, options, this.#scan));
    return anyOf(indexes.map((index) => (index ? this.#leaf(test, index, query) : null)));
  }

  #value(test: ValueTest, subject: Expr, value: Expr): Lookup | null {
    const stored = storedColumnOf(subject, this.#scan);
    const indexes = partIndexesOf(this.#scan.table).filter((index) => index.column === stored && answers(index, test));
    return allOf(indexes.map((index) => this.#leaf(test, index, value)));
  }

  #leaf(test: TokenTest | ValueTest, index: PartIndex, value: Expr): Lookup | null {
    if (readsAny(value, this.#scanned) || isVolatile(value)) return null;
    return { test, index, arg: this.args.push(value) - 1 };
  }
}
