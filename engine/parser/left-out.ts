/** Valid syntax that Lakewire does not run: the words that start each form, and advice. The first match counts. */
export type LeftOut = readonly (readonly [phrase: string, hint: string])[];

function all(hint: string, ...phrases: string[]): LeftOut {
  return phrases.map((phrase) => [phrase, hint]);
}

const NO_CODE = 'Lakewire runs no procedural code. Send the statements from the application.';
const NO_ROLES = 'Every connection has full access.';
const NO_MATERIALIZED_VIEWS = 'Use a view, or CREATE TABLE ... AS.';
const NO_EXTENSIBILITY = 'Only the built-in types, operators and functions are available.';
const NO_EXTERNAL_DATA = 'Move data in and out with COPY.';
const NO_LAYOUT = 'Leave the clause out: Lakewire lays out the rows itself.';
const NO_INHERITANCE = 'Use one table, or a view over UNION ALL.';
const NO_HISTORY = 'Only the current rows of a table can be read.';

const ONE_DIRECTORY = 'All data lives in the data directory.';
export const USE_INVERTED_INDEX = 'For text search, use CREATE INVERTED INDEX and match_any().';

export const STATEMENTS: LeftOut = [
  ...all(NO_CODE, 'do', 'call', 'load'),
  ...all(NO_ROLES, 'grant', 'revoke', 'reassign owned', 'security label', 'show users', 'show roles', 'show grants'),
  ...all('Use COMMIT or ROLLBACK.', 'commit prepared', 'rollback prepared'),
  ...all('Use a REPEATABLE READ transaction on one connection.', 'set transaction snapshot'),
  ...all(NO_MATERIALIZED_VIEWS, 'refresh materialized view', 'refresh dynamic table'),
  ...all('Use OPTIMIZE, which rewrites a table and its indexes.', 'cluster', 'reindex'),
  ...all(NO_EXTERNAL_DATA, 'import foreign schema', 'copy into', 'put', 'get', 'remove', 'list'),
  ...all(NO_HISTORY, 'undrop', 'restore', 'show tables history', 'desc history', 'describe history'),
];

/** What may follow CREATE, ALTER, DROP and COMMENT ON. */
export const OBJECTS: LeftOut = [
  ...all(NO_CODE, 'function', 'procedure', 'routine', 'language', 'procedural language', 'trusted', 'transform'),
  ...all(NO_CODE, 'trigger', 'constraint trigger', 'event trigger', 'rule'),
  ...all('Use the base type with a CHECK constraint.', 'domain'),
  ...all(NO_ROLES, 'role', 'user', 'group', 'policy', 'owned', 'default privileges'),
  ...all(NO_MATERIALIZED_VIEWS, 'materialized view', 'dynamic table'),
  ...all(NO_EXTENSIBILITY, 'aggregate', 'operator', 'cast', 'collation', 'access method'),
  ...all(NO_EXTENSIBILITY, 'conversion', 'default conversion'),
  ...all(NO_EXTERNAL_DATA, 'foreign table', 'foreign data wrapper', 'server', 'publication', 'subscription'),
  ...all(NO_EXTERNAL_DATA, 'external', 'volume', 'pipe'),
  ...all(USE_INVERTED_INDEX, 'text search'),
  ...all('Statistics are kept current without it.', 'statistics'),
  ...all('Use a bytea column.', 'large object'),
  ...all('Use SET, or the options of the lakewire command.', 'system'),
  ...all(ONE_DIRECTORY, 'tablespace'),
];

export const TABLE_ELEMENTS: LeftOut = [
  ...all('Use CREATE TABLE name LIKE source, with no parentheses.', 'like'),
  ...all('Use a UNIQUE constraint.', 'exclude using', 'exclude ('),
];

/** What may follow the name of a new table, or its elements. */
export const TABLE_CLAUSES: LeftOut = [
  ...all('Leave the clause out. The Lakehouse counterpart is PARTITIONED BY.', 'partition by', 'partition of'),
  ...all(NO_LAYOUT, 'using'),
  ...all(NO_INHERITANCE, 'inherits'),
  ...all('List the columns, or use CREATE TABLE ... AS.', 'clone', 'of', 'as execute'),
  ...all(ONE_DIRECTORY, 'tablespace'),
];

export const COLUMN_CLAUSES: LeftOut = [
  ...all('Leave the clause out: Lakewire chooses how to compress a column.', 'compression'),
];

export const CONSTRAINT_CLAUSES: LeftOut = [...all(ONE_DIRECTORY, 'using index tablespace')];

export const TABLE_ACTIONS: LeftOut = [
  ...all(NO_INHERITANCE, 'inherit', 'no inherit', 'of', 'not of', 'attach partition', 'detach partition'),

  ...all(NO_ROLES, ...['enable', 'disable', 'force', 'no force'].map((verb) => `${verb} row level security`)),
  ...all('There are no triggers or rules to switch.', 'enable', 'disable'),
  ...all(NO_LAYOUT, 'cluster on', 'set without', 'set access method', 'set logged', 'set unlogged'),
  ...all(NO_EXTERNAL_DATA, 'replica identity', 'options'),
  ...all(ONE_DIRECTORY, 'set tablespace'),
];

export const COLUMN_CHANGES: LeftOut = [
  ...all(NO_LAYOUT, 'set statistics', 'set storage', 'set compression', 'set (', 'reset ('),
  ...all('Add a plain column and copy the values.', 'drop expression'),
];

/** These also serve as names and aliases, so they are recognised only once the text has failed to parse that way. */
export const LAKEHOUSE_WORDS: LeftOut = [
  ...all(NO_HISTORY, 'timestamp as of', 'version as of'),
  ...all('Use ORDER BY.', 'distribute by', 'sort by', 'cluster by'),
];
