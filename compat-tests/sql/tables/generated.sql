--@ script lakewire
CREATE TABLE lines (id INT PRIMARY KEY, total INT GENERATED ALWAYS AS (qty * price) STORED, qty INT, price INT);
INSERT INTO lines VALUES (1, DEFAULT, 2, 3) RETURNING total;
--> 6

INSERT INTO lines VALUES (2, 0, 5);
COPY lines FROM STDIN (FORMAT csv);
--< 3,4,4

UPDATE lines SET qty = 10 WHERE id = 1 RETURNING total;
--> 30

INSERT INTO lines (id, qty, price) VALUES (3, 1, 7) ON CONFLICT (id) DO UPDATE SET price = excluded.total RETURNING total;
--> 28

MERGE INTO lines USING (VALUES (1), (4)) s (id) ON lines.id = s.id
WHEN MATCHED THEN UPDATE SET price = 1 WHEN NOT MATCHED THEN INSERT (id, qty, price) VALUES (s.id, 3, 3);
SELECT id, total FROM lines ORDER BY id;
--> 1 | 10
--> 2 | 0
--> 3 | 28
--> 4 | 9

INSERT INTO lines VALUES (9, 1, 1, 1);
--! 428C9 cannot insert or update generated column "total"

UPDATE lines SET total = 1;
--! 428C9

COPY lines (total) FROM STDIN;
--! 42P10

-- A column that is added later is computed for the rows that are there, and only those.
ALTER TABLE lines ADD COLUMN share INT GENERATED ALWAYS AS (100 / qty) FIRST;
--! 22012

DELETE FROM lines WHERE qty = 0;
ALTER TABLE lines ADD COLUMN share INT GENERATED ALWAYS AS (100 / qty) FIRST;
SELECT * FROM lines WHERE share > 10 ORDER BY id;
--> 25 | 3 | 28 | 4 | 7
--> 33 | 4 | 9 | 3 | 3

ALTER TABLE lines DROP COLUMN qty;
--! 2BP01

ALTER TABLE lines ALTER COLUMN qty TYPE BIGINT;
--! 0A000 cannot alter type of a column used by a generated column

ALTER TABLE lines ALTER COLUMN total SET DEFAULT 1;
--! 42601

ALTER TABLE lines DROP COLUMN qty CASCADE;
SELECT * FROM lines WHERE id = 1;
--> 1 | 1

CREATE TABLE bad (a INT, b DOUBLE GENERATED ALWAYS AS (random()));
--! 42P17 generation expression is not immutable

CREATE TABLE bad (a DATE GENERATED ALWAYS AS (current_date));
--! 42P17

CREATE TABLE bad (a STRING GENERATED ALWAYS AS (current_user));
--! 42P17

CREATE TABLE bad (a INT, b INT GENERATED ALWAYS AS (sum(a)));
--! 42803

CREATE TABLE bad (a INT GENERATED ALWAYS AS (b), b INT GENERATED ALWAYS AS (1));
--! 42P17 cannot use generated column "b" in column generation expression

CREATE TABLE bad (a INT, b INT DEFAULT a);
--! 0A000

-- It keeps the zone that it was defined in.
SET TIME ZONE 'Asia/Tokyo';
CREATE TABLE events (at TIMESTAMPTZ, day DATE GENERATED ALWAYS AS (at::date)) PARTITIONED BY (day);
SET TIME ZONE 'UTC';
INSERT INTO events VALUES ('2031-04-09 20:00') RETURNING day;
--> 2031-04-10

INSERT INTO events PARTITION (day = '2031-04-09') VALUES ('2031-04-09 20:00');
--! 428C9

-- Keys and referential actions see it.
CREATE TABLE parents (id INT PRIMARY KEY);
CREATE TABLE children (parent INT REFERENCES parents ON UPDATE CASCADE, parity INT GENERATED ALWAYS AS (parent % 2) UNIQUE);
INSERT INTO parents VALUES (1), (2);
INSERT INTO children VALUES (1), (2);
UPDATE parents SET id = 4 WHERE id = 1;
--! 23505

UPDATE parents SET id = 5 WHERE id = 1;
SELECT parent FROM children WHERE parity = 1;
--> 5
