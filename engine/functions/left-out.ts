import { notSupported, type SqlError } from '../../core/errors.ts';

/** Functions of PostgreSQL that are not here, with what to use instead. */
export const LEFT_OUT: readonly { readonly names: readonly string[]; readonly hint: string }[] = [
  {
    names: [
      'to_tsvector',
      'to_tsquery',
      'plainto_tsquery',
      'phraseto_tsquery',
      'websearch_to_tsquery',
      'ts_rank',
      'ts_headline',
    ],
    hint: 'Search text with an inverted index and match_any.',
  },
  { names: ['setseed'], hint: 'For a repeatable sample, order by the md5 of a key.' },
  { names: ['parse_ident'], hint: 'Split a plain name with string_to_array.' },
  { names: ['unistr'], hint: 'Write the character itself, or use chr.' },
  { names: ['convert', 'to_ascii'], hint: 'Use convert_from, convert_to or translate.' },
];

const RANKS = new Set(['rank', 'dense_rank', 'percent_rank', 'cume_dist']);

/** The error for a call that PostgreSQL would accept, where "does not exist" would mislead. */
export function leftOutError(name: string, withinGroup: boolean, position: number): SqlError | undefined {
  if (withinGroup && RANKS.has(name)) {
    return notSupported(`${name} with WITHIN GROUP`, { position, hint: 'Count the rows that sort before the value.' });
  }
  const entry = LEFT_OUT.find(({ names }) => names.includes(name));
  return entry && notSupported(`function ${name}`, { position, hint: entry.hint });
}
