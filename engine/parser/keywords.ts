/**
 * PostgreSQL 15's classes of keyword. Any other word, its unreserved keywords and those of the Lakehouse dialect
 * included, can name anything.
 */
export type KeywordCategory = 'reserved' | 'column-name' | 'type-or-function-name';

function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

const RESERVED = words(`
  all analyse analyze and any array as asc asymmetric both case cast check collate column constraint create
  current_catalog current_date current_role current_time current_timestamp current_user default deferrable desc
  distinct do else end except false fetch for foreign from grant group having in initially intersect into lateral
  leading limit localtime localtimestamp not null offset on only or order placing primary references returning select
  session_user some symmetric table then to trailing true union unique user using variadic when where window with`);

/** These can name a column or a table, but no function or type. */
const COLUMN_NAMES = words(`
  between bigint bit boolean char character coalesce dec decimal exists extract float greatest grouping inout int
  integer interval least national nchar none normalize nullif numeric out overlay position precision real row setof
  smallint substring time timestamp treat trim values varchar xmlattributes xmlconcat xmlelement xmlexists xmlforest
  xmlnamespaces xmlparse xmlpi xmlroot xmlserialize xmltable`);

/** These can name a function or a type, but no column or table. */
const TYPE_OR_FUNCTION_NAMES = words(`
  authorization binary collation concurrently cross current_schema freeze full ilike inner is isnull join left like
  natural notnull outer overlaps right similar tablesample verbose`);

const LABELS_NEEDING_AS = new Set(
  words(`
    array as char character create day except fetch filter for from grant group having hour intersect into isnull limit
    minute month notnull offset on order over overlaps precision returning second to union varying where window with
    within without year`),
);

export const KEYWORD_CATEGORIES: ReadonlyMap<string, KeywordCategory> = new Map<string, KeywordCategory>([
  ...RESERVED.map((word) => [word, 'reserved'] as const),
  ...COLUMN_NAMES.map((word) => [word, 'column-name'] as const),
  ...TYPE_OR_FUNCTION_NAMES.map((word) => [word, 'type-or-function-name'] as const),
]);

export function keywordCategory(word: string): KeywordCategory | undefined {
  return KEYWORD_CATEGORIES.get(word);
}

/** Whether `word` can label a select item with no AS before it. */
export function isBareLabel(word: string): boolean {
  return !LABELS_NEEDING_AS.has(word);
}

/** `name` as it must be written to read back unchanged: PostgreSQL's `quote_ident`. */
export function quoteIdentifier(name: string): string {
  return /^[a-z_][a-z0-9_]*$/.test(name) && !KEYWORD_CATEGORIES.has(name) ? name : `"${name.replaceAll('"', '""')}"`;
}
