CREATE TABLE t (a int);

INSERT INTO t VALUES (1);

-- DDL is private until it commits, and a second taker of the name waits to see.
BEGIN;

CREATE TABLE u (a int);

--@ connection b
SELECT * FROM u;
--! 42P01 relation "u" does not exist

CREATE TABLE other (a int);

--@ blocks
CREATE TABLE u (b text);

--@ connection a
SELECT * FROM other;

ROLLBACK;

--@ await b
SELECT * FROM u;
--: b text

-- DDL waits for a reader, and a reader that waited sees the new shape.
BEGIN;

SELECT * FROM t;
--> 1

--@ connection b
--@ blocks
ALTER TABLE t ADD b int;

--@ connection c
--@ blocks
SELECT * FROM t;
--: a int4 | b int4
--> 1 | NULL

--@ connection a
COMMIT;

--@ await b
--@ await c
BEGIN;

DROP TABLE u;

CREATE TABLE u AS SELECT 'new' AS c;

--@ connection b
--@ blocks
SELECT * FROM u;
--> new

--@ connection a
COMMIT;

--@ await b
-- An index covers what a writer that it waited for committed, whatever the snapshot.
BEGIN;

INSERT INTO t VALUES (1);

--@ connection b
BEGIN ISOLATION LEVEL REPEATABLE READ;

SELECT count(*) FROM t;
--> 1

--@ blocks
CREATE UNIQUE INDEX ON t (a);
--! 23505 could not create unique index "t_a_idx"

--@ connection a
COMMIT;

--@ connection b
ROLLBACK;

-- An older snapshot keeps its rows through an index that was made later.
BEGIN ISOLATION LEVEL REPEATABLE READ;

SELECT 1;
--> 1

--@ connection a
UPDATE t SET a = 2;

CREATE INDEX ON t (a);

--@ connection b
SELECT count(*) FROM t WHERE a = 1;
--> 2

COMMIT;

-- A schema cannot go from under a table that is being made in it.
CREATE SCHEMA s;

BEGIN;

CREATE TABLE s.t (a int);

--@ connection a
--@ blocks
DROP SCHEMA s;
--! 2BP01 cannot drop schema s because other objects depend on it

--@ connection b
COMMIT;

--@ await a
-- Explicit locks.
LOCK t;
--! 25P01 LOCK TABLE can only be used in transaction blocks

BEGIN;

LOCK t IN SHARE MODE;
--= LOCK TABLE

--@ connection a
BEGIN;

LOCK t IN SHARE MODE NOWAIT;

LOCK t IN EXCLUSIVE MODE NOWAIT;
--! 55P03 could not obtain lock on relation "t"

ROLLBACK;

SET lock_timeout = '20ms';

INSERT INTO t VALUES (3);
--! 55P03 canceling statement due to lock timeout

RESET lock_timeout;

--@ blocks
INSERT INTO t VALUES (3);

--@ connection b
-- An error lets go of the locks before the client rolls back.
SELECT 1 / 0;
--! 22012 division by zero

--@ await a
ROLLBACK;

--@ script lakewire
-- PostgreSQL shows a rewritten table as empty to an older snapshot.
BEGIN ISOLATION LEVEL REPEATABLE READ;

SELECT 1;
--> 1

--@ connection a
ALTER TABLE t ALTER a TYPE text;

--@ connection b
SELECT * FROM t;
--! 40001 could not serialize access due to a concurrent rewrite of table "t"

ROLLBACK;
