-- Values on both sides of 2^53 and 2^105, where a vector changes its form and a loop leaves its fast path.
CREATE TABLE edges (id int, big bigint, money numeric(15,2), wide numeric(30,4), huge numeric(60,0), at timestamp);
INSERT INTO edges VALUES
  (1, 9007199254740991, 9999999999999.99, 1.5, 1, '2020-01-01 00:00:00.000001'),
  (2, 9007199254740992, -9999999999999.99, 900719925474.0992, 40564819207303340847894502572032, '9999-12-31 23:59:59.999999'),
  (3, 9007199254740993, 0.01, 900719925474.0993, 40564819207303340847894502572033, '9999-12-31 23:59:59.999998'),
  (4, 9007199254740993, 'NaN', -99999999999999999999999999.9999, 40564819207303340847894502572033, 'infinity'),
  (5, 9223372036854775807, NULL, 'NaN', -1e59, '-infinity'),
  (6, -9223372036854775808, 0, NULL, NULL, NULL),
  (7, NULL, 0.01, 1.5, 'NaN', '0001-01-01'),
  (8, 7, 7, 7, 7, '2020-01-01 00:00:00.000001');
SELECT * FROM edges ORDER BY id;
--> 1 | 9007199254740991 | 9999999999999.99 | 1.5000 | 1 | 2020-01-01 00:00:00.000001
--> 2 | 9007199254740992 | -9999999999999.99 | 900719925474.0992 | 40564819207303340847894502572032 | 9999-12-31 23:59:59.999999
--> 3 | 9007199254740993 | 0.01 | 900719925474.0993 | 40564819207303340847894502572033 | 9999-12-31 23:59:59.999998
--> 4 | 9007199254740993 | NaN | -99999999999999999999999999.9999 | 40564819207303340847894502572033 | infinity
--> 5 | 9223372036854775807 | NULL | NaN | -100000000000000000000000000000000000000000000000000000000000 | -infinity
--> 6 | -9223372036854775808 | 0.00 | NULL | NULL | NULL
--> 7 | NULL | 0.01 | 1.5000 | NaN | 0001-01-01 00:00:00
--> 8 | 7 | 7.00 | 7.0000 | 7 | 2020-01-01 00:00:00.000001
SELECT id FROM edges ORDER BY big DESC, id;
--> 7
--> 5
--> 3
--> 4
--> 2
--> 1
--> 8
--> 6
SELECT id FROM edges ORDER BY wide NULLS FIRST, id;
--> 6
--> 4
--> 1
--> 7
--> 8
--> 2
--> 3
--> 5
SELECT id FROM edges ORDER BY huge, id DESC;
--> 5
--> 1
--> 8
--> 2
--> 4
--> 3
--> 7
--> 6
SELECT id FROM edges ORDER BY at, id;
--> 5
--> 7
--> 1
--> 8
--> 3
--> 2
--> 4
--> 6
SELECT id FROM edges WHERE big = 9007199254740993;
--> 3
--> 4
SELECT id FROM edges WHERE big > 9007199254740992;
--> 3
--> 4
--> 5
SELECT id FROM edges WHERE at < '9999-12-31 23:59:59.999999';
--> 1
--> 3
--> 5
--> 7
--> 8
SELECT id FROM edges WHERE big IN (1, 2, 3, 4, 5, 6, 7, 8, 9007199254740992, 9223372036854775807);
--> 2
--> 5
--> 8
SELECT big, count(*) FROM edges GROUP BY big;
--> NULL | 1
--> 9007199254740993 | 2
--> 9007199254740991 | 1
--> 9007199254740992 | 1
--> -9223372036854775808 | 1
--> 7 | 1
--> 9223372036854775807 | 1
SELECT big / 2 * 2, count(*) FROM edges GROUP BY 1;
--> NULL | 1
--> 9223372036854775806 | 1
--> 6 | 1
--> 9007199254740992 | 3
--> -9223372036854775808 | 1
--> 9007199254740990 | 1
SELECT huge, count(*) FROM edges GROUP BY huge;
--> NaN | 1
--> NULL | 1
--> 40564819207303340847894502572032 | 1
--> 40564819207303340847894502572033 | 2
--> -100000000000000000000000000000000000000000000000000000000000 | 1
--> 1 | 1
--> 7 | 1
SELECT wide * wide, count(*) FROM edges GROUP BY 1;
--> NULL | 1
--> NaN | 1
--> 9999999999999999999999999999980000000000000000000000.00000001 | 1
--> 49.00000000 | 1
--> 811296384146066816957890.05144064 | 1
--> 2.25000000 | 2
--> 811296384146066997101875.14626049 | 1
SELECT at, count(*) FROM edges GROUP BY at;
--> NULL | 1
--> 9999-12-31 23:59:59.999998 | 1
--> 2020-01-01 00:00:00.000001 | 2
--> 9999-12-31 23:59:59.999999 | 1
--> -infinity | 1
--> 0001-01-01 00:00:00 | 1
--> infinity | 1
SELECT sum(big), min(big), max(big), avg(big), min(at), max(at) FROM edges;
--> 36028797018963975 | -9223372036854775808 | 9223372036854775807 | 5146971002709139.2857 | -infinity | infinity
SELECT sum(money), min(money), max(money), min(wide), max(wide), min(huge), max(huge) FROM edges;
--> NaN | -9999999999999.99 | NaN | -99999999999999999999999999.9999 | NaN | -100000000000000000000000000000000000000000000000000000000000 | NaN
SELECT sum(money * money), sum(wide), sum(huge), avg(huge) FROM edges WHERE id < 4;
--> 199999999999999600000000000.0003 | 1801439850949.6985 | 81129638414606681695789005144066 | 27043212804868893898596335048022
SELECT id % 2, min(big), max(big), sum(big) FROM edges WHERE id BETWEEN 2 AND 6 GROUP BY 1;
--> 0 | -9223372036854775808 | 9007199254740993 | -9205357638345293823
--> 1 | 9007199254740993 | 9223372036854775807 | 9232379236109516800
SELECT id, money * money * money, money + wide, wide - huge, -huge, money * 0 FROM edges;
--> 1 | 999999999999997000000000000002999999999.999999 | 10000000000001.4900 | 0.5000 | -1 | 0.00
--> 2 | -999999999999997000000000000002999999999.999999 | -9099280074525.8908 | -40564819207303340846993782646557.9008 | -40564819207303340847894502572032 | 0.00
--> 3 | 0.000001 | 900719925474.1093 | -40564819207303340846993782646558.9007 | -40564819207303340847894502572033 | 0.00
--> 4 | NaN | NaN | -40564919207303340847894502572032.9999 | -40564819207303340847894502572033 | NaN
--> 5 | NULL | NULL | NaN | 100000000000000000000000000000000000000000000000000000000000 | NULL
--> 6 | 0.000000 | NULL | NULL | NULL | 0.00
--> 7 | 0.000001 | 1.5100 | NaN | NaN | 0.00
--> 8 | 343.000000 | 14.0000 | 0.0000 | -7 | 0.00
SELECT id, wide % money FROM edges WHERE money <> 0;
--> 1 | 1.5000
--> 2 | 900719925474.0992
--> 3 | 0.0093
--> 4 | NaN
--> 7 | 0.0000
--> 8 | 0.0000
SELECT id, big % 10, big / -3, big - id FROM edges WHERE id <> 6;
--> 1 | 1 | -3002399751580330 | 9007199254740990
--> 2 | 2 | -3002399751580330 | 9007199254740990
--> 3 | 3 | -3002399751580331 | 9007199254740990
--> 4 | 3 | -3002399751580331 | 9007199254740989
--> 5 | 7 | -3074457345618258602 | 9223372036854775802
--> 7 | NULL | NULL | NULL
--> 8 | 7 | -2 | -1
SELECT big + 1 FROM edges WHERE id = 5;
--! 22003 bigint out of range
SELECT -big FROM edges WHERE id = 6;
--! 22003 bigint out of range
SELECT id * 2147483647 FROM edges WHERE id = 2;
--! 22003 integer out of range
SELECT id / (id - 1) FROM edges;
--! 22012 division by zero
SELECT (id - 1) * -1 * 1::float8, ((1 - id) % 1)::float8, ((id - 1) / -5)::float8 FROM edges WHERE id = 1;
--> 0 | 0 | 0
SELECT a.id, b.id FROM edges a JOIN edges b ON a.big = b.big;
--> 1 | 1
--> 2 | 2
--> 3 | 4
--> 3 | 3
--> 4 | 4
--> 4 | 3
--> 5 | 5
--> 6 | 6
--> 8 | 8
SELECT a.id, b.id FROM edges a JOIN edges b ON a.big = b.id;
--> 8 | 7
SELECT a.id, b.id FROM edges a JOIN edges b ON a.id = b.big;
--> 7 | 8
SELECT a.id, b.id FROM edges a JOIN edges b ON a.huge = b.huge;
--> 1 | 1
--> 2 | 2
--> 3 | 4
--> 3 | 3
--> 4 | 4
--> 4 | 3
--> 5 | 5
--> 7 | 7
--> 8 | 8
SELECT a.id, b.id FROM edges a JOIN edges b ON a.money = b.wide;
--> 4 | 5
--> 8 | 8
SELECT a.id, b.id FROM edges a JOIN edges b ON a.big = b.wide * 10000;
--> 2 | 2
--> 4 | 3
--> 3 | 3
SELECT a.id, b.id FROM edges a JOIN edges b ON a.money = b.id / 100::numeric;
--> 3 | 1
--> 7 | 1
SELECT id, CASE WHEN id < 3 THEN money ELSE 0 END, coalesce(money, wide) FROM edges;
--> 1 | 9999999999999.99 | 9999999999999.99
--> 2 | -9999999999999.99 | -9999999999999.99
--> 3 | 0 | 0.01
--> 4 | 0 | NaN
--> 5 | 0 | NaN
--> 6 | 0 | 0.00
--> 7 | 0 | 0.01
--> 8 | 0 | 7.00
CREATE TABLE floats (id int, x float8);
INSERT INTO floats VALUES (1, 0), (2, '-0'), (3, 'NaN'), (4, 'NaN'), (5, 'Infinity'), (6, '-Infinity'), (7, NULL), (8, 0.5), (9, -1e308);
SELECT id FROM floats ORDER BY x, id DESC;
--> 6
--> 9
--> 2
--> 1
--> 8
--> 5
--> 4
--> 3
--> 7
SELECT min(id), count(*) FROM floats GROUP BY x;
--> 7 | 1
--> 1 | 2
--> 8 | 1
--> 9 | 1
--> 6 | 1
--> 5 | 1
--> 3 | 2
SELECT min(x), max(x), min(x) FILTER (WHERE id IN (3, 8)), min(x) FILTER (WHERE id = 3), sum(x) FILTER (WHERE id IN (5, 8)) FROM floats;
--> -Infinity | NaN | 0.5 | NaN | Infinity
SELECT a.id, b.id FROM floats a JOIN floats b ON a.x = b.x WHERE a.id < b.id;
--> 1 | 2
--> 3 | 4
SELECT id, x < 'NaN', x <= 0, x > 0, x >= 'NaN', x <> 'NaN' FROM floats;
--> 1 | t | t | f | f | t
--> 2 | t | t | f | f | t
--> 3 | f | f | t | t | f
--> 4 | f | f | t | t | f
--> 5 | t | f | t | f | t
--> 6 | t | t | f | f | t
--> 7 | NULL | NULL | NULL | NULL | NULL
--> 8 | t | f | t | f | t
--> 9 | t | t | f | f | t
SELECT x * 10 FROM floats WHERE id = 9;
--! 22003 value out of range: overflow
SELECT sum(x) FROM floats, (VALUES (1), (2)) twice (n) WHERE id = 9;
--! 22003 value out of range: overflow
