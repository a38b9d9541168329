import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type * as Ast from '../../parser/ast.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { atom, commaList, type Layout, type Printed } from './layout.ts';

/** Written without parentheses, unless they are given a precision. */
// biome-ignore format: a list of words
const KEYWORD_FUNCTIONS = new Set([
  'current_date', 'current_time', 'current_timestamp', 'localtime', 'localtimestamp', 'current_user', 'current_role',
  'session_user', 'user', 'current_catalog',
]);

const TRIMMED_ENDS = new Map(Object.entries({ btrim: 'BOTH', ltrim: 'LEADING', rtrim: 'TRAILING' }));

/** Built in here, but in PostgreSQL they come with an extension and lie in its schema. */
const EXTENSION_FUNCTIONS = new Map([
  ['uuid-ossp', /^uuid_(generate|nil|ns)/],
  ['pgcrypto', /^(digest|hmac|gen_random_bytes)$/],
]);

export function functionName(name: string, catalog: DatabaseCatalog): string {
  const provider = [...EXTENSION_FUNCTIONS].find(([, names]) => names.test(name));
  const extension = provider && catalog.version.named('extension', catalog.viewpoint.database, provider[0]);
  if (extension?.kind !== 'extension' || catalog.path.includes(extension.schema)) return quoteIdentifier(name);
  return `${quoteIdentifier(catalog.schemaName(extension.schema))}.${name}`;
}

/** A plain call. The parser marks the standard's special forms by naming them in `pg_catalog`. */
export function printCall(
  { schema, name }: Pick<Ast.QualifiedName, 'schema' | 'name'>,
  args: readonly Printed[],
  catalog: DatabaseCatalog,
  layout: Layout,
): Printed {
  if (KEYWORD_FUNCTIONS.has(name)) return atom(name.toUpperCase() + (args.length > 0 ? `(${commaList(args)})` : ''));
  const special = schema === 'pg_catalog' ? specialForm(name, args, layout) : undefined;
  return atom(special ?? `${functionName(name, catalog)}(${commaList(args)})`);
}

function specialForm(name: string, args: readonly Printed[], layout: Layout): string | undefined {
  const [first, second, third] = args.map(({ text }) => text);
  const ends = TRIMMED_ENDS.get(name);
  if (ends) return `TRIM(${ends}${second ? ` ${second}` : ''} FROM ${first})`;
  if (second === undefined) return undefined;
  switch (name) {
    case 'extract': {
      const field = /^'([a-z]+)'(::text)?$/i.exec(first)?.[1];
      return field && `EXTRACT(${field} FROM ${second})`;
    }
    case 'position':
      return `POSITION((${second}) IN (${first}))`;
    case 'substring':
      return `SUBSTRING(${first} FROM ${second}${third ? ` FOR ${third}` : ''})`;
    case 'timezone':
      return `(${layout.operand(args[1])} AT TIME ZONE ${layout.operand(args[0])})`;
    default:
      return undefined;
  }
}
