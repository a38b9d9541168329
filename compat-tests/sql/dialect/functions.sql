--@ script lakewire
-- The names that mean two things.
SELECT concat('a', NULL), log(100), substr('planet', -3), substr('planet', 0, 2), left('planet', -2), regexp_replace('a1b2', '[0-9]', '#');
--> a | 2 | planet | p | plan | a#b2
SELECT ln(0);
--! 2201E
SELECT to_date('2031-04-09', 'YYYY-MM-DD'), extract(DOW FROM DATE '2031-04-13'), extract(SECOND FROM TIME '07:30:15.5'), decode('41', 'hex');
--> 2031-04-09 | 0 | 15.500000 | \x41
BEGIN;
SELECT pg_sleep(0.01) IS NULL;
--> f
SELECT now() < statement_timestamp();
--> t
SET dialect = lakehouse;
SELECT now() = statement_timestamp(), current_timestamp = now(), current_timestamp() = now();
--> t | t | t
COMMIT;
SELECT concat('a', NULL), concat('a', 1, true), log(exp(2)), ln(0), ln(-2), substr('planet', -3), substr('planet', 0, 2), left('planet', -2), regexp_replace('a1b2', '[0-9]', '#');
--> NULL | a1true | 2 | NULL | NULL | net | pl | "" | a#b#
SELECT to_timestamp('2031-04-09 07:00 Nowhere'), to_date('x', 'yyyy'), extract(DOW FROM DATE '2031-04-13'), extract(SECOND FROM TIMESTAMP '2031-04-09 07:30:15.5'), extract(HOUR FROM '2031-04-09 07:30'), extract(DAY FROM INTERVAL 3 DAY), extract(epoch FROM DATE '1970-01-02');
--> NULL | NULL | 1 | 15 | 7 | 3 | 86400
SELECT typeof(sqrt(4.0)), typeof(pow(2.0, 2)), typeof(sign(-1)), typeof(stddev(1)), typeof(variance(1.5)), substring('planet' FROM 'l.n');
--> double | double | double | double | double | lan

-- A call that fits only one dialect works in both.
SET dialect = postgres;
SELECT date_add(DATE '2031-04-09', 3), trunc(DATE '2031-04-09', 'MONTH'), round(2.675::float8, 2), extract(DOW_ISO FROM DATE '2031-04-13'), year('2031-04-09'::text);
--> 2031-04-12 | 2031-04-01 | 2.68 | 7 | 2031
SELECT length(123);
--! 42883
SELECT if(1 < 2, 'a', 'b'), multiif(false, 1, NULL, 2, 3), nvl(NULL, 1), ifnull(2, 1), nvl2(NULL, 1, 2), isnull(NULL), isnotnull(NULL);
--> a | 3 | 1 | 2 | 2 | t | f
SELECT decode(2, 1, 'a', 2, 'b'), decode(3, 1, 'a'), decode(3, 1, 'a', 'z'), decode(NULL::int, 1, 'a', NULL, 'none'), greatest(1, NULL), least(NULL, 2);
--> b | NULL | z | none | 1 | 2
SELECT if(true, 1);
--! 42883
SELECT if(false, 1, raise_error('no good'));
--! P0001 no good
SELECT assert_true(NULL);
--! P0001 assertion failed
SELECT assert_true(false, 'too few');
--! P0001 too few
SELECT current_user(), current_schema(), typeof(current_session_id());
--> postgres | public | string
SET dialect = lakehouse;
SELECT * FROM generate_series(1, 2);
--> 1
--> 2
SELECT length(123), trunc(1.59, 1), to_timestamp(86400);
--> 3 | 1.5 | 1970-01-02 00:00:00+00

SELECT round(2.5), round(-2.5D), round(3.14159, 2), round(2.5, 3), round(1250L, -2), round(99.9, -2), typeof(round(1F, 1)), typeof(round(3.14159, 2));
--> 3 | -3 | 3.14 | 2.5 | 1300 | 100 | float | decimal(4,2)
SELECT bround(2.5), bround(3.5), bround(-2.5D), bround(0.5), bround(2.51), bround(0.125, 2), bround(1350, -2), ceil(9007199254740993), floor(-0.5), ceiling(1201, -2);
--> 2 | 4 | -2 | 0 | 3 | 0.12 | 1400 | 9007199254740993 | -1 | 1300
SELECT mod(-7, 4), pmod(-7.5, 4), log(2, 8), log(1, 8), shiftleft(1L, 40), shiftrightunsigned(-1L, 60), bit_count(-1), conv('-1', 10, 16), conv('z', 36, -10), conv('1', 1, 2);
--> -3 | 0.5 | 3 | NULL | 1099511627776 | 15 | 64 | FFFFFFFFFFFFFFFF | 35 | NULL
SELECT substr('planet' FROM -3 FOR 2), substr('planet', -8, 4), substr('planet', 2, -1), substr(X'010203', -2), concat(X'01', X'02'), length(X'0102'), substr('😀ab', -3, 1);
--> ne | pl | "" | \x0203 | \x0102 | 2 | 😀
SELECT concat_ws('-', 1, NULL, [2, NULL, 3]), concat_ws(NULL, 'a'), trim('xax', 'x'), lpad('a', 2) = ' a', position('an', 'banana', 3), locate('a', 'banana', 0), strpos('aaa', 'aa', 2), strpos('a', 'a', 2);
--> 1-2-3 | NULL | a | t | 4 | 0 | 2 | 0
SELECT find_in_set('c', 'aa,,c'), find_in_set('a,b', 'a,b'), find_in_set('x', ''), substring_index('a.b.c', '.', 2), substring_index('a.b', '.', 5), split_part('a.b', '.', -1), split_part('a.b', '.', 3);
--> 3 | 0 | 0 | a.b | a.b | b | ""
SELECT split_part('a.b', '.', 0);
--! 22023
SELECT string(split(',a,,', ',')), string(split('a😀', '')), size(split('', ',')), regexp_extract('a', '(b)'), regexp_extract('ab', 'a|ab', 0), regexp_replace('aaa', 'a', r'\$', 2), str_to_map('a=1;a=2', ';', '=');
--> [, a, , ] | [a, 😀] | 1 | "" | a | a$$ | {"a":"2"}
SELECT regexp_extract('a', 'a');
--! 22023
SELECT regexp_replace('a', 'a', '$1');
--! 22023
SELECT format_string('%5d/%-3s/%,d/%x/%.2e/%2$S/%b', 42, 'a', 1234567, 255, 9999.0, NULL), format_string('%s', NULL);
--> "   42/a  /1,234,567/ff/1.00e+04/A/false" | null
SELECT format_string('%d', 'a');
--! 22023
SELECT format_string('%s');
--! 22023
SELECT hex(-1), hex('a'), unhex('x'), unbase64('?'), parse_url('http://u@h.org:80/p?q=1#f', 'HOST'), parse_url('http://h.org/p?q=1', 'FILE'), parse_url('http://h.org', 'REF');
--> FFFFFFFFFFFFFFFF | 61 | NULL | NULL | h.org | /p?q=1 | NULL
SELECT url_decode('%zz');
--! 22023

SELECT string(concat([1], [2.5], [])), concat([1], NULL), string(reverse([[1], [2, 3]]));
--> [1, 2.5] | NULL | [[2, 3], [1]]

SELECT date_add('9999-12-31', 1), adddate('2031-04-09', 1L), year('x'), dayofweek(TIMESTAMP_NTZ '2031-04-13 23:00'), week('2027-01-01'), yearofweek('2027-01-01'), trunc('2031-04-09', 'WEEK'), trunc('2031-05-09', 'quarter'), trunc('2031-04-09', 'x');
--> NULL | 2031-04-10 | NULL | 1 | 53 | 2026 | 2031-04-07 | 2031-04-01 | NULL
SELECT timestampadd(QUARTER, 1, '2031-01-31'), datediff(YEAR, '2031-04-09', '2030-04-10'), timestampdiff(WEEK, '2031-04-01', '2031-04-15'), months_between('2031-04-30', '2031-02-28'), date_trunc('week', '2031-04-09 07:30');
--> 2031-04-30 00:00:00+00 | 0 | 2 | 2 | 2031-04-07 00:00:00+00
SELECT dateadd(FORTNIGHT, 1, now());
--! 22023
SELECT date_format(TIMESTAMP '2031-04-09 07:03:05.123456', "yyyy-MM-dd'T'H:m:s.SSS 'o''clock' XXX"), to_timestamp('04-09 7:30 PM', 'MM-dd h:mm a'), to_date(20310409, 'yyyyMMdd'), to_timestamp('9 Apr 31 +02:00', 'd MMM yy XXX');
--> 2031-04-09T7:3:5.123 o'clock Z | 1970-04-09 19:30:00+00 | 2031-04-09 | 2031-04-08 22:00:00+00
SELECT date_format(now(), 'YYYY');
--! 22023
SELECT to_date('2031', 'YYYY');
--! 22023
SET cz.sql.timezone = Europe/Oslo;
SELECT hour(TIMESTAMP '2031-04-09 23:30Z'), day(TIMESTAMP '2031-04-09 23:30Z'), from_unixtime(0, 'HH:mm'), unix_timestamp('1970-01-01 01:00:00'), convert_timezone('UTC', TIMESTAMP_NTZ '2031-04-09 07:00'), string(to_start_of_interval(TIMESTAMP '2031-04-09 07:00', INTERVAL 1 WEEK));
--> 1 | 10 | 01:00 | 0 | 2031-04-09 05:00:00 | 2031-04-07 00:00:00
SELECT datediff(HOUR, '2031-03-30', '2031-03-31'), datediff(DAY, '2031-03-30', '2031-03-31');
--> 23 | 1
RESET cz.sql.timezone;

CREATE TABLE t (k int, n int, s string);
INSERT INTO t VALUES (1, NULL, 'a'), (2, 5, NULL), (3, 5, 'b'), (4, NULL, 'b'), (5, 8, 'c');
SELECT count_if(n > 5), approx_count_distinct(n), max_by(s, k), min_by(s, n + k), median(n), percentile(n, 0.5, k), percentile_approx(n, 1), round(std(n), 3) FROM t;
--> 1 | 2 | c | NULL | 5 | 6.5 | 8 | 1.732
SELECT group_concat(s ORDER BY k DESC SEPARATOR '+'), group_concat(DISTINCT n ORDER BY n), wm_concat('-', n) FILTER (WHERE n = 5), size(collect_list(n)), size(collect_set(s)), size(collect_list(k, 2)), size(map_agg(s, k)) FROM t;
--> c+b+b+a | 5,8 | 5-5 | 3 | 3 | 2 | 3
SELECT count_if(true), string(collect_list(n)), map_agg(s, k), median(n), group_concat(s), any_value(n) FROM t WHERE false;
--> 0 | [] | {} | NULL | NULL | NULL
SELECT percentile(n, 2) FROM t;
--! 22023
SELECT last_value(n, true) OVER w, first(n) OVER w, first_value(n, true) OVER (ORDER BY k ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING), last(n) OVER w FROM t WINDOW w AS (ORDER BY k) ORDER BY k;
--> NULL | NULL | 5 | NULL
--> 5 | NULL | 5 | 5
--> 5 | NULL | 5 | 5
--> 5 | NULL | 8 | NULL
--> 8 | NULL | 8 | 8
SELECT count(*) OVER (ORDER BY d RANGE INTERVAL 1 DAY PRECEDING) FROM VALUES (DATE '2031-04-09'), (DATE '2031-04-10'), (DATE '2031-04-12') v(d) ORDER BY d;
--> 1
--> 2
--> 1
