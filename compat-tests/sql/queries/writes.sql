CREATE TABLE stock (id int PRIMARY KEY, name varchar(5) DEFAULT 'new', price numeric(5,2), tags text[], seen timestamptz);

-- INSERT converts each value to its column's type
INSERT INTO stock VALUES (1, 'tea', 2), ('2', DEFAULT, 1.005), (3.4, 42, NULL);
--= INSERT 0 3
INSERT INTO stock (seen, id) VALUES ('2024-01-01', 4), (NULL, 5) RETURNING *;
--: id int4 | name varchar(5) | price numeric(5,2) | tags text[] | seen timestamptz
--> 4 | new | NULL | NULL | 2024-01-01 00:00:00+00
--> 5 | new | NULL | NULL | NULL
INSERT INTO stock AS s (id, price) SELECT 6, '7' RETURNING s.price * 2, name;
--> 14.00 | new
INSERT INTO stock (id) VALUES (generate_series(7, 8)) RETURNING id;
--> 7
--> 8
INSERT INTO stock (id, name, price) VALUES ($1, $2, $3) RETURNING id, name, price;
--$ 9 | jam | 1.239
--> 9 | jam | 1.24
SELECT id, name, price FROM stock ORDER BY id;
--> 1 | tea | 2.00
--> 2 | new | 1.01
--> 3 | 42 | NULL
--> 4 | new | NULL
--> 5 | new | NULL
--> 6 | new | 7.00
--> 7 | new | NULL
--> 8 | new | NULL
--> 9 | jam | 1.24
INSERT INTO stock (id, name) VALUES (10, 'too long');
--! 22001 value too long for type character varying(5)
INSERT INTO stock DEFAULT VALUES;
--! 23502 null value in column "id" of relation "stock" violates not-null constraint
INSERT INTO stock (id) VALUES (true);
--! 42804 column "id" is of type integer but expression is of type boolean
--! hint: You will need to rewrite or cast the expression.
--! position: 32
INSERT INTO stock (id) VALUES ('x');
--! 22P02 invalid input syntax for type integer: "x"
--! position: 32
INSERT INTO stock (id) SELECT name FROM stock;
--! 42804 column "id" is of type integer but expression is of type character varying
--! position: 31
INSERT INTO stock (id) VALUES (1, 2);
--! 42601 INSERT has more expressions than target columns
--! position: 35
INSERT INTO stock (id, name) VALUES (1);
--! 42601 INSERT has more target columns than expressions
--! position: 24
INSERT INTO stock (id, id) VALUES (1, 1);
--! 42701 column "id" specified more than once
--! position: 24
INSERT INTO stock (colour) VALUES (1);
--! 42703 column "colour" of relation "stock" does not exist
--! position: 20
INSERT INTO stock VALUES (id);
--! 42703 column "id" does not exist
--! position: 27
INSERT INTO stock VALUES (DEFAULT + 1);
--! 42601 DEFAULT is not allowed in this context
--! position: 27

-- UPDATE and DELETE
DELETE FROM stock WHERE id > 3;
--= DELETE 6
UPDATE stock SET name = price, price = length(name) WHERE id = 1 RETURNING name, price;
--> 2.00 | 3.00
UPDATE stock s SET (name, price) = (DEFAULT, s.price + 1) WHERE id = 1 RETURNING s.name, s.price;
--> new | 4.00
UPDATE stock s SET (name, price) = (SELECT name, id FROM stock WHERE id = s.id + 1) RETURNING id, name, price;
--> 2 | 42 | 3.00
--> 3 | NULL | NULL
--> 1 | new | 2.00
UPDATE stock SET price = cost FROM (VALUES (1, 9), (1, 9), (7, 0)) v(id, cost) WHERE v.id = stock.id RETURNING stock.id, price, v.*;
--> 1 | 9.00 | 1 | 9
UPDATE stock SET tags[2] = 'b', tags[1] = 'a' WHERE id = 2 RETURNING tags;
--> {a,b}
DELETE FROM stock s USING stock t WHERE s.id = t.id + 2 RETURNING s.id, t.id;
--> 3 | 1
UPDATE stock SET name = 'a', name = 'b';
--! 42601 multiple assignments to same column "name"
UPDATE stock SET colour = 1;
--! 42703 column "colour" of relation "stock" does not exist
--! position: 18
UPDATE stock SET price = max(price);
--! 42803 aggregate functions are not allowed in UPDATE
--! position: 26
UPDATE stock s SET price = stock.price;
--! 42P01 invalid reference to FROM-clause entry for table "stock"
--! position: 28
DELETE FROM stock RETURNING count(*);
--! 42803 aggregate functions are not allowed in RETURNING
--! position: 29

-- Writes in WITH
WITH gone AS (DELETE FROM stock WHERE id = 2 RETURNING id) INSERT INTO stock (id) SELECT id * 10 FROM gone RETURNING id;
--> 20
WITH added AS (INSERT INTO stock (id) VALUES (30)) SELECT count(*) FROM stock;
--> 2
SELECT id FROM stock ORDER BY id;
--> 1
--> 20
--> 30
WITH gone AS (DELETE FROM stock) SELECT * FROM gone;
--! 0A000 WITH query "gone" does not have a RETURNING clause
--! position: 48
SELECT * FROM (WITH gone AS (DELETE FROM stock RETURNING id) SELECT * FROM gone) s;
--! 0A000 WITH clause containing a data-modifying statement must be at the top level
--! position: 21

-- ON CONFLICT
INSERT INTO stock AS s (id, price) VALUES (1, 1), (2, 2) ON CONFLICT (id) DO UPDATE SET price = s.price + excluded.price RETURNING id, price;
--> 1 | 10.00
--> 2 | 2.00
INSERT INTO stock (id) VALUES (1) ON CONFLICT (name) DO NOTHING;
--! 42P10 there is no unique or exclusion constraint matching the ON CONFLICT specification
INSERT INTO stock (id) VALUES (1) ON CONFLICT ON CONSTRAINT missing DO NOTHING;
--! 42704 constraint "missing" for table "stock" does not exist
INSERT INTO stock (id) VALUES (1) ON CONFLICT DO UPDATE SET price = 1;
--! 42601 ON CONFLICT DO UPDATE requires inference specification or constraint name
--! position: 35
INSERT INTO stock (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET price = price + 1;
--! 42702 column reference "price" is ambiguous
--! position: 74

-- MERGE
MERGE INTO stock s USING (VALUES (1, 0), (2, 5), (20, NULL), (40, 4), (50, 0)) v(id, cost) ON s.id = v.id
  WHEN MATCHED AND cost = 0 THEN DELETE
  WHEN MATCHED AND cost IS NULL THEN DO NOTHING
  WHEN MATCHED THEN UPDATE SET price = price / cost
  WHEN NOT MATCHED AND cost > 0 THEN INSERT (id, price) VALUES (id, 8 / cost);
--= MERGE 3
SELECT id, name, price FROM stock ORDER BY id;
--> 2 | new | 0.40
--> 20 | new | NULL
--> 30 | new | NULL
--> 40 | new | 2.00
MERGE INTO stock USING (SELECT 1) s ON true WHEN MATCHED THEN DELETE WHEN MATCHED THEN DO NOTHING;
--! 42601 unreachable WHEN clause specified after unconditional WHEN clause
MERGE INTO stock USING (SELECT 1) s ON true WHEN NOT MATCHED THEN INSERT VALUES (stock.id);
--! 42P01 invalid reference to FROM-clause entry for table "stock"
--! position: 82

-- FOR UPDATE
SELECT name FROM stock ORDER BY id LIMIT 1 OFFSET 1 FOR UPDATE;
--> new
SELECT a.id, b.id FROM stock a LEFT JOIN stock b ON b.id = a.id * 10 WHERE a.id = 2 FOR SHARE OF a;
--> 2 | 20
SELECT * FROM stock a LEFT JOIN stock b USING (id) FOR UPDATE;
--! 0A000 FOR UPDATE cannot be applied to the nullable side of an outer join
SELECT count(*) FROM stock FOR UPDATE;
--! 0A000 FOR UPDATE is not allowed with aggregate functions
SELECT id FROM stock UNION SELECT 1 FOR UPDATE;
--! 0A000 FOR UPDATE is not allowed with UNION/INTERSECT/EXCEPT
SELECT * FROM stock FOR UPDATE OF other;
--! 42P01 relation "other" in FOR UPDATE clause not found in FROM clause
--! position: 35


-- Identity columns
CREATE TABLE tickets (id int GENERATED ALWAYS AS IDENTITY, note text);
INSERT INTO tickets VALUES (DEFAULT, 'a'), (DEFAULT, 'b') RETURNING id;
--> 1
--> 2
INSERT INTO tickets OVERRIDING SYSTEM VALUE VALUES (40) RETURNING id;
--> 40
INSERT INTO tickets OVERRIDING USER VALUE SELECT 50 RETURNING id;
--> 3
INSERT INTO tickets VALUES (4);
--! 428C9 cannot insert a non-DEFAULT value into column "id"
--! hint: Use OVERRIDING SYSTEM VALUE to override.
--! position:
UPDATE tickets SET id = 1;
--! 428C9 column "id" can only be updated to DEFAULT

INSERT INTO tickets OVERRIDING SYSTEM VALUE VALUES (41), (DEFAULT) RETURNING id;
--> 41
--> 4

-- Arbiters that are partial, or on expressions
CREATE TABLE users (email text, active boolean, visits int DEFAULT 1);
CREATE UNIQUE INDEX ON users (lower(email)) WHERE active;
INSERT INTO users VALUES ('A@x', true);
INSERT INTO users VALUES ('a@x', true) ON CONFLICT (lower(email)) WHERE active DO UPDATE SET visits = users.visits + 1 RETURNING *;
--> A@x | t | 2
INSERT INTO users VALUES ('a@x', true) ON CONFLICT (lower(email)) DO NOTHING;
--! 42P10 there is no unique or exclusion constraint matching the ON CONFLICT specification

