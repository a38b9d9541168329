CREATE TABLE samples (g int, s smallint, i int, b bigint, r real, d float8, n numeric, m numeric(8, 2), t text, ok bool, span interval);
INSERT INTO samples VALUES
  (1, 32767, 2147483647, 9223372036854775807, 0.5, 1.5, 1.5, 10.25, 'pike', true, '1 month'),
  (1, 32767, 2147483647, 9223372036854775806, 0.25, 2.5, 2.125, -0.50, 'élan', false, '1 day 02:00'),
  (1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (1, -4, 6, -3, 4, 8, 100, 3.00, 'Zander', true, '-30 minutes'),
  (2, 1, 1, 1, 'NaN', 'Infinity', 'NaN', 'NaN', '', true, '0'),
  (2, 2, 2, 2, 1, 1, 1, 1, '😀', true, '1 second'),
  (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);

SELECT g, count(*), count(i), sum(s), sum(i), sum(b), sum(r), sum(d), sum(n), sum(m), sum(span) FROM samples GROUP BY g ORDER BY g;
--: g int4 | count int8 | count int8 | sum int8 | sum int8 | sum numeric | sum float4 | sum float8 | sum numeric | sum numeric | sum interval
--> 1 | 4 | 3 | 65530 | 4294967300 | 18446744073709551610 | 4.75 | 12 | 103.625 | 12.75 | 1 mon 1 day 01:30:00
--> 2 | 2 | 2 | 3 | 3 | 3 | NaN | Infinity | NaN | NaN | 00:00:01
--> 3 | 1 | 0 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT g, avg(s), avg(i), avg(b), avg(r), avg(d), avg(n), avg(m), avg(span) FROM samples GROUP BY g ORDER BY g;
--: g int4 | avg numeric | avg numeric | avg numeric | avg float8 | avg float8 | avg numeric | avg numeric | avg interval
--> 1 | 21843.333333333333 | 1431655766.66666667 | 6148914691236517203 | 1.5833333333333333 | 4 | 34.5416666666666667 | 4.2500000000000000 | 10 days 08:30:00
--> 2 | 1.5000000000000000 | 1.5000000000000000 | 1.5000000000000000 | NaN | Infinity | NaN | NaN | 00:00:00.5
--> 3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT g, min(b), max(b), min(r), max(r), max(n), min(m), min(t), max(t), max(span), max(ARRAY[s, g]) FROM samples GROUP BY g ORDER BY g;
--: g int4 | min int8 | max int8 | min float4 | max float4 | max numeric | min numeric | min text | max text | max interval | max int4[]
--> 1 | -3 | 9223372036854775807 | 0.25 | 4 | 100 | -0.50 | Zander | élan | 1 mon | {NULL,1}
--> 2 | 1 | 2 | 1 | NaN | NaN | 1.00 | "" | 😀 | 00:00:01 | {2,2}
--> 3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | {NULL,3}

SELECT g, bool_and(ok), bool_or(ok), every(ok), bit_and(s), bit_or(i), bit_xor(b) FROM samples GROUP BY g ORDER BY g;
--> 1 | f | t | f | 32764 | 2147483647 | -4
--> 2 | t | t | t | 0 | 3 | 3
--> 3 | NULL | NULL | NULL | NULL | NULL | NULL

SELECT g, variance(i), stddev(b), var_pop(m), stddev_pop(n), stddev_samp(d), var_pop(r) FROM samples GROUP BY g ORDER BY g;
--: g int4 | variance numeric | stddev numeric | var_pop numeric | stddev_pop numeric | stddev_samp float8 | var_pop float8
--> 1 | 1537228662787538960 | 5325116328314171701 | 20.0416666666666667 | 46.2867346607595075 | 3.5 | 2.9305555555555554
--> 2 | 0.50000000000000000000 | 0.70710678118654752440 | NaN | NaN | NaN | NaN
--> 3 | NULL | NULL | NULL | NULL | NULL | NULL

SELECT variance(i), var_pop(i), stddev(d), stddev_pop(m) FROM samples WHERE i = 6;
--> NULL | 0 | NULL | 0

SELECT g, corr(d, r), covar_samp(d, r), regr_slope(d, r), regr_intercept(d, r), regr_r2(d, r), regr_count(d, r), regr_avgy(d, r)
FROM samples GROUP BY g ORDER BY g;
--> 1 | 0.979465637726506 | 7.1875 | 1.6350710900473935 | 1.4111374407582937 | 0.9593529354869911 | 3 | 4
--> 2 | NaN | NaN | NaN | NaN | NaN | 2 | Infinity
--> 3 | NULL | NULL | NULL | NULL | NULL | 0 | NULL

SELECT g, array_agg(s ORDER BY s), string_agg(t, ', ' ORDER BY t), string_agg(t, NULL ORDER BY t), string_agg(t::bytea, '\x00' ORDER BY t)
FROM samples GROUP BY g ORDER BY g;
--> 1 | {-4,32767,32767,NULL} | Zander, pike, élan | Zanderpikeélan | \x5a616e6465720070696b6500c3a96c616e
--> 2 | {1,2} | , 😀 | 😀 | \x00f09f9880
--> 3 | {NULL} | NULL | NULL | NULL

SELECT length(string_agg(n::text, ',' ORDER BY n)), md5(string_agg(n::text, ',' ORDER BY n)) FROM generate_series(1, 10000) n;
--> 48893 | c948633e6c00ea1782ddd64bfa2ac251
SELECT array_agg(ARRAY[g, s] ORDER BY s) FROM samples WHERE g = 2;
--> {{2,1},{2,2}}
SELECT array_agg(a) FROM (VALUES (ARRAY[1]), (ARRAY[1, 2])) t(a);
--! 2202E cannot accumulate arrays of different dimensionality
SELECT array_agg(a) FROM (VALUES (ARRAY[1]), (NULL)) t(a);
--! 22004 cannot accumulate null arrays
SELECT count(*), sum(i), avg(m), min(t), array_agg(i), string_agg(t, ','), stddev(i), bool_and(ok) FROM samples WHERE false;
--> 0 | NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT g, percentile_cont(0.25) WITHIN GROUP (ORDER BY i), percentile_cont(ARRAY[1, NULL, 0.5]) WITHIN GROUP (ORDER BY s DESC),
  percentile_cont(0.75) WITHIN GROUP (ORDER BY span), percentile_disc(0.5) WITHIN GROUP (ORDER BY t), mode() WITHIN GROUP (ORDER BY s)
FROM samples GROUP BY g ORDER BY g;
--: g int4 | percentile_cont float8 | percentile_cont float8[] | percentile_cont interval | percentile_disc text | mode int2
--> 1 | 1073741826.5 | {-4,NULL,32767} | 16 days -11:00:00 | pike | 32767
--> 2 | 1.25 | {1,NULL,1.5} | 00:00:00.75 | "" | 1
--> 3 | NULL | NULL | NULL | NULL | NULL

SELECT percentile_disc(1.5) WITHIN GROUP (ORDER BY i) FROM samples;
--! 22003 percentile value 1.5 is not between 0 and 1
SELECT sum(x) FROM (VALUES (1e308::float8), (1e308)) t(x);
--! 22003 value out of range: overflow
