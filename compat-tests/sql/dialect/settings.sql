--@ script lakewire
SHOW dialect;
--> postgres
SELECT current_setting('cz.sql.cast.mode'), current_setting('cz.sql.arithmetic.mode'), current_setting('cz.sql.double.quoted.identifiers'), current_setting('cz.sql.string.literal.escape.mode');
--> strict | strict | true | quote
SET dialect = lakehouse;
SELECT current_setting('cz.sql.cast.mode'), current_setting('cz.sql.arithmetic.mode'), current_setting('cz.sql.double.quoted.identifiers'), current_setting('cz.sql.string.literal.escape.mode');
--> tolerant | tolerant | false | backslash
SHOW standard_conforming_strings;
--> off

-- A setting that was set outlasts a change of dialect, and RESET gives it back to the preset.
SET cz.sql.cast.mode = strict;
SELECT 'x'::int;
--! 22P02
SELECT 300::tinyint;
--! 22003
SELECT 'x' < 7;
--! 22P02
SELECT try_cast('x' AS int), 1 / 0;
--> NULL | NULL
SET dialect = postgres;
SET dialect = lakehouse;
SHOW cz.sql.cast.mode;
--> strict
RESET cz.sql.cast.mode;
SELECT 'x'::int;
--> NULL
SET dialect = postgres;
SELECT 'x'::int;
--! 22P02
SET cz.sql.cast.mode = tolerant;
SET cz.sql.arithmetic.mode = tolerant;
SELECT 'x'::int, 8.9::int, '+5'::int, 1 / 0, 7 / 2;
--> NULL | 9 | 5 | NULL | 3
RESET ALL;
SET dialect = lakehouse;
SET cz.sql.arithmetic.mode = strict;
SELECT 1 / 0;
--! 22012
SELECT 1.5 / 0;
--! 22012
SELECT 2147483647 + 1;
--! 22003
RESET cz.sql.arithmetic.mode;
SET cz.sql.cast.mode = lenient;
--! 22023
SET cz.sql.nothing = 1;
--! 42704

-- The escape mode and standard_conforming_strings are one switch.
SET standard_conforming_strings = on;
SELECT length('a\n'), current_setting('cz.sql.string.literal.escape.mode');
--> 3 | quote
SET cz.sql.string.literal.escape.mode = quote_backslash;
SELECT length('a\n'), 'O''Neil', current_setting('standard_conforming_strings');
--> 2 | O'Neil | off
RESET standard_conforming_strings;

SET cz.sql.timezone = Europe/Oslo;
SHOW TimeZone;
--> Europe/Oslo
SET cz.sql.timezone = UTC+08;
SELECT TIMESTAMP '2031-04-09 00:00Z';
--> 2031-04-09 08:00:00+08
SET cz.sql.timezone = '-03:30';
SELECT TIMESTAMP '2031-04-09 00:00Z'::string;
--> 2031-04-08 20:30:00
RESET cz.sql.timezone;
SET app.day = 2031-04-09;
SET query_tag = {"job": "nightly"};
SELECT current_setting('app.day'), current_setting('query_tag');
--> 2031-04-09 | {"job": "nightly"}

SET cz.sql.time.parser.strict.mode = true;
SELECT to_date('9 April', 'yyyy-MM-dd');
--! 22007
RESET cz.sql.time.parser.strict.mode;
SET cz.sql.cast.string.to.integer.allow.truncate = true;
SELECT '8.6'::int, '-8.6'::int, '8e1'::int;
--> 8 | -8 | NULL
RESET cz.sql.cast.string.to.integer.allow.truncate;

CREATE TABLE t (n int);
INSERT INTO t VALUES (1), (2), (3);
SELECT n % 2 AS n, count(*) FROM t GROUP BY n HAVING n > 0;
--> 1 | 1
--> 0 | 1
--> 1 | 1
SET cz.sql.group.by.having.use.alias.first = true;
SELECT n % 2 AS n, count(*) FROM t GROUP BY n HAVING n > 0;
--> 1 | 2
RESET cz.sql.group.by.having.use.alias.first;

-- A prepared statement is bound again, and a transaction undoes the setting.
SET dialect = postgres;
PREPARE mixed AS SELECT 1 + 6 ^ 3 = 4 AS is_xor;
EXECUTE mixed;
--> f
BEGIN;
SET dialect = lakehouse;
EXECUTE mixed;
--> t
ROLLBACK;
EXECUTE mixed;
--> f
SET dialect = lakehouse; SELECT 1 + 6 ^ 3, "a", typeof(1::float), INTERVAL '6' hours;
--> 4 | a | float | 06:00:00

-- Stored definitions keep their meaning.
CREATE VIEW halves AS SELECT n / 2 AS half, 'a\tb' AS s, "x" AS x FROM t WHERE n = 3;
CREATE TABLE d (n int CHECK (n / 2 > 0), half double DEFAULT 7 / 2, count int DEFAULT concat('1', '2'));
SET dialect = postgres;
CREATE VIEW wholes AS SELECT "n" / 2 AS whole FROM t WHERE n = 3;
SELECT half, length(s), x FROM halves;
--> 1.5 | 3 | x
ALTER TABLE d ALTER COLUMN n TYPE bigint;
INSERT INTO d (n) VALUES (1) RETURNING *;
--> 1 | 3.5 | 12
SET dialect = lakehouse;
SELECT whole, whole / 2 FROM wholes;
--> 1 | 0.5

-- A query on the system catalog is PostgreSQL's.
SELECT 7 / 2, 2 ^ 3, "table_name", 8.9::int FROM information_schema.tables WHERE table_name = 't';
--: ?column? int4 | ?column? float8 | table_name | int4
--> 3 | 8 | t | 9
