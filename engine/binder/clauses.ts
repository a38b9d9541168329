/** Where an expression stands, in the words of error messages. */
export type Clause = keyof typeof CLAUSES;

type Construct = 'aggregate' | 'window' | 'set' | 'subquery';

const ANYTHING: readonly Construct[] = ['aggregate', 'window', 'set', 'subquery'];
const SUBQUERIES: readonly Construct[] = ['subquery'];
const NOTHING: readonly Construct[] = [];

const CLAUSES = {
  SELECT: ANYTHING,
  'ORDER BY': ANYTHING,
  'DISTINCT ON': ANYTHING,
  'GROUP BY': ['set', 'subquery'],
  HAVING: ['aggregate', 'subquery'],
  QUALIFY: ['aggregate', 'window', 'subquery'],
  'window definitions': ['aggregate', 'subquery'],
  'window frames': SUBQUERIES,
  WHERE: SUBQUERIES,
  FILTER: SUBQUERIES,
  LIMIT: SUBQUERIES,
  OFFSET: SUBQUERIES,
  VALUES: ['set', 'subquery'],
  INSERT: SUBQUERIES,
  UPDATE: SUBQUERIES,
  RETURNING: SUBQUERIES,
  'JOIN conditions': SUBQUERIES,
  'FROM clause of their own query level': SUBQUERIES,
  'functions in FROM': SUBQUERIES,
  'MERGE WHEN conditions': SUBQUERIES,
  'DEFAULT expressions': NOTHING,
  lambdas: NOTHING,
  'check constraints': NOTHING,
  'column generation expressions': NOTHING,
  'PARTITION clauses': NOTHING,
  'index expressions': NOTHING,
  'index predicates': NOTHING,
  'transform expressions': NOTHING,
  'EXECUTE parameters': NOTHING,
  'COPY FROM WHERE conditions': NOTHING,
} satisfies Record<string, readonly Construct[]>;

export function allows(clause: Clause, construct: Construct): boolean {
  const allowed: readonly Construct[] = CLAUSES[clause];
  return allowed.includes(construct);
}
