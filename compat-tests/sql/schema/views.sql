CREATE TABLE t (a int, b text, unused int);

INSERT INTO t VALUES (1, 'x', 0), (2, 'y', 0);

CREATE VIEW v (n) AS SELECT a, upper(b) AS shout FROM t WHERE a > 1;

CREATE VIEW star AS SELECT * FROM v;

SELECT * FROM star;
--: n int4 | shout text
--> 2 | Y

-- A view keeps its meaning, whatever is renamed or added.
ALTER TABLE t RENAME a TO z;

ALTER TABLE t RENAME TO moved;

ALTER TABLE moved ADD COLUMN a int;

ALTER TABLE moved DROP COLUMN unused;

CREATE TABLE t (a int, b text);

ALTER VIEW v RENAME COLUMN n TO m;

SELECT * FROM star;
--: n int4 | shout text
--> 2 | Y

SET search_path = '';

SELECT s.n, v.m FROM public.star s, public.v;
--> 2 | 2

RESET search_path;

CREATE OR REPLACE VIEW v AS SELECT z AS m, b AS shout, 3 AS more FROM moved;

SELECT * FROM star;
--: n int4 | shout text
--> 1 | x
--> 2 | y

CREATE OR REPLACE VIEW v AS SELECT z AS m FROM moved;
--! 42P16 cannot drop columns from view

CREATE OR REPLACE VIEW v AS SELECT z, b AS shout, 3 AS more FROM moved;
--! 42P16 cannot change name of view column "m" to "z"

CREATE OR REPLACE VIEW v AS SELECT z::bigint AS m, b AS shout, 3 AS more FROM moved;
--! 42P16 cannot change data type of view column "m" from integer to bigint

CREATE OR REPLACE VIEW t AS SELECT 1;
--! 42809 "t" is not a view

CREATE VIEW v AS SELECT 1;
--! 42P07 relation "v" already exists

CREATE VIEW w (a, b) AS SELECT 1;
--! 42601 CREATE VIEW specifies more column names than columns

CREATE VIEW w AS SELECT 1 AS a, 2 AS a;
--! 42701 column "a" specified more than once

CREATE VIEW w AS WITH d AS (DELETE FROM t RETURNING a) SELECT * FROM d;
--! 0A000 views must not contain data-modifying statements in WITH

ALTER TABLE moved ALTER z TYPE bigint;
--! 0A000 cannot alter type of a column used by a view or rule

ALTER TABLE moved DROP COLUMN b;
--! 2BP01 cannot drop column b of table moved because other objects depend on it
--! detail: view v depends on column b of table moved\nview star depends on view v

DROP TABLE moved;
--! 2BP01 cannot drop table moved because other objects depend on it
--! detail: view v depends on table moved\nview star depends on view v
--! hint: Use DROP ... CASCADE to drop the dependent objects too.

TRUNCATE v;
--! 42809 "v" is not a table

CREATE INDEX ON v (m);
--! 42809 cannot create index on relation "v"

DROP VIEW star, v;

CREATE VIEW everything AS SELECT * FROM moved;

CREATE VIEW correlated AS SELECT 1 AS one FROM t WHERE EXISTS (SELECT FROM moved WHERE z = t.a);

ALTER TABLE moved ADD COLUMN later int;

SELECT * FROM everything;
--: z int4 | b text | a int4
--> 1 | x | NULL
--> 2 | y | NULL

ALTER TABLE moved DROP COLUMN a CASCADE;
--* drop cascades to view everything

DROP TABLE moved CASCADE;
--* drop cascades to view correlated

SELECT * FROM correlated;
--! 42P01 relation "correlated" does not exist

--@ only lakewire
CREATE VIEW loop AS SELECT 1 AS a; CREATE OR REPLACE VIEW loop AS SELECT a FROM loop;
--! 42P17 view "loop" would depend on itself
