import { SERVER_VERSION, SERVER_VERSION_NUMBER } from '../../functions/system/version.ts';
import {
  bm25,
  dateStyle,
  encoding,
  escapeMode,
  isoTimeZone,
  searchPath,
  standardStrings,
  timeZone,
} from './formats.ts';
import { choice, flag, integer, kilobytes, milliseconds, only, type Setting, text, trueOrFalse } from './setting.ts';

/** The one role that there is. */
export const SUPERUSER = 'postgres';

const declared = new Map<string, Setting>();

/** Every setting, by its name in lower case. */
export const SETTINGS: ReadonlyMap<string, Setting> = declared;

type Traits<T> = Omit<Setting<T>, 'name' | 'summary' | 'format' | 'initial'>;

function declare<T>(
  name: string,
  format: Setting<T>['format'],
  initial: string,
  summary: string,
  traits: Traits<T> = {},
): Setting<T> {
  const setting = { name, format, initial: format.parse(initial, name), summary, ...traits };
  declared.set(name.toLowerCase(), setting);
  return setting;
}

const REPORTED = { reported: true };
const FIXED = { readOnly: true };
const FIXED_AND_REPORTED = { readOnly: true, reported: true };
const HINT = { hint: true };

const isolation = choice(['serializable', 'repeatable read', 'read committed', 'read uncommitted']);

const DEFAULT_ISOLATION = declare(
  'default_transaction_isolation',
  isolation,
  'read committed',
  'The isolation level of new transactions.',
);
const DEFAULT_READ_ONLY = declare(
  'default_transaction_read_only',
  flag,
  'off',
  'Whether new transactions are read-only.',
  REPORTED,
);
const DEFAULT_DEFERRABLE = declare(
  'default_transaction_deferrable',
  flag,
  'off',
  'Whether new transactions are deferrable.',
);
export const ISOLATION = declare(
  'transaction_isolation',
  isolation,
  'read committed',
  'The isolation level of this transaction.',
  { beginsAs: DEFAULT_ISOLATION },
);
export const READ_ONLY = declare('transaction_read_only', flag, 'off', 'Whether this transaction is read-only.', {
  beginsAs: DEFAULT_READ_ONLY,
});
export const DEFERRABLE = declare(
  'transaction_deferrable',
  flag,
  'off',
  'Whether this transaction is deferrable. A transaction that only reads is serializable as it is, and never waits.',
  { beginsAs: DEFAULT_DEFERRABLE },
);

export const STATEMENT_TIMEOUT = declare(
  'statement_timeout',
  milliseconds,
  '0',
  'How long a statement may run. 0 is no limit.',
);
export const LOCK_TIMEOUT = declare(
  'lock_timeout',
  milliseconds,
  '0',
  'How long one wait for a lock may last. 0 is no limit.',
);
export const THROTTLE_TIMEOUT = declare(
  'lakewire.throttle_timeout',
  milliseconds,
  '30s',
  'How long a batch of real-time ingestion may wait for merges to catch up. 0 refuses it at once.',
);
export const IDLE_IN_TRANSACTION_TIMEOUT = declare(
  'idle_in_transaction_session_timeout',
  milliseconds,
  '0',
  'Ends a session that is idle this long inside a transaction. 0 is no limit.',
);
export const IDLE_TIMEOUT = declare(
  'idle_session_timeout',
  milliseconds,
  '0',
  'Ends a session that is idle this long outside a transaction. 0 is no limit.',
);

export const SEARCH_PATH = declare(
  'search_path',
  searchPath,
  '"$user", public',
  'The schemas in which unqualified names are looked for.',
  { list: 'names' },
);
export const TIME_ZONE = declare('TimeZone', timeZone, 'UTC', 'The zone in which times are read and shown.', REPORTED);
export const INTERVAL_STYLE = declare(
  'IntervalStyle',
  choice(['postgres', 'iso_8601'], ['postgres_verbose', 'sql_standard']),
  'postgres',
  'How intervals are shown: `postgres` or `iso_8601`.',
  REPORTED,
);
export const EXTRA_FLOAT_DIGITS = declare(
  'extra_float_digits',
  integer(-15, 3),
  '1',
  'Above 0, floats are shown exactly. Otherwise they lose that many digits.',
);
export const MIN_MESSAGES = declare(
  'client_min_messages',
  choice(['debug5', 'debug4', 'debug3', 'debug2', 'debug1', 'debug', 'log', 'info', 'notice', 'warning', 'error']),
  'notice',
  'The least severe messages that the client is sent.',
);
export const APPLICATION_NAME = declare('application_name', text, '', "The client's name for itself.", REPORTED);
export const VCLUSTER = declare(
  'lakewire.vcluster',
  text,
  'default',
  'The virtual cluster that runs the statements of the session. `USE VCLUSTER` sets it.',
);

export const ADD_COLUMN_BACKFILL = declare(
  'lakewire.add_column_backfill',
  flag,
  'off',
  'Whether `ADD COLUMN ... DEFAULT` gives existing rows the default, as PostgreSQL does, or leaves them NULL.',
);

const searchWidth = integer(0, 100_000);
export const SEARCH_WIDTH = declare(
  'cz.vector.index.search.ef',
  searchWidth,
  '0',
  'How many candidates a vector search weighs. 0 goes by the size of the index.',
);
export const HNSW_WIDTH = declare(
  'hnsw.ef_search',
  searchWidth,
  '0',
  'The same, while `cz.vector.index.search.ef` is 0.',
);
export const FILTER_FIRST = declare(
  'cz.sql.index.prewhere.enabled',
  flag,
  'on',
  "Whether a vector search first asks its filter's inverted indexes.",
);
export const LOAD_GRAPHS = declare(
  'cz.storage.parquet.vector.index.read.memory.cache',
  flag,
  'off',
  'Whether each worker loads a vector index into memory, rather than mapping its file.',
);
export const BUILD_THREADS = declare(
  'cz.storage.parquet.vector.index.write.parallel',
  integer(0, 1024),
  '0',
  'How many threads `BUILD INDEX` and `OPTIMIZE` build a vector index with. 0 is all.',
);
export const BM25 = declare(
  'cz.storage.parquet.inverted.index.similarity.bm25',
  bm25,
  '{}',
  'The `k1` (0 to 3) and `b` (0 to 1) of `score()`, as a JSON object.',
);
declare('cz.storage.parquet.vector.index.read.local.cache', flag, 'off', 'Vector indexes are local files.', HINT);
declare(
  'cz.storage.parquet.vector.index.read.vectors.ondemand',
  choice(['adaptive', 'true', 'false']),
  'adaptive',
  'A mapped vector index is read as it is needed.',
  HINT,
);
declare(
  'hnsw.iterative_scan',
  choice(['off', 'relaxed_order', 'strict_order']),
  'strict_order',
  'A vector search always goes on until it has its rows, and gives them in order.',
  HINT,
);
declare('hnsw.max_scan_tuples', integer(1), '20000', 'A vector search never gives up.', HINT);

export const USE_OPTIMIZER = declare(
  'lakewire.debug_optimizer',
  flag,
  'on',
  'For tests. When off, plans use no optional rule and no index.',
);
export const FORCE_WORKERS = declare(
  'lakewire.debug_force_workers',
  flag,
  'off',
  'For tests. Sends even the smallest work to the workers.',
);
export const SEGMENT_ROWS = declare(
  'lakewire.debug_segment_rows',
  integer(0, 32_768),
  '0',
  'For tests. The rows in each segment that `OPTIMIZE` writes. 0 is the usual size.',
);

export const DIALECT = declare(
  'dialect',
  choice(['postgres', 'lakehouse']),
  'postgres',
  'What the spellings with two meanings mean: `postgres` or `lakehouse`. It presets the `cz.sql` settings.',
);

function underLakehouse<const T>(value: T): Traits<T> {
  return { preset: (settings) => (settings.get(DIALECT) === 'lakehouse' ? value : undefined) };
}

const tolerance = choice(['strict', 'tolerant']);

export const CAST_MODE = declare(
  'cz.sql.cast.mode',
  tolerance,
  'strict',
  'Whether a failed cast is an error (`strict`) or NULL (`tolerant`, the Lakehouse preset).',
  underLakehouse('tolerant'),
);
export const ARITHMETIC_MODE = declare(
  'cz.sql.arithmetic.mode',
  tolerance,
  'strict',
  'The same for overflow and division by zero.',
  underLakehouse('tolerant'),
);
export const DOUBLE_QUOTED_IDENTIFIERS = declare(
  'cz.sql.double.quoted.identifiers',
  trueOrFalse,
  'true',
  'Whether `"x"` as an expression is a name. The Lakehouse preset makes it a string.',
  underLakehouse(false),
);
export const ESCAPE_MODE = declare(
  'cz.sql.string.literal.escape.mode',
  escapeMode,
  'quote',
  'With `backslash`, the Lakehouse preset, or `quote_backslash`, a backslash in a string is an escape. A doubled quote always is.',
  underLakehouse('backslash'),
);
declare(
  'standard_conforming_strings',
  standardStrings,
  'on',
  "Whether a backslash in `'...'` stands for itself. It is the escape mode under another name.",
  { reported: true, aliasOf: ESCAPE_MODE },
);
declare('cz.sql.timezone', isoTimeZone, 'UTC', '`TimeZone` under another name. Here `UTC+08` is east of Greenwich.', {
  aliasOf: TIME_ZONE,
});
export const STRICT_TIME_PARSING = declare(
  'cz.sql.time.parser.strict.mode',
  trueOrFalse,
  'false',
  'Whether text that misses a Lakehouse date pattern is an error, and not NULL.',
);
export const CUTS_TEXT_TO_INTEGER = declare(
  'cz.sql.cast.string.to.integer.allow.truncate',
  trueOrFalse,
  'false',
  "Whether `'8.6'` casts to the integer 8.",
);
export const ALIASES_FIRST = declare(
  'cz.sql.group.by.having.use.alias.first',
  trueOrFalse,
  'false',
  'Whether the name of an output outranks that of an input in `GROUP BY` and `HAVING`.',
);
declare('query_tag', text, '', 'A label for the statements of this connection.', HINT);

declare('DateStyle', dateStyle, 'ISO, MDY', 'How dates are read and shown. Only `ISO, MDY`.', {
  reported: true,
  list: 'words',
});
declare('client_encoding', encoding, 'UTF8', 'Only `UTF8`.', REPORTED);
declare('bytea_output', choice(['hex'], ['escape']), 'hex', 'Only `hex`.');
declare('array_nulls', only(flag, true), 'on', 'Only `on`.');
declare('transform_null_equals', only(flag, false), 'off', 'Only `off`.');
declare('default_with_oids', only(flag, false), 'off', 'Only `off`.');
declare('default_tablespace', only(text, ''), '', 'Only the empty string.');
declare(
  'default_table_access_method',
  only(text, 'heap'),
  'heap',
  "Only `heap`, which stands for Lakewire's one kind of table.",
);
declare('session_replication_role', choice(['origin'], ['replica', 'local']), 'origin', 'Only `origin`.');
declare('session_authorization', only(text, SUPERUSER), SUPERUSER, 'Only `postgres`.', REPORTED);
declare('role', choice(['none', SUPERUSER]), 'none', 'Only `none` or `postgres`.');

declare('server_version', text, SERVER_VERSION, 'The PostgreSQL release that Lakewire behaves as.', FIXED_AND_REPORTED);
declare('server_version_num', integer(0), String(SERVER_VERSION_NUMBER), 'The same, as a number.', FIXED);
declare('server_encoding', text, 'UTF8', 'The encoding of stored text.', FIXED_AND_REPORTED);
declare('lc_collate', text, 'C.UTF-8', 'Text sorts by code point.', FIXED);
declare('lc_ctype', text, 'C.UTF-8', 'Letters and their cases are those of Unicode.', FIXED);
declare('integer_datetimes', flag, 'on', 'Times are whole microseconds.', FIXED_AND_REPORTED);
declare('is_superuser', flag, 'on', 'Whether the user may do anything.', FIXED_AND_REPORTED);
declare('in_hot_standby', flag, 'off', 'Lakewire is never a standby.', FIXED_AND_REPORTED);
declare('max_identifier_length', integer(0), '256', 'The most characters in a name.', FIXED);
export const MAX_INDEX_KEYS = declare('max_index_keys', integer(0), '32', 'The most columns in an index.', FIXED);
declare('max_prepared_transactions', integer(0), '0', 'There is no two-phase commit.', FIXED);

declare(
  'synchronous_commit',
  choice(['on', 'off', 'local', 'remote_write', 'remote_apply']),
  'on',
  'Every commit waits for the disk.',
  HINT,
);
declare('work_mem', kilobytes, '4MB', 'Queries share the memory limit of the server.', HINT);
declare('maintenance_work_mem', kilobytes, '64MB', 'Maintenance shares the memory limit of the server.', HINT);
declare('deadlock_timeout', milliseconds, '1s', 'A deadlock is found as it forms.', HINT);
for (const method of ['seqscan', 'indexscan', 'bitmapscan', 'nestloop', 'hashjoin', 'mergejoin', 'hashagg', 'sort']) {
  declare(`enable_${method}`, flag, 'on', 'The planner goes by cost alone.', HINT);
}
declare('max_parallel_workers_per_gather', integer(0), '2', 'Queries share the threads of the server.', HINT);
declare('jit', flag, 'on', 'Every query is compiled.', HINT);
declare('synchronize_seqscans', flag, 'on', 'A scan always starts at the beginning.', HINT);
declare('row_security', flag, 'on', 'There are no row policies.', HINT);
declare('check_function_bodies', flag, 'on', 'There are no user functions.', HINT);
declare('xmloption', choice(['content', 'document']), 'content', 'There is no XML type.', HINT);
declare('escape_string_warning', flag, 'on', 'The warning is never sent.', HINT);
