-- Moving filters and reordering joins must not change which rows find a match.

CREATE TABLE ports (id int PRIMARY KEY, depth int, code varchar(8) UNIQUE);
CREATE TABLE ships (id bigint PRIMARY KEY, port int, draught int);
CREATE TABLE cargo (ship bigint, tons numeric(6, 1), label text);
INSERT INTO ports VALUES (1, 12, 'ABD'), (2, 7, 'BRG'), (3, NULL, NULL);
INSERT INTO ships VALUES (10, 1, 9), (11, 1, NULL), (12, 2, 8), (13, NULL, 4);
INSERT INTO cargo VALUES (10, 5.5, '12'), (10, 2.0, 'salt'), (12, NULL, '7'), (99, 1.0, NULL);

SELECT p.id, s.id FROM ports p LEFT JOIN ships s ON s.port = p.id AND p.depth > 10;
--> 1 | 10
--> 1 | 11
--> 2 | NULL
--> 3 | NULL
SELECT p.id, s.id FROM ports p LEFT JOIN ships s ON s.port = p.id WHERE s.draught IS NULL;
--> 1 | 11
--> 3 | NULL
SELECT p.id, s.id FROM ports p LEFT JOIN ships s ON s.port = p.id WHERE coalesce(s.draught, 0) < 9 OR s.id = 10;
--> 1 | 10
--> 1 | 11
--> 2 | 12
--> 3 | NULL
SELECT p.id, s.id FROM ports p FULL JOIN ships s ON s.port = p.id AND s.draught > 8 WHERE p.id > 1;
--> 2 | NULL
--> 3 | NULL
SELECT p.id, s.id FROM ports p FULL JOIN ships s ON s.port = p.id WHERE p.id = 3 OR s.id = 13;
--> NULL | 13
--> 3 | NULL
SELECT p.id, s.id, tons FROM ports p LEFT JOIN (ships s JOIN cargo ON ship = s.id) ON s.port = p.id WHERE p.id IN (2, 3);
--> 2 | 12 | NULL
--> 3 | NULL | NULL
SELECT p.id, s.id, tons FROM cargo RIGHT JOIN ships s ON ship = s.id RIGHT JOIN ports p ON s.port = p.id AND tons IS NULL;
--> 1 | 11 | NULL
--> 2 | 12 | NULL
--> 3 | NULL | NULL
SELECT p.id, one FROM ports p LEFT JOIN (SELECT port, 1 AS one FROM ships) s ON s.port = p.id WHERE one IS NULL;
--> 3 | NULL
SELECT count(*) FROM ships s LEFT JOIN ports p ON p.id = s.port LEFT JOIN cargo ON ship = s.id;
--> 5
SELECT s.id FROM ships s, ports p WHERE s.port = p.id AND p.id = s.draught - 8 AND s.port = 1;
--> 10
SELECT s.id FROM ships s, ports p WHERE (s.port = p.id AND depth > 10 AND draught > 8) OR (s.port = p.id AND depth < 10);
--> 10
--> 12

-- A filter stops at a limit, a window and a total.
SELECT id FROM (SELECT id FROM ships ORDER BY id LIMIT 2) s WHERE id > 10;
--> 11
SELECT id, n FROM (SELECT id, port, count(*) OVER (PARTITION BY port) AS n FROM ships) s WHERE id > 10 AND port = 1;
--> 11 | 2
SELECT n FROM (SELECT count(*) AS n FROM ships) s WHERE false;
SELECT count(*), count(DISTINCT port) FROM ships WHERE 1 = 0;
--> 0 | 0
SELECT port, count(DISTINCT draught), sum(DISTINCT draught) FROM ships GROUP BY port;
--> 1 | 1 | 9
--> 2 | 1 | 8
--> NULL | 1 | 4

-- A term stays behind its guard, and an error in a constant waits for a row.
SELECT ship FROM cargo WHERE label ~ '^[0-9]+$' AND label::int = 7;
--> 12
--@ only lakewire
SELECT id FROM ships WHERE CASE WHEN id > 0 THEN true ELSE 1 / 0 = 1 END AND port = 2;
--> 12

-- What is compared with NULL is not computed, and a comparison with TRUE is its other operand.
--@ only rows segments workers postgres
SELECT id FROM ships WHERE draught * 2147483647 > NULL OR (draught * 2147483647 > 0 AND NULL) OR id = 13;
--> 13

SELECT true = deep, nullif(false, deep) FROM (SELECT depth > 10 FROM ports WHERE id = 1) p(deep);
--> t | f

-- A volatile call is made once for each row.
SELECT count(*) FROM (SELECT random() AS r FROM generate_series(1, 50)) s WHERE r = r;
--> 50

-- Index bounds of another width or type than their column.
SELECT id FROM ports WHERE id < 5000000000;
--> 1
--> 2
--> 3
SELECT id FROM ports WHERE id = 4294967297;
SELECT id FROM ports WHERE id > $1::bigint;
--$ -5000000000
--> 1
--> 2
--> 3
SELECT id FROM ports WHERE code = 'BRG' OR code = 'A' OR code = 'B' OR code = 'C' OR code = NULL;
--> 2
SELECT id FROM ships WHERE id IN (10, 12, 10, NULL);
--> 10
--> 12
SELECT id FROM ships ORDER BY id LIMIT $1 OFFSET $2;
--$ 9223372036854775807 | 3
--> 13

-- A date is its midnight.
SELECT d, d < timestamp '1969-12-31 12:00', d >= timestamp '1969-12-31 12:00', d = timestamp '1969-12-31 12:00', d <= timestamp '1969-12-31'
FROM (VALUES (date '1969-12-30'), (date '1969-12-31'), (date '1970-01-01'), (date 'infinity')) v(d);
--> 1969-12-30 | t | f | f | t
--> 1969-12-31 | t | f | f | t
--> 1970-01-01 | f | t | f | f
--> infinity | f | t | f | f

-- Enough rows for an OR of keys to be hashed. A pair that passes two branches counts once.
CREATE TABLE calls (caller int, callee int);
INSERT INTO calls SELECT nullif(n % 170, 0), nullif(n * 7 % 190, 1) FROM generate_series(1, 400) n;
SELECT count(*), sum(a.caller), sum(b.callee) FROM calls a JOIN calls b ON a.caller = b.caller OR a.callee = b.callee;
--> 1436 | 98824 | 133043
SELECT count(*), count(b.caller) FROM calls a LEFT JOIN calls b ON (a.caller = b.callee + 100 AND b.caller > 50) OR a.callee = b.caller + 150;
--> 659 | 420
SELECT count(*) FROM calls a JOIN calls b ON a.caller = b.callee OR b.caller IS NULL;
--> 1633
SELECT count(*) FROM calls a WHERE NOT EXISTS (SELECT FROM calls b WHERE b.caller = a.callee + 90 OR b.callee = a.caller + 90);
--> 78
SELECT (caller, callee) IN (SELECT callee, caller FROM calls) AS found, count(*) FROM calls GROUP BY 1;
--> NULL | 12
--> f | 378
--> t | 10

-- The same for outer values that are not told apart by equality, and for rows that cannot be computed twice.
SELECT count(*), count(b.caller) FROM (SELECT caller::float8 AS f, callee FROM calls ORDER BY 1, 2 LIMIT 390) a LEFT JOIN calls b ON a.f = b.callee + 100 OR a.callee = b.caller + 150;
--> 721 | 509
SELECT f, (SELECT max(f::text || callee) FROM calls WHERE caller = n) FROM (SELECT * FROM (VALUES (3, 0::float8), (3, '-0'), (2, 'NaN'), (0, 1)) v(n, f) ORDER BY n, f::text LIMIT 4) s;
--> 1 | NULL
--> NaN | NaN64
--> -0 | -071
--> 0 | 071

-- A member that comes twice in an array matches once.
SELECT count(*), count(b.caller) FROM calls a LEFT JOIN calls b ON b.caller = ANY (ARRAY[a.caller + 100, a.callee + 100, a.callee + 100]);
--> 811 | 686
SELECT count(*) FROM calls a WHERE NOT EXISTS (SELECT FROM calls b WHERE a.caller = ANY (ARRAY[b.caller * 2, b.callee * 3]));
--> 139
SELECT id, id = ANY (ARRAY(SELECT port FROM ships)) FROM ports;
--> 1 | t
--> 2 | t
--> 3 | NULL

-- Inequalities against all the rows of a subquery.
SELECT id, depth > ALL (SELECT draught FROM ships), depth < ANY (SELECT draught FROM ships), depth >= ALL (SELECT draught FROM ships WHERE id = 0) FROM ports;
--> 1 | NULL | NULL | t
--> 2 | f | t | t
--> 3 | NULL | NULL | t
SELECT id FROM ports WHERE NOT EXISTS (SELECT FROM ships WHERE draught >= depth);
--> 1
--> 3

-- A long list of rows, one of them twice.
SELECT caller, callee FROM calls WHERE (caller, callee) IN ((1, 7), (1, 7), (2, 14), (3, 5000000000), (4, 28), (5, 0), (6, 0), (7, 0), (8, 0), (9, 0), (10, 0), (11, 0), (12, 0), (13, 0), (14, 0), (15, 0), (16, 0), (17, NULL));
--> 1 | 7
--> 2 | 14
--> 4 | 28

-- A few keys, some repeated, sought in a large table.
--@ script rows postgres
CREATE TABLE berths (id int PRIMARY KEY, name text);
INSERT INTO berths SELECT n, 'berth ' || n FROM generate_series(1, 60000) n;
SELECT name FROM berths WHERE id IN (SELECT port FROM ships);
--> berth 1
--> berth 2
SELECT s.id, name FROM ships s LEFT JOIN berths b ON b.id = s.id * s.port * 5000;
--> 10 | berth 50000
--> 11 | berth 55000
--> 12 | NULL
--> 13 | NULL
SELECT id FROM berths WHERE name LIKE 'berth 5999_';
--> 59990
--> 59991
--> 59992
--> 59993
--> 59994
--> 59995
--> 59996
--> 59997
--> 59998
--> 59999
