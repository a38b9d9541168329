-- The grammar's corners, as far as their results.
SELECT 2 + 3 * 4 ^ 2 AS a, -2 ^ 2 AS b, 7 - 2 - 1 AS c, NOT 1 = 2 IS NULL AS d, 'a' || 1 + 2 AS e, 1<-1 AS f;
--> 50 | 4 | 4 | t | a3 | f

SELECT -2147483648 AS fits, -9223372036854775808 AS also_fits;
--: fits int4 | also_fits int8
--> -2147483648 | -9223372036854775808

SELECT E'tab\there\x21', 'a\b', $x$it's$x$, U&'\00e9', 'one'
  'two';
--> tab	here! | a\b | it's | é | onetwo

SELECT substring('lakewire' FROM 5), substring('lakewire' FOR 4), trim(LEADING 'x' FROM 'xxa'), position('w' IN 'lakewire'),
  overlay('abc' PLACING 'X' FROM 2), extract(year FROM date '2020-05-06'), 'a%' LIKE 'a!%' ESCAPE '!', 'ab' SIMILAR TO '(a|b)+';
--: substring text | substring text | ltrim text | position int4 | overlay text | extract numeric | ?column? bool | ?column? bool
--> wire | lake | a | 5 | aXc | 2020 | t | t

SELECT interval '1' day, interval '1:30' minute to second, timestamp '2020-01-01 12:00' AT TIME ZONE 'Asia/Tokyo', char 'abc', 'abc'::char;
--: interval interval(589823) | interval interval(402718719) | timezone timestamptz | bpchar bpchar | bpchar bpchar(1)
--> 1 day | 00:01:30 | 2020-01-01 03:00:00+00 | abc | a

SELECT ((SELECT 1) + 1), ((SELECT 2) UNION SELECT 3 ORDER BY 1 LIMIT 1), 1 IN ((SELECT 2), 1);
--> 2 | 2 | t

SELECT 1 UNION SELECT 2 INTERSECT SELECT 3;
--> 1

SELECT 1 value, 2 AS from, 3 "Mixed Case", 4 qualify;
--: value int4 | from int4 | Mixed Case int4 | qualify int4
--> 1 | 2 | 3 | 4

SELECT 'é', 1 FORM t;
--! 42601 syntax error at or near "t"
--! position: 20

SELECT 1 < 2 < 3;
--! 42601 syntax error at or near "<"

--@ only lakewire
DO $$ BEGIN END $$;
--! 0A000 DO is not supported
