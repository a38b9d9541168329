import { notSupported, type SqlError } from '../errors.ts';

/** PostgreSQL's types that we lack, by their names in `pg_type`, with what to use instead. */
const ADVICE: readonly (readonly [names: string, hint: string])[] = [
  ['timetz', 'Use timestamptz, or time.'],
  ['money', 'Use numeric(p, s).'],
  ['bit varbit', 'Use boolean, an integer or bytea.'],
  ['inet cidr macaddr macaddr8 xml', 'Use text.'],
  ['jsonpath', 'Use #>, @> or jsonb_array_elements.'],
  ['tsvector tsquery', 'Use a text column with an inverted index.'],
  ['point line lseg box path polygon circle', 'Use a column for each coordinate, or a vector.'],
  ['int4range int8range numrange daterange tsrange tstzrange', 'Use a column for each end.'],
];

const HINTS = new Map(ADVICE.flatMap(([names, hint]) => names.split(' ').map((name) => [name, hint])));

/** The error for a type name that was not found, if PostgreSQL would have known it. */
export function unsupportedType(name: string, position?: number): SqlError | undefined {
  const hint = HINTS.get(name);
  return hint === undefined ? undefined : notSupported(`type ${name}`, { hint, position });
}
