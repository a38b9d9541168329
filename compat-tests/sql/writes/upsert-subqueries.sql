CREATE TABLE stock (item text PRIMARY KEY, count int, tags text[], price numeric(6, 2));
CREATE TABLE prices (item text, price numeric);
INSERT INTO stock VALUES ('bolt', 1, '{m4}', 1), ('nut', 0, '{}', 2) RETURNING xmax = 0;
--> t
--> t
INSERT INTO prices VALUES ('bolt', 0.125), ('rivet', 1), ('rivet', 2);

INSERT INTO stock AS s VALUES ('pin', 1), ('bolt', 2), ('clip', 3), ('nut', 4)
ON CONFLICT (item) DO UPDATE SET count = s.count + excluded.count WHERE s.count > 0
RETURNING *, xmax = 0 AS inserted, s.xmax::text::int > 0 AS updated;
--> pin | 1 | NULL | NULL | t | f
--> bolt | 3 | {m4} | 1.00 | f | t
--> clip | 3 | NULL | NULL | t | f
INSERT INTO stock VALUES ('pin', 9), ('hook', 9) ON CONFLICT DO NOTHING RETURNING item, xmax = 0;
--> hook | t
WITH done AS (
  INSERT INTO stock VALUES ('pin', 5), ('hook', 5), ('peg', 5) ON CONFLICT (item) DO UPDATE SET count = 5 RETURNING xmax
) SELECT count(*) FILTER (WHERE xmax = 0), count(*) FROM done;
--> 1 | 3

-- A subquery runs only for a row that conflicts: the one for the rivet would give two rows.
INSERT INTO stock VALUES ('bolt', 0, '{steel,m4}'), ('rivet', 0, '{}'), ('nut', 0, '{b,a}') ON CONFLICT (item) DO UPDATE
SET tags = ARRAY(SELECT DISTINCT unnest(stock.tags || excluded.tags) ORDER BY 1),
    price = (SELECT price FROM prices WHERE item = excluded.item)
RETURNING *, xmax = 0;
--> bolt | 3 | {m4,steel} | 0.13 | f
--> rivet | 0 | {} | NULL | t
--> nut | 0 | {a,b} | NULL | f
INSERT INTO stock VALUES ('rivet') ON CONFLICT (item) DO UPDATE SET price = (SELECT price FROM prices p WHERE p.item = stock.item);
--! 21000 more than one row returned by a subquery used as an expression
INSERT INTO stock VALUES ('bolt'), ('nut') ON CONFLICT (item) DO UPDATE
SET (count, price) = (SELECT count(*), max(price) FROM prices) WHERE EXISTS (SELECT FROM prices WHERE item = stock.item)
RETURNING *;
--> bolt | 3 | {m4,steel} | 2.00
INSERT INTO stock VALUES ('nut'), ('nut') ON CONFLICT (item) DO UPDATE SET count = (SELECT 1);
--! 21000 ON CONFLICT DO UPDATE command cannot affect row a second time

CREATE TABLE members (email text, active bool, visits int);
CREATE UNIQUE INDEX ON members (lower(email)) WHERE active;
INSERT INTO members VALUES ('Ann', false, 50), ('ann', true, 1);
INSERT INTO members VALUES ('ANN', true, 1) ON CONFLICT (lower(email)) WHERE active
DO UPDATE SET visits = (SELECT members.visits + 1) RETURNING *;
--> ann | t | 2

-- It sees the row that it waited for.
BEGIN;
UPDATE stock SET count = 100 WHERE item = 'nut';
INSERT INTO stock VALUES ('tack', 200);
--@ connection b
--@ blocks
INSERT INTO stock VALUES ('tack'), ('nut') ON CONFLICT (item) DO UPDATE SET count = (SELECT stock.count + 1);
--@ connection a
COMMIT;
--@ connection b
SELECT item, count FROM stock WHERE count > 99;
--> tack | 201
--> nut | 101
BEGIN;
INSERT INTO stock VALUES ('brad', 300);
--@ connection a
--@ blocks
INSERT INTO stock VALUES ('brad') ON CONFLICT (item) DO UPDATE SET count = (SELECT stock.count + 1) RETURNING count;
--> 301
--@ connection b
COMMIT;
--@ await a
SELECT count FROM stock WHERE item = 'brad';
--> 301

CREATE TABLE codes (n int, twice int GENERATED ALWAYS AS (n * 2) STORED UNIQUE);
--@ only lakewire
INSERT INTO codes VALUES (1) ON CONFLICT (twice) DO UPDATE SET n = (SELECT 2);
--! 0A000
