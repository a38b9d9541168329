--@ script lakewire
SELECT try_cast('x' AS int), try_cast(8.9 AS int), try_cast('1000' AS decimal(2)), try_cast(70000 AS smallint), try_cast('2031-04-31' AS date), try_cast('{' AS json);
--> NULL | 9 | NULL | NULL | NULL | NULL
SELECT try_cast(DATE '2031-04-09' AS int);
--! 42846
SELECT tinyint(1), smallint('2'), int(3.4), bigint(4), float(5.5), double(6), string(7), date('2031-04-09'), boolean('yes'), binary('a');
--> 1 | 2 | 3 | 4 | 5.5 | 6 | 7 | 2031-04-09 | t | \x61
SELECT timestamp('2031-04-09'), timestamp_ntz('2031-04-09'), timestamp(0) '2031-04-09 07:30:00.9';
--> 2031-04-09 00:00:00 | 2031-04-09 00:00:00 | 2031-04-09 07:30:01
CREATE TABLE t (n tinyint, v varchar(3), d date, flag boolean);
INSERT INTO t (v) VALUES ('abcd');
--! 22001
INSERT INTO t (n) VALUES (300);
--! 22003

SET dialect = lakehouse;
SELECT CAST(-8.9 AS INT), 8.9D::int, 300::tinyint, 1e30::bigint, 'NaN'::double::int, 1.255::decimal(3,2), 99.99::decimal(3,1), '1000'::decimal(2);
--> -8 | 8 | NULL | NULL | NULL | 1.26 | NULL | NULL
SELECT 1e300::float, (-1e300)::float, '-Infinity'::double, 'NaN'::float, 'x'::double;
--> Infinity | -Infinity | -Infinity | NaN | NULL
SELECT s::int FROM VALUES (1, ' -007 '), (2, '+5'), (3, '5.0'), (4, '5e1'), (5, ''), (6, '3000000000'), (7, NULL) v(k, s) ORDER BY k;
--> -7
--> NULL
--> NULL
--> NULL
--> NULL
--> NULL
--> NULL
SELECT ' YES '::boolean, 't'::boolean, 'n'::boolean, '0'::boolean, 'on'::boolean, 'tr'::boolean;
--> t | t | f | f | NULL | NULL
SELECT 0L::boolean, 0.5::boolean, 2D::boolean, true::bigint, false::double, true::decimal(3,1);
--> f | t | t | 1 | 0 | 1.0
SELECT '2031-04-31'::date, '2031-04-31'::timestamp, 'today'::date, '2031-04-09 07:30'::date, TIMESTAMP '2031-04-09 23:59'::date, '2031-04-09 24:00'::timestamp_ntz;
--> NULL | NULL | NULL | 2031-04-09 | 2031-04-09 | NULL
SELECT 86400::timestamp, 1.5::timestamp, 1.5D::timestamp, TIMESTAMP '1970-01-02 00:00:00.5'::bigint, TIMESTAMP '1970-01-02 00:00:00.5'::double;
--> 1970-01-02 00:00:00+00 | 1970-01-01 00:00:01.5+00 | 1970-01-01 00:00:01.5+00 | 86400 | 86400.5
SELECT 1::timestamp_ntz;
--! 42846
SELECT DATE '2031-04-09'::int;
--! 42846
SELECT CAST('4' AS INTERVAL DAY), CAST(s AS INTERVAL HOUR), CAST('x' AS INTERVAL DAY) FROM VALUES ('5') v(s);
--> 4 days | 05:00:00 | NULL
SELECT X'FFFE'::int, X'0100000000'::bigint, X'0100000000'::int, 'é'::binary, X'C3A9'::string, X'FF'::string;
--> -2 | 4294967296 | NULL | \xc3a9 | é | NULL
SELECT CAST(['1', 'x'] AS ARRAY<INT>)::string, CAST([1.9, 300] AS ARRAY<TINYINT>)::string, CAST(map('a', '1', 'b', 'x') AS MAP<STRING, INT>), CAST(struct('1', 'x') AS STRUCT<a:INT, b:INT>);
--> [1, null] | [1, null] | {"a":1,"b":null} | {"a":1,"b":null}
SELECT [4, 5]::string, struct('Ada', 36)::string, '[4,5]'::vector::string, '[4,5]'::vector(3), TIMESTAMP '2031-04-09 07:30:00.25'::string;
--> [4, 5] | {Ada, 36} | [4, 5] | NULL | 2031-04-09 07:30:00.25

-- Writes.
INSERT INTO t VALUES (8.9, 'abcd', '2031-04-09', 'true'), (300, concat('wx', 'yz'), NULL, NULL) RETURNING *;
--> 8 | abc | 2031-04-09 | t
--> NULL | wxy | NULL | NULL
UPDATE t SET v = v || 'more', n = n * 1.5 RETURNING n, v;
--> 12 | abc
--> NULL | wxy
INSERT INTO t (v) VALUES ($1) RETURNING v;
--$ abcdef
--> abc
INSERT INTO t (n) VALUES ('x');
--! 22P02
INSERT INTO t (d) SELECT v FROM t;
--! 42804 implicit cast not allowed for 'd'
UPDATE t SET n = v;
--! 42804 implicit cast not allowed for 'n'
INSERT INTO t (flag) VALUES (1);
--! 42804 implicit cast not allowed for 'flag'
SET cz.sql.cast.mode = strict;
INSERT INTO t (n) VALUES (300);
--! 22003
