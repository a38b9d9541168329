--@ script lakewire
CREATE TABLE t (i int, j int, big bigint, a decimal(9,2), b decimal(5,3), s string, f real);
INSERT INTO t VALUES (7, 2, 9223372036854775807, 10.25, 0.375, '07', 0.5), (2147483647, 0, 1, 9999999.99, 0, 'x', NULL);

-- In both dialects.
SELECT -7 DIV 2, 7.9 DIV 2, 1 + 7 DIV 2 * 2, typeof(7 DIV 2), 7%-2, 1 == 1, 1 != 1, !(1 = 2), ! true AND false;
--> -3 | 3 | 7 | bigint | 1 | t | f | t | f
SELECT NULL <=> NULL, 1 <=> NULL, 1 <=> 1, 'ab' RLIKE '^a', 'ab' NOT REGEXP 'b$', 'ab' RLIKE NULL;
--> t | f | t | t | f | NULL
SELECT 1 div, 2 rlike, 3 regexp, 4 qualify, 5 minus;
--: div | rlike | regexp | qualify | minus
--> 1 | 2 | 3 | 4 | 5
SELECT 'a' RLIKE '(';
--! 2201B

SELECT 7 / 2, 6 ^ 3, DATE '2031-04-09' - DATE '2031-04-01', DATE '2031-01-31' + INTERVAL 1 MONTH;
--> 3 | 216 | 8 | 2031-02-28 00:00:00
SELECT s = 7 FROM t;
--! 42883
SELECT i DIV j FROM t;
--! 22012
SELECT i + 1 FROM t;
--! 22003

SET dialect = lakehouse;
SELECT 7 / 2, 6 ^ 3, 1 + 6 ^ 3, 1 + (6 ^ 3), 6 ^ 1 + 2, 2 * 3 ^ 1 | 8, ~5, 6 & 3, -7 % 2;
--> 3.5 | 5 | 4 | 6 | 5 | 15 | -6 | 2 | -1
SELECT i / j, i DIV j, i % j, i + 1, i * i, big + i, -i - 2, a / b, a % b FROM t ORDER BY i;
--> 3.5 | 3 | 1 | 8 | 49 | NULL | -9 | 27.33333333 | 0.125
--> NULL | NULL | NULL | NULL | NULL | 2147483648 | NULL | NULL | NULL
SELECT count(i / j), count(i + 1), sum(i DIV j) FROM t WHERE i % j IS NULL OR i + 1 > 0;
--> 1 | 1 | 3
SELECT 1 / 0, 1D / 0, mod(1, 0), pmod(1, 0), abs(-2147483648), 7.5D % 2;
--> NULL | NULL | NULL | NULL | NULL | 1.5
SELECT 1 || 2, 'a' || 1.5, 'a' || NULL, 'at ' || TIMESTAMP '2031-04-09 07:30';
--> 12 | a1.5 | NULL | at 2031-04-09 07:30:00
SELECT DATE '2031-04-09' - DATE '2031-04-01', TIMESTAMP '2031-04-09 04:00' - TIMESTAMP '2031-04-06';
--> 8 days | 3 days 04:00:00
SELECT DATE '2031-01-31' + INTERVAL 1 MONTH, DATE '2031-01-31' - INTERVAL '1' YEAR, DATE '2031-01-31' + INTERVAL 1 HOUR, DATE '2031-01-31' + 1;
--> 2031-02-28 | 2030-01-31 | 2031-01-31 01:00:00 | 2031-02-01
SELECT INTERVAL 1 DAY > INTERVAL 23 HOUR, INTERVAL 1 HOUR * 3, INTERVAL 1 HOUR / 4, INTERVAL 1 HOUR / 0;
--> t | 03:00:00 | 00:15:00 | NULL

-- The types of decimal results.
SELECT typeof(a + b), typeof(a * b), typeof(a / b), typeof(a % b), typeof(-a), typeof(a + i), typeof(a * 100), typeof(a + 1Y * i), typeof(a * big), typeof(a + f) FROM t LIMIT 1;
--> decimal(11,3) | decimal(15,5) | decimal(18,8) | decimal(5,3) | decimal(9,2) | decimal(13,2) | decimal(13,2) | decimal(13,2) | decimal(30,2) | double
SELECT sum(a), avg(a), typeof(sum(a)), typeof(avg(a)), typeof(max(a)), avg(j), typeof(avg(j)), sum(big), avg(DISTINCT j) FILTER (WHERE j > 0) FROM t;
--> 10000010.24 | 5000005.120000 | decimal(19,2) | decimal(13,6) | decimal(9,2) | 1 | double | NULL | 2
SELECT avg(a), avg(i) FROM t WHERE false;
--> NULL | NULL
SELECT avg(j) OVER (ORDER BY j), avg((SELECT j)) OVER () FROM t;
--> 0 | 1
--> 1 | 1
SELECT 1.0 / 3, 2::decimal(38,10) / 3::decimal(38,10), typeof(1::decimal(38,10) * 1::decimal(38,10));
--> 0.333333 | 0.666667 | decimal(38,6)
SELECT repeat('9', 38)::decimal(38,0) + 1;
--> NULL

-- Implicit conversion.
SELECT '07' = 7, 'x' < 7, coalesce('x', 7), '12.5' > 1.5, 'yes' = true, '2031-4-9' = DATE '2031-04-09', '1' + 1, '1.5' * '2';
--> t | NULL | 7 | t | t | t | 2 | 3
SELECT s = 7, s IN (7, 8), s BETWEEN 1 AND 9, CASE s WHEN 7 THEN 'seven' END, if(i = 7, s, 0), nullif(s, 7), s + 1, abs(s) FROM t ORDER BY i;
--> t | t | t | seven | 7 | NULL | 8 | 7
--> NULL | NULL | NULL | NULL | 0 | NULL | NULL | NULL
SELECT i FROM t WHERE (s, j) = (7, 2);
--> 7
SELECT s FROM t UNION SELECT 7;
--> 7
--> NULL
SELECT i FROM t WHERE i IN (SELECT s FROM t);
--> 7
SELECT t.i FROM t JOIN VALUES (7) u(s) USING (s);
--> 7
SELECT typeof(coalesce(1Y, 1S)), typeof(coalesce(1, 1L)), typeof(coalesce(1L + length(''), 1.5)), typeof(coalesce(1, 1F)), coalesce(1.5, 10.25), typeof([1.5, 10.25]);
--> smallint | bigint | decimal(21,1) | double | 1.50 | array<decimal(4,2)>
SELECT typeof(coalesce(DATE '2031-04-09', TIMESTAMP_NTZ '2031-04-09')), typeof(coalesce(TIMESTAMP_NTZ '2031-04-09', now()));
--> timestamp_ntz | timestamp_ltz
SELECT coalesce($1, 1.5, 2);
--$ 100.25
--> 100.25
SELECT i FROM t WHERE i = $1 AND s = $2 AND a / $3 > 1;
--$ 7 | 07 | 2
--> 7
