import type { Random } from '../rig/random.ts';
import { type Fragment, optional, type Part, replaceable, sql } from './fragment.ts';
import { AGGREGATES, COMPARISONS, CONDITIONAL, NESTABLE, PATTERNS } from './operations.ts';
import { COLUMN_TYPES, FAMILIES, type Family, quotedValue } from './schema.ts';

export interface Term {
  readonly sql: Part;
  readonly family: Family;
}

/** What an expression may refer to. */
export interface Scope {
  readonly terms: readonly Term[];
  /** How many more levels of subquery are allowed. */
  readonly nesting: number;
}

/** Makes a query with those columns. `single` asks for at most one row. */
export type Subquery = (families: readonly Family[], scope: Scope, single: boolean) => Part;

export class Expressions {
  readonly #random: Random;
  readonly #subquery: Subquery;

  constructor(random: Random, subquery: Subquery) {
    this.#random = random;
    this.#subquery = subquery;
  }

  family(scope: Scope): Family {
    return this.#random.pick(scope.terms.length > 0 ? scope.terms.map(({ family }) => family) : FAMILIES);
  }

  of(family: Family, scope: Scope, depth = this.#random.pick([0, 0, 1, 1, 2])): Part {
    const random = this.#random;
    if (depth === 0) return this.leaf(family, scope);
    const simpler = [this.leaf(family, scope)];
    if (scope.nesting > 0 && random.chance(family === 'bool' ? 0.25 : 0.07)) {
      return replaceable(this.#withSubquery(family, scope), ...simpler);
    }
    const conditional = random.chance(0.15);
    const template = random.pick(conditional ? CONDITIONAL : NESTABLE[family]);
    const filled = this.fill(template, conditional ? family : this.family(scope), (wanted) => {
      const operand = this.of(wanted, scope, random.between(wanted === 'bool' && depth > 1 ? 1 : 0, depth - 1));
      if (wanted === family) simpler.push(operand);
      return operand;
    });
    return replaceable(filled, ...simpler);
  }

  condition(scope: Scope): Part {
    return this.of('bool', scope, this.#random.pick([1, 1, 1, 2, 2, 3]));
  }

  leaf(family: Family, scope: Scope): Part {
    const terms = scope.terms.filter((term) => term.family === family);
    return terms.length > 0 && this.#random.chance(0.75) ? this.#random.pick(terms).sql : this.literal(family, 0.03);
  }

  literal(family: Family, extremeShare: number): string {
    const random = this.#random;
    if (family === 'int' && random.chance(0.6 - extremeShare)) return String(random.between(0, 5));
    const type = random.pick(COLUMN_TYPES.filter((candidate) => candidate.family === family));
    return `${random.chance(0.06) ? 'NULL' : quotedValue(random, type, extremeShare)}::${type.sql}`;
  }

  /** Its argument uses only `scope`, and no subquery. */
  aggregate(family: Family, scope: Scope, allowDistinct = true): Part {
    const flat = { ...scope, nesting: 0 };
    const template = this.#random.pick(
      AGGREGATES[family].filter((text) => allowDistinct || !text.includes('DISTINCT')),
    );
    const call = this.fill(template, this.family(scope), (wanted) => this.of(wanted, flat));
    return this.#random.chance(0.15) ? sql`${call}${optional(sql` FILTER (WHERE ${this.condition(flat)})`)}` : call;
  }

  fill(template: string, any: Family, operand: (family: Family) => Part): Fragment {
    const hole = (name: string): Part => {
      if (name === 'small') return `(${this.#random.between(-1, 4)})`;
      if (name === 'pattern') return this.#random.pick(PATTERNS);
      if (name === 'compare') return this.#random.pick(COMPARISONS);
      if (name === 'number') return operand(this.#random.pick<Family>(['int', 'numeric']));
      return operand(FAMILIES.find((family) => family === name) ?? any);
    };
    return {
      parts: template.split(/\$([a-z]+)/).map((text, index) => (index % 2 === 0 ? text : hole(text))),
      simpler: [],
    };
  }

  #withSubquery(family: Family, scope: Scope): Part {
    const random = this.#random;
    const inner = { ...scope, nesting: scope.nesting - 1 };
    if (family !== 'bool' || random.chance(0.1)) return sql`(${this.#subquery([family], inner, true)})`;
    const families = random.list(1, random.chance(0.2) ? 2 : 1, () => this.family(scope));
    const query = this.#subquery(families, inner, false);
    if (random.chance(0.4)) return sql`(${random.pick(['', 'NOT '])}EXISTS (${query}))`;
    const [first, second] = families.map((wanted) => this.leaf(wanted, scope));
    const membership = random.pick(['IN', 'NOT IN']);
    if (second !== undefined) return sql`((${first}, ${second}) ${membership} (${query}))`;
    const quantified = `${random.pick(COMPARISONS)} ${random.pick(['ANY', 'ALL'])}`;
    return sql`(${first} ${random.chance(0.7) ? membership : quantified} (${query}))`;
  }
}
