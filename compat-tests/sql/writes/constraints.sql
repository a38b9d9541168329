-- NOT NULL and CHECK, and rows that a join brings twice.
CREATE TABLE stock (id int PRIMARY KEY, name text NOT NULL, count int CONSTRAINT positive CHECK (count > 0), CONSTRAINT even CHECK (count % 2 = 0));

INSERT INTO stock VALUES (1, 'bolt', 2), (2, 'nut', NULL), (3, 'pin', 4);
--= INSERT 0 3

INSERT INTO stock VALUES (4, 'ok', 2), (5, NULL, -1);
--! 23502 null value in column "name" of relation "stock" violates not-null constraint
--! detail: Failing row contains (5, null, -1).
--! table: stock
--! column: name

-- The first bad row is reported, with the first check by name.
INSERT INTO stock VALUES (4, repeat('é', 40), -1), (5, NULL, 2);
--! 23514 new row for relation "stock" violates check constraint "even"
--! detail: Failing row contains (4, éééééééééééééééééééééééééééééééé..., -1).
--! constraint: even

UPDATE stock SET count = count - 2;
--! 23514 new row for relation "stock" violates check constraint "positive"
--! detail: Failing row contains (1, bolt, 0).

UPDATE stock SET name = NULL WHERE id = 2;
--! 23502 null value in column "name" of relation "stock" violates not-null constraint

UPDATE stock SET count = count + 2 FROM (VALUES (1), (1), (3)) v (id) WHERE v.id = stock.id RETURNING stock.id, count;
--> 1 | 4
--> 3 | 6
--= UPDATE 2

DELETE FROM stock USING (VALUES (3), (3), (9)) v (id) WHERE v.id = stock.id RETURNING name;
--> pin
--= DELETE 1

SELECT * FROM stock ORDER BY id;
--> 1 | bolt | 4
--> 2 | nut | NULL
