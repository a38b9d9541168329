--@ script lakewire
-- In both dialects.
SELECT typeof(42), typeof(3000000000), typeof(42Y), typeof(42s), typeof(42L), typeof(4.25BD), typeof(4BD), typeof(4.25F), typeof(4.25D);
--> int | bigint | tinyint | smallint | bigint | decimal(3,2) | decimal(1,0) | float | double
SELECT -128Y, X'0AFF', x'AFF', length(r'\d+'), 'O''Neil';
--> -128 | \x0aff | \x0aff | 3 | O'Neil
SELECT 128Y;
--! 22003
SELECT 4.5L;
--! 42601
SELECT X'0G';
--! 42601
SELECT `Select`, `1 a` FROM (SELECT 1 AS `select`, 2 AS `1 A`);
--> 1 | 2
SELECT INTERVAL 90 SECOND, INTERVAL '90 SECOND', INTERVAL "90 SECOND", INTERVAL '7.25' SECOND, INTERVAL -3 days;
--> 00:01:30 | 00:01:30 | 00:01:30 | 00:00:07.25 | -3 days
SELECT INTERVAL 2*3 DAY, INTERVAL (1 + 1) WEEK, INTERVAL 1 QUARTER, INTERVAL 2 YEARS, INTERVAL '2-6' YEAR TO MONTH;
--> 6 days | 14 days | 3 mons | 2 years | 2 years 6 mons
SELECT INTERVAL t.n HOUR, (INTERVAL '6' hours), INTERVAL '1' WEEK AS w FROM VALUES (2) t(n);
--> 02:00:00 | 06:00:00 | 7 days
SELECT INTERVAL '2 06' DAY TO HOUR, INTERVAL '2 06:15' DAY TO MINUTE;
--> 2 days 06:00:00 | 2 days 06:15:00
SELECT interval, interval + 1 FROM VALUES (2) t(interval);
--> 2 | 3
SELECT DATE'2031-04-09', TIMESTAMP_NTZ '2031-04-09 07:30+08', TIMESTAMP_LTZ '2031-04-09 07:30+08';
--> 2031-04-09 | 2031-04-09 07:30:00 | 2031-04-08 23:30:00+00
SELECT typeof(1::byte), typeof(1::short), typeof(1::long), typeof(1::real), typeof('a'::text), typeof(NULL::datetime), typeof('a'), typeof(NULL);
--> tinyint | smallint | bigint | float | string | timestamp_ntz | string | void

-- PostgreSQL's meanings.
SELECT "x";
--! 42703
SELECT length('a\n'), typeof(4.25E3), typeof(1::float), typeof(NULL::timestamp), 1.55::decimal, concat('a'::char(3), '.');
--> 3 | decimal(38,0) | double | timestamp_ntz | 1.55 | a  .
SELECT INTERVAL '6' hours;
--: hours
--> 00:00:06
SELECT INTERVAL '-2 06:15:30.5' DAY TO SECOND;
--> -2 days +06:15:30.5

SET dialect = lakehouse;
SELECT "x", "it's", "a\"b", length(""), length("a""b");
--> x | it's | a"b | 0 | 3
SELECT "n" FROM VALUES (1) t(n);
--! 42702
SELECT n AS m FROM VALUES (1) t(n) ORDER BY "m";
--! 42702
SELECT "t"."n" AS "M", `n` FROM VALUES (1) "t"("n");
--: M | n
--> 1 | 1
SET cz.sql.double.quoted.identifiers = true;
SELECT "n" FROM VALUES (1) t(n);
--> 1
RESET cz.sql.double.quoted.identifiers;
SELECT hex('\b\n\r\t\Z'), '\%\_', '\d\x41', 'O\'Neil', 'O''Neil', r'\d', E'\x41';
--> 080A0D091A | \%\_ | dx41 | O'Neil | O'Neil | \d | A
SELECT 'a\0';
--! 22021
SELECT typeof(4.25), typeof(0.05), typeof(4.25E3), typeof(1::float), typeof(1::float(53)), typeof(NULL::timestamp), typeof(NULL::timestamp without time zone);
--> decimal(3,2) | decimal(2,2) | double | float | double | timestamp_ltz | timestamp_ntz
SELECT 1.55::decimal, typeof(1::numeric), typeof('a'::char(3)), concat('a'::char(3), '.'), 'a '::char(3) = 'a', 'abcd'::char(3);
--> 2 | decimal(10,0) | char(3) | a. | f | abc
SELECT INTERVAL '6' hours, INTERVAL '-2 06:15:30.5' DAY TO SECOND, INTERVAL '+2 06' DAY TO HOUR;
--> 06:00:00 | -2 days -06:15:30.5 | 2 days 06:00:00
SELECT INTERVAL '2 24' DAY TO HOUR;
--! 22015
SELECT INTERVAL '2 06:60' DAY TO MINUTE;
--! 22015
SELECT INTERVAL '1-12' YEAR TO MONTH;
--! 22015
SELECT string(INTERVAL '76' HOUR), string(INTERVAL '-0.5' SECOND), string(INTERVAL 30 MONTH);
--> 3 04:00:00.000000000 | -0 00:00:00.500000000 | 2-6
SELECT TIMESTAMP '2031', TIMESTAMP '2031-4', TIMESTAMP '2031-4-9T7', DATE '2031-04';
--> 2031-01-01 00:00:00+00 | 2031-04-01 00:00:00+00 | 2031-04-09 07:00:00+00 | 2031-04-01
SELECT TIMESTAMP '2031-04-09 07:30:00 Europe/Oslo', TIMESTAMP '2031-04-09 07:30Z', TIMESTAMP 'infinity';
--> 2031-04-09 05:30:00+00 | 2031-04-09 07:30:00+00 | infinity
SELECT DATE '2031-04-31';
--! 22008
