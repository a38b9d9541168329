--@ script rows postgres
CREATE TABLE birds (id int PRIMARY KEY, name text);
INSERT INTO birds SELECT n, md5(n::text) FROM generate_series(1, 2000) n;
SET application_name = 'holder';
BEGIN;
UPDATE birds SET name = 'wren' WHERE id = 1;
SELECT pg_advisory_lock(-2), pg_advisory_lock_shared(3, 4);
--> "" | ""

--@ connection b
SET application_name = 'waiter';
BEGIN;
--@ blocks
LOCK birds;
--! 57014

--@ connection c
SET application_name = 'watcher';
SELECT application_name, state, wait_event_type, wait_event, xact_start >= backend_start, left(query, 10), cardinality(pg_blocking_pids(pid)) FROM pg_stat_activity WHERE datname = current_database() ORDER BY 1;
--> holder | idle in transaction | Client | ClientRead | t | SELECT pg_ | 0
--> waiter | active | Lock | relation | t | LOCK birds | 1
--> watcher | active | NULL | NULL | t | SELECT app | 0
SELECT application_name, mode, granted FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE relation = 'birds'::regclass ORDER BY 1, 2;
--> holder | RowExclusiveLock | t
--> waiter | AccessExclusiveLock | f
SELECT classid, objid, objsubid, mode FROM pg_locks WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database()) ORDER BY objsubid;
--> 4294967295 | 4294967294 | 1 | ExclusiveLock
--> 3 | 4 | 2 | ShareLock
SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE application_name = 'waiter' AND datname = current_database();
--> t
--@ await b
SELECT state FROM pg_stat_activity WHERE application_name = 'waiter' AND datname = current_database();
--> idle in transaction (aborted)

--@ connection a
COMMIT;
PREPARE find (int, text[]) AS SELECT $1, $2;
DECLARE flock CURSOR WITH HOLD FOR SELECT 1;
SELECT name, parameter_types, from_sql FROM pg_prepared_statements;
--> find | {integer,text[]} | t
SELECT name, is_holdable, is_binary FROM pg_cursors;
--> flock | t | f

--@ only lakewire
OPTIMIZE birds;
ANALYZE birds;
SELECT reltuples, relpages > 0, pg_relation_size(oid) > 64000, pg_indexes_size(oid) = pg_relation_size('birds_pkey'), pg_relation_size('birds_pkey') > 0, pg_total_relation_size(oid) = pg_table_size(oid) + pg_indexes_size(oid), pg_database_size(current_database()) >= pg_total_relation_size(oid) FROM pg_class WHERE relname = 'birds';
--> 2000 | t | t | t | t | t | t
SELECT pg_relation_size(7), pg_relation_size('birds', 'init');
--> NULL | 0
