import type { Random } from '../rig/random.ts';
import { Expressions, type Scope, type Term } from './expressions.ts';
import { joined, optional, type Part, render, replaceable, shrinkable, sql } from './fragment.ts';
import { SINGLE } from './operations.ts';
import { FAMILIES, type Family, type Table } from './schema.ts';

export interface Query {
  readonly sql: Part;
  readonly ordered: boolean;
  /** Whether an error in the data must be raised by both servers or by neither. */
  readonly strictErrors: boolean;
}

interface Source {
  readonly sql: Part;
  readonly terms: readonly Term[];
  /** Columns that tell its rows apart, if that is known. */
  readonly identity: readonly string[] | null;
}

/** The clauses of a SELECT after its list, and how to make an item of that list. */
interface Body {
  readonly clauses: Part;
  item(family: Family): Part;
}

const JOINS = ['JOIN', 'JOIN', 'LEFT JOIN', 'LEFT JOIN', 'RIGHT JOIN', 'FULL JOIN'];
const SET_OPERATIONS = ['UNION', 'UNION ALL', 'UNION ALL', 'INTERSECT', 'INTERSECT ALL', 'EXCEPT', 'EXCEPT ALL'];
const DIRECTIONS = ['', '', ' DESC', ' NULLS FIRST', ' DESC NULLS LAST'];
const FRAME_STARTS = ['UNBOUNDED PRECEDING', '2 PRECEDING', 'CURRENT ROW'];
const FRAME_ENDS = ['CURRENT ROW', '1 FOLLOWING', 'UNBOUNDED FOLLOWING'];
const EXCLUSIONS = ['', '', '', ' EXCLUDE CURRENT ROW', ' EXCLUDE GROUP', ' EXCLUDE TIES'];

/** Makes queries that have one right answer, whatever the plan. */
export class Queries {
  readonly #random: Random;
  readonly #tables: readonly Table[];
  readonly #expressions: Expressions;
  #aliases = 0;

  constructor(random: Random, tables: readonly Table[]) {
    this.#random = random;
    this.#tables = tables;
    this.#expressions = new Expressions(random, (families, scope, single) =>
      single ? this.#singleValue(families[0], scope) : this.#query(families, scope),
    );
  }

  next(): Query {
    const random = this.#random;
    this.#aliases = 0;
    if (random.chance(0.15)) return { sql: this.#singleOperation(), ordered: false, strictErrors: true };
    const scope = { terms: [], nesting: random.pick([0, 1, 1, 2]) };
    const families = this.#families(4);
    if (random.chance(0.3)) {
      return { sql: this.#sorted(this.#select(families, scope), families), ordered: true, strictErrors: false };
    }
    const body = this.#body(scope);
    const plain = sql`SELECT ${shrinkable(families.map(body.item))}${body.clauses}`;
    return { sql: random.chance(0.8) ? plain : this.#query(families, scope), ordered: false, strictErrors: false };
  }

  #families(most: number): Family[] {
    return this.#random.list(1, most, () =>
      this.#random.pick<Family>([...FAMILIES, 'int', 'int', 'int', 'numeric', 'text']),
    );
  }

  #singleOperation(): Part {
    const source = this.#table();
    const fromTable = this.#random.chance(0.5);
    const available = (family: Family) => source.terms.filter((term) => term.family === family);
    const operation = this.#expressions.fill(this.#random.pick(SINGLE), this.#random.pick(FAMILIES), (family) =>
      fromTable && available(family).length > 0
        ? this.#random.pick(available(family)).sql
        : this.#expressions.literal(family, 0.4),
    );
    // With literals alone, PostgreSQL raises an error even for an empty table.
    return /\br\d+\./.test(render(operation)) ? sql`SELECT ${operation} FROM ${source.sql}` : sql`SELECT ${operation}`;
  }

  #query(families: readonly Family[], outer: Scope): Part {
    const random = this.#random;
    const select = this.#select(families, outer);
    if (random.chance(0.1)) return replaceable(this.#sorted(select, families), select);
    if (!random.chance(0.2)) return select;
    const other = this.#select(families, { ...outer, nesting: 0 });
    return replaceable(sql`${select} ${random.pick(SET_OPERATIONS)} ${other}`, select, other);
  }

  /** Sorting by every column is a total order, so that a LIMIT has no choice to make. */
  #sorted(select: Part, families: readonly Family[]): Part {
    const random = this.#random;
    const keys = families.map((_, index) => `${index + 1}${random.pick(DIRECTIONS)}`);
    const limit = random.chance(0.6) ? ` LIMIT ${random.between(0, 6)}` : '';
    const offset = random.chance(0.2) ? ` OFFSET ${random.between(0, 3)}` : '';
    return sql`${select} ORDER BY ${joined(random.chance(0.5) ? keys : keys.reverse())}${optional(limit)}${optional(offset)}`;
  }

  #select(families: readonly Family[], outer: Scope): Part {
    const { item, clauses } = this.#body(outer);
    return sql`SELECT ${optional(this.#random.chance(0.15) ? 'DISTINCT ' : '')}${joined(families.map(item))}${clauses}`;
  }

  #singleValue(family: Family, outer: Scope): Part {
    if (this.#random.chance(0.3)) return sql`${this.#select([family], outer)} ORDER BY 1 LIMIT 1`;
    const source = this.#from(outer);
    const aggregate = this.#expressions.aggregate(family, { terms: source.terms, nesting: 0 });
    return sql`SELECT ${aggregate} FROM ${source.sql}${this.#where(source, outer)}`;
  }

  #body(outer: Scope): Body {
    const source = this.#from(outer);
    const clauses = sql` FROM ${source.sql}${this.#where(source, outer)}`;
    if (this.#random.chance(0.3)) return this.#grouped(source, clauses, outer);
    const scope = { terms: [...source.terms, ...source.terms, ...outer.terms], nesting: outer.nesting };
    const windowed = this.#random.chance(0.12);
    const item = (family: Family): Part => {
      const plain = this.#expressions.of(family, scope);
      return windowed && this.#random.chance(0.6) ? replaceable(this.#window(family, source), plain) : plain;
    };
    return { clauses, item };
  }

  #where(source: Source, outer: Scope): Part {
    const conditions = this.#random.chance(0.55)
      ? [this.#expressions.condition({ terms: [...source.terms, ...outer.terms], nesting: outer.nesting })]
      : [];
    if (outer.terms.length > 0 && this.#random.chance(0.6)) conditions.push(this.#equality(source.terms, outer.terms));
    return conditions.length === 0
      ? ''
      : optional(sql` WHERE ${replaceable(joined(conditions, ' AND '), ...conditions)}`);
  }

  #equality(left: readonly Term[], right: readonly Term[]): Part {
    const term = this.#random.pick(left);
    const partners = right.filter(({ family }) => family === term.family);
    return partners.length === 0 ? 'true' : sql`${term.sql} = ${this.#random.pick(partners).sql}`;
  }

  #grouped(source: Source, clauses: Part, outer: Scope): Body {
    const random = this.#random;
    const keys = random.list(0, 3, () => random.pick(source.terms));
    const inner = { terms: source.terms, nesting: 0 };
    const aggregates = FAMILIES.map((family) => ({ family, sql: this.#expressions.aggregate(family, inner) }));
    const scope = { terms: [...keys, ...keys, ...aggregates, ...outer.terms], nesting: 0 };
    const list = shrinkable(keys.map((key) => key.sql));
    const grouping = random.chance(0.12) ? replaceable(sql`${random.pick(['ROLLUP', 'CUBE'])} (${list})`, list) : list;
    const groupBy = keys.length > 0 ? sql` GROUP BY ${grouping}` : '';
    const having = random.chance(0.25) ? optional(sql` HAVING ${this.#expressions.condition(scope)}`) : '';
    return {
      clauses: sql`${clauses}${groupBy}${having}`,
      item: (family) => this.#expressions.of(family, scope, random.pick([0, 0, 1])),
    };
  }

  /** Whatever counts rows needs an order with no ties. Ranks, and frames of whole peer groups, do not. */
  #window(family: Family, { terms, identity }: Source): Part {
    const random = this.#random;
    const scope = { terms, nesting: 0 };
    const tieBreakers = identity && random.chance(0.5) ? identity : null;
    const order = [sql`${random.pick(terms).sql}${random.pick(DIRECTIONS)}`, ...(tieBreakers ?? [])];
    const partition = optional(random.chance(0.6) ? sql`PARTITION BY ${random.pick(terms).sql} ` : '');
    const bounds = `BETWEEN ${random.pick(FRAME_STARTS)} AND ${random.pick(FRAME_ENDS)}${random.pick(EXCLUSIONS)}`;
    const frame = optional(random.chance(0.5) ? ` ${tieBreakers ? 'ROWS' : 'GROUPS'} ${bounds}` : '');

    const calls: Part[] = [this.#expressions.aggregate(family, scope, false)];
    if (family === 'int')
      calls.push(random.pick(['rank()', 'dense_rank()', ...(tieBreakers ? ['row_number()', 'ntile(3)'] : [])]));
    if (tieBreakers)
      calls.push(
        sql`${random.pick(['lag', 'lead', 'first_value', 'last_value'])}(${this.#expressions.of(family, scope)})`,
      );
    return sql`${random.pick(calls)} OVER (${partition}ORDER BY ${joined(order)}${frame})`;
  }

  #from(outer: Scope): Source {
    const random = this.#random;
    let source = this.#relation(outer);
    for (let joins = random.pick(outer.terms.length > 0 ? [0, 0, 0, 1] : [0, 0, 1, 1, 2]); joins > 0; joins--) {
      source = this.#join(source, outer);
    }
    return source;
  }

  #join(left: Source, outer: Scope): Source {
    const random = this.#random;
    const lateral = outer.nesting > 0 && random.chance(0.12);
    const right = lateral ? this.#derived({ ...outer, terms: [...left.terms, ...outer.terms] }) : this.#relation(outer);
    const terms = [...left.terms, ...right.terms];
    const kind = lateral ? `${random.pick(['JOIN', 'LEFT JOIN'])} LATERAL` : random.pick(JOINS);
    const other = this.#expressions.condition({ terms, nesting: kind === 'FULL JOIN' ? 0 : outer.nesting });
    const equality = this.#equality(left.terms, right.terms);
    const both = replaceable(sql`${equality} AND ${other}`, equality, other);
    const condition = replaceable(random.pick([equality, equality, equality, both, both, other]), 'true');
    const identity = left.identity && right.identity && [...left.identity, ...right.identity];
    return {
      sql: replaceable(sql`${left.sql} ${kind} ${right.sql} ON ${condition}`, left.sql, right.sql),
      terms,
      identity,
    };
  }

  #relation(outer: Scope): Source {
    return outer.nesting > 0 && this.#random.chance(0.2) ? this.#derived(outer) : this.#table();
  }

  #table(): Source {
    const { name, columns } = this.#random.pick(this.#tables);
    const alias = `r${++this.#aliases}`;
    const id: Term = { sql: `${alias}.id`, family: 'int' };
    const terms = columns.map(({ label, family }) => ({ sql: `${alias}.${label}`, family }));
    return { sql: `${name} ${alias}`, terms: [id, id, ...terms], identity: [`${alias}.id`] };
  }

  #derived(outer: Scope): Source {
    const families: Family[] = ['int', ...this.#families(2)];
    const alias = `r${++this.#aliases}`;
    const names = families.map((_, index) => `x${index + 1}`);
    const query = this.#query(families, { ...outer, nesting: outer.nesting - 1 });
    const shared = sql`WITH q AS ${this.#random.pick(['', 'MATERIALIZED '])}(${query}) SELECT * FROM q`;
    const twice = sql`${shared} UNION ALL SELECT * FROM q`;
    const body = this.#random.chance(0.2) ? replaceable(this.#random.pick([shared, twice]), query) : query;
    const terms = families.map((family, index) => ({ sql: `${alias}.${names[index]}`, family }));
    return { sql: sql`(${body}) ${alias}(${names.join(', ')})`, terms, identity: null };
  }
}
