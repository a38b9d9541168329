CREATE TABLE t (a int PRIMARY KEY, b text NOT NULL DEFAULT 'none', c numeric DEFAULT 'NaN', d bigint DEFAULT 9223372036854775807);
--= CREATE TABLE

INSERT INTO t (a) VALUES (1) RETURNING *;
--: a int4 | b text | c numeric | d int8
--> 1 | none | NaN | 9223372036854775807

CREATE TABLE t (a int);
--! 42P07 relation "t" already exists

CREATE TABLE IF NOT EXISTS t (z int);
--* relation "t" already exists, skipping

CREATE TABLE t_pkey (a int);
--! 42P07 relation "t_pkey" already exists

CREATE TABLE u (a int, a text);
--! 42701 column "a" specified more than once

CREATE TABLE u (a nonsense);
--! 42704 type "nonsense" does not exist

CREATE TABLE u (a int DEFAULT 'x');
--! 22P02 invalid input syntax for type integer: "x"

CREATE TABLE u (a int DEFAULT true);
--! 42804 column "a" is of type integer but default expression is of type boolean

CREATE TABLE u (a int, b int DEFAULT a);
--! 0A000 cannot use column reference in DEFAULT expression

CREATE TABLE u (a int DEFAULT (SELECT 1));
--! 0A000 cannot use subquery in DEFAULT expression

CREATE TABLE u (a int PRIMARY KEY, b int PRIMARY KEY);
--! 42P16 multiple primary keys for table "u" are not allowed

CREATE TABLE u (a int, PRIMARY KEY (b));
--! 42703 column "b" named in key does not exist

CREATE TABLE u (a int, UNIQUE (a, a));
--! 42701 column "a" appears twice in unique constraint

CREATE TABLE u (a json PRIMARY KEY);
--! 42704 data type json has no default operator class for access method "btree"

CREATE TABLE u (a void);
--! 42P16 column "a" has pseudo-type void

CREATE TABLE u (a int COLLATE "C");
--! 42804 collations are not supported by type integer

CREATE TABLE u (a int) WITH (fillfactor = 5);
--! 22023 value 5 out of bounds for option "fillfactor"

CREATE TABLE u (a int) WITH (colour = 5);
--! 22023 unrecognized parameter "colour"

CREATE TABLE nowhere.u (a int);
--! 3F000 schema "nowhere" does not exist

CREATE TABLE other.public.u (a int);
--! 0A000 cross-database references are not implemented: "other.public.u"

SELECT * FROM u;
--! 42P01 relation "u" does not exist

CREATE TABLE empty ();

SELECT count(*) FROM empty;
--> 0

-- Constraints that are given no name get PostgreSQL's.
CREATE TABLE u (a int UNIQUE CHECK (a > 0) CHECK (a < 10), b int, c text COLLATE "C", CHECK (a <> b), UNIQUE (b, c), UNIQUE (a)) WITH (fillfactor = 100);

INSERT INTO u VALUES (1, 2, 'x');

INSERT INTO u VALUES (0, 2, 'y');
--! 23514 new row for relation "u" violates check constraint "u_a_check"
--! detail: Failing row contains (0, 2, y).

INSERT INTO u VALUES (10, 2, 'y');
--! 23514 new row for relation "u" violates check constraint "u_a_check1"

INSERT INTO u VALUES (3, 3, 'y');
--! 23514 new row for relation "u" violates check constraint "u_check"

INSERT INTO u VALUES (1, 3, 'y');
--! 23505 duplicate key value violates unique constraint "u_a_key"

INSERT INTO u VALUES (3, 2, 'x');
--! 23505 duplicate key value violates unique constraint "u_b_c_key"
--! detail: Key (b, c)=(2, x) already exists.

DROP INDEX u_a_key1;
--! 42704 index "u_a_key1" does not exist

CREATE TABLE v (a int CONSTRAINT same CHECK (a > 0), b int CONSTRAINT same UNIQUE);
--! 42710 constraint "same" for relation "v" already exists

-- From a query.
CREATE TABLE copied (x) AS SELECT a, a * 1.50 AS price, c::varchar(3), NULL AS nothing, 'lit' AS literal FROM u;
--= SELECT 1

INSERT INTO copied (price) VALUES (1.23456);

SELECT * FROM copied;
--: x int4 | price numeric | c varchar(3) | nothing text | literal text
--> 1 | 1.50 | x | NULL | lit
--> NULL | 1.23456 | NULL | NULL | NULL

CREATE TABLE IF NOT EXISTS copied AS SELECT 1;
--* relation "copied" already exists, skipping
--= CREATE TABLE AS

CREATE TABLE shell AS SELECT * FROM u WITH NO DATA;
--= CREATE TABLE AS

SELECT count(*) FROM shell;
--> 0

SELECT a INTO selected FROM u;
--= SELECT 1

CREATE TABLE bad (a, b) AS SELECT 1;
--! 42601 too many column names were specified

CREATE TABLE bad AS SELECT 1 AS a, 2 AS a;
--! 42701 column "a" specified more than once

CREATE TABLE bad AS SELECT ROW(1, 2) AS r;
--! 42P16 column "r" has pseudo-type record

CREATE TABLE bad AS SELECT 1 / (a - 1) FROM u;
--! 22012 division by zero

SELECT * FROM bad;
--! 42P01 relation "bad" does not exist

CREATE TABLE given AS SELECT $1::int AS n;
--$ 7

TABLE given;
--> 7

TRUNCATE u, copied;
--= TRUNCATE TABLE

SELECT count(*) FROM u;
--> 0

INSERT INTO u VALUES (1, 2, 'x');

TRUNCATE missing;
--! 42P01 relation "missing" does not exist

VACUUM ANALYZE u;
--= VACUUM

ANALYZE;
--= ANALYZE

ANALYZE u (nope);
--! 42703 column "nope" of relation "u" does not exist

VACUUM (nonsense) u;
--! 42601 unrecognized VACUUM option "nonsense"

DROP TABLE u, missing;
--! 42P01 table "missing" does not exist

DROP TABLE IF EXISTS u, missing, nowhere.missing;
--* table "missing" does not exist, skipping
--* schema "nowhere" does not exist, skipping

DROP TABLE u;
--! 42P01 table "u" does not exist

DROP VIEW t;
--! 42809 "t" is not a view
--! hint: Use DROP TABLE to remove a table.

DROP TABLE t_pkey;
--! 42809 "t_pkey" is not a table
--! hint: Use DROP INDEX to remove an index.

DROP INDEX t_pkey;
--! 2BP01 cannot drop index t_pkey because constraint t_pkey on table t requires it
--! hint: You can drop constraint t_pkey on table t instead.
