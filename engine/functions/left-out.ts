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
  {
    names: ['setweight', 'ts_rank_cd', 'array_to_tsvector', 'json_to_tsvector', 'jsonb_to_tsvector'],
    hint: 'Rank text with an inverted index and score().',
  },
  {
    names: [
      ...['int4range', 'int8range', 'numrange', 'daterange', 'tsrange', 'tstzrange'],
      ...['isempty', 'range_agg', 'range_intersect_agg', 'range_merge'],
    ],
    hint: 'Keep the two ends in columns of their own, and use BETWEEN or OVERLAPS.',
  },
  { names: ['point', 'box', 'circle', 'polygon', 'lseg'], hint: 'Keep coordinates in numbers or in a vector.' },
  { names: ['xmlagg', 'xmlcomment', 'xpath', 'xpath_exists', 'query_to_xml', 'table_to_xml'], hint: 'Use JSON.' },
  { names: ['lo_create', 'lo_creat', 'lo_open', 'lo_get', 'lo_import', 'lo_from_bytea'], hint: 'Use a bytea column.' },
  {
    names: ['digest', 'hmac', 'crypt', 'gen_salt', 'gen_random_bytes', 'pgp_sym_encrypt', 'pgp_sym_decrypt'],
    hint: 'Of pgcrypto there is only gen_random_uuid. For hashes, use md5 or sha256.',
  },
  {
    names: ['txid_current', 'txid_current_snapshot', 'pg_current_xact_id', 'pg_current_snapshot', 'pg_export_snapshot'],
    hint: 'Transactions have no ids. Number them with a sequence.',
  },
  { names: ['hashtextextended'], hint: 'Use hashtext or md5.' },
  { names: ['pg_column_size'], hint: 'Use octet_length or pg_table_size.' },
  { names: ['timeofday'], hint: 'Use clock_timestamp.' },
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
