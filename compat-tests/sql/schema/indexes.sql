CREATE TABLE t (a int, b text, j json);

INSERT INTO t VALUES (1, 'x'), (2, 'x'), (NULL, 'y'), (NULL, 'z');

CREATE UNIQUE INDEX ON t (b);
--! 23505 could not create unique index "t_b_idx"
--! detail: Key (b)=(x) is duplicated.

CREATE UNIQUE INDEX ON t (a DESC NULLS LAST) INCLUDE (b);

INSERT INTO t VALUES (1, 'w');
--! 23505 duplicate key value violates unique constraint "t_a_b_idx"

CREATE INDEX by_b ON t USING btree (b text_pattern_ops);

CREATE INDEX by_b ON t (a);
--! 42P07 relation "by_b" already exists

CREATE INDEX IF NOT EXISTS by_b ON t (a);
--* relation "by_b" already exists, skipping

CREATE INDEX CONCURRENTLY ON t (b, a);

SELECT a FROM t WHERE b = 'x';
--> 1
--> 2

CREATE INDEX ON t (nope);
--! 42703 column "nope" does not exist

CREATE INDEX ON t (j);
--! 42704 data type json has no default operator class for access method "btree"

CREATE INDEX ON t USING nope (a);
--! 42704 access method "nope" does not exist

ALTER INDEX t_a_b_idx RENAME TO by_a;

INSERT INTO t VALUES (1, 'w');
--! 23505 duplicate key value violates unique constraint "by_a"

BEGIN;

DROP INDEX by_a;

INSERT INTO t VALUES (1, 'w');

ROLLBACK;

INSERT INTO t VALUES (2, 'w');
--! 23505 duplicate key value violates unique constraint "by_a"

DROP INDEX by_a, t_b_a_idx;

INSERT INTO t VALUES (2, 'w');

DROP INDEX by_a;
--! 42704 index "by_a" does not exist

DROP INDEX t;
--! 42809 "t" is not an index

BEGIN;

CREATE INDEX CONCURRENTLY ON t (a);
--! 25001 CREATE INDEX CONCURRENTLY cannot run inside a transaction block

ROLLBACK;

ALTER TABLE t ADD PRIMARY KEY (a);
--! 23505 could not create unique index "t_pkey"

DELETE FROM t WHERE a IS NULL;

ALTER TABLE t ADD PRIMARY KEY (a);
--! 23505 could not create unique index "t_pkey"
--! detail: Key (a)=(2) is duplicated.

ALTER TABLE t ADD PRIMARY KEY (a, b);

INSERT INTO t VALUES (3, NULL);
--! 23502 null value in column "b" of relation "t" violates not-null constraint

ALTER TABLE t ALTER b DROP NOT NULL;
--! 42P16 column "b" is in a primary key

ALTER TABLE t DROP CONSTRAINT t_pkey;

INSERT INTO t VALUES (1, 'x');

SELECT a, b FROM t WHERE b = 'x';
--> 1 | x
--> 2 | x
--> 1 | x
