CREATE TABLE readings (id int, site text, level int, amount numeric(6, 2), ratio float8, day date);
INSERT INTO readings VALUES
  (1, 'north', 10, 1.50, 0.1, '2031-01-01'), (2, 'north', 10, NULL, 0.2, '2031-01-02'),
  (3, 'north', 12, 2.25, 1e20, '2031-01-05'), (4, 'north', 15, -4.00, 0.3, '2031-01-05'),
  (5, 'north', NULL, 8.00, 0.4, NULL), (6, 'south', 2147483647, 0.10, 'NaN', '2031-02-01'),
  (7, 'south', -2147483648, 0.20, 'Infinity', '2031-03-01'), (8, NULL, 1, 3.00, 1, '2031-01-01'),
  (9, NULL, 1, 3.00, NULL, '2031-01-01');

SELECT id, row_number() OVER (w ROWS UNBOUNDED PRECEDING) > 0, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w
FROM readings WINDOW w AS (PARTITION BY site ORDER BY level) ORDER BY id;
--: id int4 | ?column? bool | rank int8 | dense_rank int8 | percent_rank float8 | cume_dist float8
--> 1 | t | 1 | 1 | 0 | 0.4
--> 2 | t | 1 | 1 | 0 | 0.4
--> 3 | t | 3 | 2 | 0.5 | 0.6
--> 4 | t | 4 | 3 | 0.75 | 0.8
--> 5 | t | 5 | 4 | 1 | 1
--> 6 | t | 2 | 2 | 1 | 1
--> 7 | t | 1 | 1 | 0 | 0.5
--> 8 | t | 1 | 1 | 0 | 1
--> 9 | t | 1 | 1 | 0 | 1

SELECT id, ntile(4) OVER w, ntile(20) OVER w, lag(amount) OVER w, lead(level, 2, -1) OVER w, lag(id, -1) OVER w, lead(id, NULL) OVER w, lag(amount, 1, 0) OVER w
FROM readings WINDOW w AS (ORDER BY id) ORDER BY id;
--: id int4 | ntile int4 | ntile int4 | lag numeric | lead int4 | lag int4 | lead int4 | lag numeric
--> 1 | 1 | 1 | NULL | 12 | 2 | NULL | 0
--> 2 | 1 | 2 | 1.50 | 15 | 3 | NULL | 1.50
--> 3 | 1 | 3 | NULL | NULL | 4 | NULL | NULL
--> 4 | 2 | 4 | 2.25 | 2147483647 | 5 | NULL | 2.25
--> 5 | 2 | 5 | -4.00 | -2147483648 | 6 | NULL | -4.00
--> 6 | 3 | 6 | 8.00 | 1 | 7 | NULL | 8.00
--> 7 | 3 | 7 | 0.10 | 1 | 8 | NULL | 0.10
--> 8 | 4 | 8 | 0.20 | -1 | 9 | NULL | 0.20
--> 9 | 4 | 9 | 3.00 | -1 | NULL | NULL | 3.00

-- The default frame ends at the last peer.
SELECT id, sum(amount) OVER w, avg(amount) OVER w, count(amount) OVER w, max(day) OVER w, count(*) OVER ()
FROM readings WINDOW w AS (PARTITION BY site ORDER BY level) ORDER BY id;
--> 1 | 1.50 | 1.50000000000000000000 | 1 | 2031-01-02 | 9
--> 2 | 1.50 | 1.50000000000000000000 | 1 | 2031-01-02 | 9
--> 3 | 3.75 | 1.8750000000000000 | 2 | 2031-01-05 | 9
--> 4 | -0.25 | -0.08333333333333333333 | 3 | 2031-01-05 | 9
--> 5 | 7.75 | 1.9375000000000000 | 4 | 2031-01-05 | 9
--> 6 | 0.30 | 0.15000000000000000000 | 2 | 2031-03-01 | 9
--> 7 | 0.20 | 0.20000000000000000000 | 1 | 2031-03-01 | 9
--> 8 | 6.00 | 3.0000000000000000 | 2 | 2031-01-01 | 9
--> 9 | 6.00 | 3.0000000000000000 | 2 | 2031-01-01 | 9

-- A large float that has left the frame leaves no rounding error behind.
SELECT id, sum(ratio) OVER (ORDER BY id ROWS 1 PRECEDING) FROM readings ORDER BY id;
--> 1 | 0.1
--> 2 | 0.30000000000000004
--> 3 | 1e+20
--> 4 | 1e+20
--> 5 | 0.7
--> 6 | NaN
--> 7 | NaN
--> 8 | Infinity
--> 9 | 1

-- An offset may reach past the ends of the key's type.
SELECT id, count(*) OVER (ORDER BY level RANGE BETWEEN 2 PRECEDING AND 3 FOLLOWING),
  count(*) OVER (ORDER BY level DESC RANGE BETWEEN 2 PRECEDING AND 3 FOLLOWING),
  count(*) OVER (ORDER BY level DESC NULLS LAST RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING),
  count(*) OVER (ORDER BY level NULLS FIRST RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
  count(*) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND 9223372036854775000 FOLLOWING)
FROM readings ORDER BY id;
--> 1 | 3 | 3 | 4 | 4 | 9
--> 2 | 3 | 3 | 4 | 4 | 8
--> 3 | 4 | 3 | 6 | 6 | 7
--> 4 | 1 | 2 | 7 | 7 | 6
--> 5 | 1 | 1 | 1 | 1 | 5
--> 6 | 1 | 1 | 8 | 8 | 4
--> 7 | 1 | 1 | 1 | 1 | 3
--> 8 | 2 | 2 | 2 | 2 | 2
--> 9 | 2 | 2 | 2 | 2 | 1

SELECT id, sum(amount) OVER (ORDER BY day RANGE INTERVAL '3 days' PRECEDING),
  count(*) OVER (ORDER BY amount RANGE BETWEEN 0.755 PRECEDING AND 0.75 FOLLOWING),
  count(*) OVER (ORDER BY ratio RANGE BETWEEN 0.25 PRECEDING AND 1 FOLLOWING)
FROM readings ORDER BY id;
--> 1 | 7.50 | 2 | 5
--> 2 | 7.50 | 1 | 5
--> 3 | -1.75 | 4 | 1
--> 4 | -1.75 | 1 | 5
--> 5 | 8.00 | 1 | 4
--> 6 | 0.10 | 2 | 1
--> 7 | 0.20 | 2 | 1
--> 8 | 7.50 | 3 | 1
--> 9 | 7.50 | 3 | 1

SELECT id, sum(id) OVER (w GROUPS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE CURRENT ROW),
  sum(id) OVER (w GROUPS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE GROUP),
  sum(id) OVER (w GROUPS BETWEEN 1 PRECEDING AND 1 FOLLOWING EXCLUDE TIES),
  first_value(level) OVER (w GROUPS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING EXCLUDE GROUP)
FROM readings WINDOW w AS (ORDER BY level) ORDER BY id;
--> 1 | 22 | 20 | 21 | 12
--> 2 | 21 | 20 | 22 | 12
--> 3 | 7 | 7 | 10 | 15
--> 4 | 9 | 9 | 13 | 2147483647
--> 5 | 6 | 6 | 11 | NULL
--> 6 | 9 | 9 | 15 | NULL
--> 7 | 17 | 17 | 24 | 1
--> 8 | 19 | 10 | 18 | 10
--> 9 | 18 | 10 | 19 | 10

SELECT id, string_agg(site, '/') OVER w, array_agg(id) FILTER (WHERE id % 2 = 1) OVER w, nth_value(id, 3) OVER w
FROM readings WINDOW w AS (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) ORDER BY id;
--> 1 | north/north | {1} | NULL
--> 2 | north/north/north | {1,3} | 3
--> 3 | north/north/north | {3} | 4
--> 4 | north/north/north | {3,5} | 5
--> 5 | north/north/south | {5} | 6
--> 6 | north/south/south | {5,7} | 7
--> 7 | south/south | {7} | 8
--> 8 | south | {7,9} | 9
--> 9 | NULL | {9} | NULL

SELECT sum(total), sum(least_value), sum(spread), round(sum(float_spread)) FROM (
  SELECT sum(n) OVER w AS total, min(n * 37 % 1009) OVER w AS least_value, var_pop(n % 7) OVER w AS spread,
    var_samp(n::float8) OVER w AS float_spread
  FROM generate_series(1, 2000) n WINDOW w AS (ORDER BY n ROWS BETWEEN 100 PRECEDING AND 50 FOLLOWING)
) frames;
--> 292195550 | 7899 | 7991.0860807306558242 | 3697400

SELECT sum(id) OVER (ORDER BY id ROWS -1 PRECEDING) FROM readings;
--! 22013 frame starting offset must not be negative
SELECT sum(id) OVER (ORDER BY id GROUPS BETWEEN CURRENT ROW AND NULL FOLLOWING) FROM readings;
--! 22004 frame ending offset must not be null
SELECT sum(id) OVER (ORDER BY id RANGE -1 PRECEDING) FROM readings;
--! 22013 invalid preceding or following size in window function
SELECT ntile(0) OVER () FROM readings;
--! 22014 argument of ntile must be greater than zero
SELECT nth_value(id, 0) OVER () FROM readings;
--! 22016 argument of nth_value must be greater than zero
