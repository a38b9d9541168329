-- A first visit, which also shows every kind of line that a script can have.
CREATE TABLE birds (id int PRIMARY KEY, name text, grams numeric(6,1));

INSERT INTO birds VALUES (1, 'wren', 9.5), (2, 'raven', 1200), (3, '', NULL);
--= INSERT 0 3

COPY birds FROM STDIN (FORMAT csv);
--< 4,"swift, common",38
--= COPY 1

SELECT * FROM birds ORDER BY id;
--: id int4 | name text | grams numeric(6,1)
--> 1 | wren | 9.5
--> 2 | raven | 1200.0
--> 3 | "" | NULL
--> 4 | swift, common | 38.0

SELECT name FROM birds WHERE grams > $1;
--$ 10
--> raven
--> swift, common

COPY (SELECT * FROM birds WHERE id > 2 ORDER BY id) TO STDOUT (FORMAT csv);
--> 3,"",
--> 4,"swift, common",38.0

INSERT INTO birds VALUES (1, 'robin', 18);
--! 23505 duplicate key value violates unique constraint "birds_pkey"
--! detail: Key (id)=(1) already exists.

SELECT '🐦', wingspan FROM birds;
--! 42703 column "wingspan" does not exist
--! position: 13

DROP TABLE IF EXISTS fish;
--* table "fish" does not exist, skipping

--@ only lakewire
OPTIMIZE birds;

-- A second writer waits for the first, and then builds on what it wrote.
BEGIN;
UPDATE birds SET grams = grams + 1 WHERE id = 1;
--@ connection b
--@ blocks
UPDATE birds SET grams = grams * 2 WHERE id = 1;
--= UPDATE 1
--@ connection a
COMMIT;
--@ await b
SELECT grams FROM birds WHERE id = 1;
--> 21.0
