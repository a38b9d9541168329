CREATE TABLE t (a int, b text);

PREPARE put (int) AS INSERT INTO t VALUES ($1, $2);
--= PREPARE

PREPARE put AS SELECT 1;
--! 42P05 prepared statement "put" already exists

EXECUTE put(1 + 1, 'two');
--= INSERT 0 1

EXECUTE put(2.6, 3);

EXECUTE put(1);
--! 42601 wrong number of parameters for prepared statement "put"
--! detail: Expected 2 parameters but got 1.

EXECUTE put('x', 'y');
--! 22P02 invalid input syntax for type integer: "x"

EXECUTE nope;
--! 26000 prepared statement "nope" does not exist

PREPARE everything AS SELECT * FROM t ORDER BY a;

PREPARE one (int) AS SELECT b FROM t WHERE a = $1;

EXECUTE everything;
--> 2 | two
--> 3 | 3
--= SELECT 2

ALTER TABLE t ADD c int;

EXECUTE everything;
--! 0A000 cached plan must not change result type

CREATE INDEX ON t (a);

EXECUTE one(2);
--> two

DROP TABLE t;

EXECUTE one(2);
--! 42P01 relation "t" does not exist

CREATE TABLE t AS SELECT 2 AS a, 'again' AS b;

EXECUTE one(2);
--> again

DEALLOCATE one;
--= DEALLOCATE

DEALLOCATE one;
--! 26000 prepared statement "one" does not exist

DEALLOCATE ALL;
--= DEALLOCATE ALL

EXECUTE everything;
--! 26000 prepared statement "everything" does not exist

PREPARE vague AS SELECT $2::int;
--! 42P18 could not determine data type of parameter $1

-- A text that keeps coming is planned once, and still follows the catalog and the settings.
CREATE TABLE r AS SELECT 1 AS a, timestamptz '2031-01-01 00:00+00' AS at;

SELECT a, at::text, length('\n') FROM r WHERE a = $1;
--$ 1
--> 1 | 2031-01-01 00:00:00+00 | 2

SELECT a, at::text, length('\n') FROM r WHERE a = $1;
--$ 1
--> 1 | 2031-01-01 00:00:00+00 | 2

SET TIME ZONE 2;

SELECT a, at::text, length('\n') FROM r WHERE a = $1;
--$ 1
--> 1 | 2031-01-01 02:00:00+02 | 2

SET standard_conforming_strings = off;

SELECT a, at::text, length('\n') FROM r WHERE a = $1;
--$ 1
--> 1 | 2031-01-01 02:00:00+02 | 1

RESET standard_conforming_strings;

ALTER TABLE r ALTER a TYPE text USING 'one';

SELECT a, at::text, length('\n') FROM r WHERE a = $1;
--$ one
--> one | 2031-01-01 02:00:00+02 | 2
