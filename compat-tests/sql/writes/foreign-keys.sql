CREATE TABLE authors (id bigint PRIMARY KEY, name text);

CREATE TABLE books (id int PRIMARY KEY, author int REFERENCES authors);

INSERT INTO authors VALUES (1, 'a'), (2, 'b'), (3, 'c');

INSERT INTO books VALUES (1, 1), (2, 1), (3, NULL), (4, 2);

INSERT INTO books VALUES (5, 3), (6, 9), (7, 8);
--! 23503 insert or update on table "books" violates foreign key constraint "books_author_fkey"
--! detail: Key (author)=(9) is not present in table "authors".
--! table: books
--! constraint: books_author_fkey

UPDATE books SET author = 7 WHERE id = 1;
--! 23503 insert or update on table "books" violates foreign key constraint "books_author_fkey"

COPY books FROM STDIN;
--< 5	7
--! 23503 insert or update on table "books" violates foreign key constraint "books_author_fkey"

DELETE FROM authors WHERE id = 2;
--! 23503 update or delete on table "authors" violates foreign key constraint "books_author_fkey" on table "books"
--! detail: Key (id)=(2) is still referenced from table "books".
--! table: books

UPDATE authors SET id = 10 WHERE id = 1;
--! 23503 update or delete on table "authors" violates foreign key constraint "books_author_fkey" on table "books"

UPDATE authors SET id = id, name = 'same key';

DELETE FROM authors WHERE id = 3;

-- Both ends may change in one statement.
WITH added AS (INSERT INTO authors VALUES (4) RETURNING id) INSERT INTO books SELECT 5, id FROM added;

WITH gone AS (DELETE FROM books WHERE author = 4) DELETE FROM authors WHERE id = 4;

-- NO ACTION accepts another row with the key, and RESTRICT does not.
CREATE TABLE slots (n int PRIMARY KEY);

CREATE TABLE lenient (n int REFERENCES slots);

CREATE TABLE strict (n int REFERENCES slots ON UPDATE RESTRICT);

INSERT INTO slots VALUES (1), (2);

INSERT INTO lenient VALUES (1);

UPDATE slots SET n = n - 1;

INSERT INTO strict VALUES (0);

UPDATE slots SET n = n * 1;

DELETE FROM lenient;

UPDATE slots SET n = n - 1;
--! 23503 update or delete on table "slots" violates foreign key constraint "strict_n_fkey" on table "strict"

-- Actions, through several tables.
CREATE TABLE shops (region text, code int, PRIMARY KEY (code, region));

CREATE TABLE tills (
  id int PRIMARY KEY, region varchar(5), code int,
  FOREIGN KEY (region, code) REFERENCES shops (region, code) ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE sales (
  id int, till int REFERENCES tills ON DELETE SET NULL, backup int DEFAULT 4 REFERENCES tills ON DELETE SET DEFAULT
);

INSERT INTO shops VALUES ('north', 1), ('north', 2), ('south', 1);

INSERT INTO tills VALUES (1, 'north', 1), (2, 'north', 1), (3, 'north', 2), (4, 'south', 1), (5, 'none', NULL);

INSERT INTO sales VALUES (1, 1, 2), (2, 3, 1), (3, 4, 3);

INSERT INTO tills VALUES (6, 'south', 2);
--! 23503 insert or update on table "tills" violates foreign key constraint "tills_region_code_fkey"
--! detail: Key (region, code)=(south, 2) is not present in table "shops".

UPDATE shops SET code = code + 10 WHERE region = 'north';

UPDATE shops SET region = 'too long' WHERE code = 12;
--! 22001 value too long for type character varying(5)

DELETE FROM shops WHERE code = 11;
--= DELETE 1

SELECT * FROM tills ORDER BY id;
--> 3 | north | 12
--> 4 | south | 1
--> 5 | none | NULL

SELECT * FROM sales ORDER BY id;
--> 1 | NULL | 4
--> 2 | 3 | 4
--> 3 | 4 | 3

-- The default must exist too.
DELETE FROM shops WHERE region = 'south';
--! 23503 update or delete on table "tills" violates foreign key constraint "sales_backup_fkey" on table "sales"

CREATE TABLE whole (region text, code int, FOREIGN KEY (region, code) REFERENCES shops (region, code) MATCH FULL);

INSERT INTO whole VALUES (NULL, NULL);

INSERT INTO whole VALUES ('south', NULL);
--! 23503 insert or update on table "whole" violates foreign key constraint "whole_region_code_fkey"
--! detail: MATCH FULL does not allow mixing of null and nonnull key values.

-- A table that refers to itself.
CREATE TABLE nodes (id int PRIMARY KEY, parent int REFERENCES nodes ON DELETE CASCADE ON UPDATE CASCADE);

CREATE INDEX ON nodes (parent);

INSERT INTO nodes SELECT n, nullif(n / 2, 0) FROM generate_series(200, 1, -1) n;

UPDATE nodes SET id = id + 1000 WHERE id < 4;

DELETE FROM nodes WHERE id = 1002;

SELECT count(*), sum(parent) FROM nodes;
--> 73 | 6237

-- Adding a key checks the rows that are there.
CREATE TABLE reviews (book numeric, author int);

INSERT INTO reviews VALUES (1, 1), (1, 99);

ALTER TABLE reviews ADD FOREIGN KEY (author) REFERENCES authors;
--! 23503 insert or update on table "reviews" violates foreign key constraint "reviews_author_fkey"
--! detail: Key (author)=(99) is not present in table "authors".

-- A row from before NOT VALID may stay as long as its key does not change.
ALTER TABLE reviews ADD FOREIGN KEY (author) REFERENCES authors NOT VALID;

UPDATE reviews SET book = 2, author = author;

UPDATE reviews SET author = author + 1;
--! 23503 insert or update on table "reviews" violates foreign key constraint "reviews_author_fkey"

-- The parent's type decides how keys compare.
CREATE TABLE prices (amount numeric PRIMARY KEY);

CREATE TABLE tags (amount int REFERENCES prices ON DELETE CASCADE);

INSERT INTO prices VALUES (2.00), (1.5);

INSERT INTO tags VALUES (2);

DELETE FROM prices WHERE amount = 1.5;

SELECT * FROM tags;
--> 2

-- Many keys at once, with and without an index on the child.
CREATE TABLE days (year int, day int, PRIMARY KEY (year, day));

CREATE TABLE shifts (year int, day smallint, FOREIGN KEY (year, day) REFERENCES days ON DELETE CASCADE);

INSERT INTO days SELECT y, d FROM generate_series(1, 3) y, generate_series(1, 20) d;

INSERT INTO shifts SELECT y, d FROM generate_series(1, 3) y, generate_series(1, 21) d ORDER BY 1, 2;
--! 23503 insert or update on table "shifts" violates foreign key constraint "shifts_year_day_fkey"
--! detail: Key (year, day)=(1, 21) is not present in table "days".

INSERT INTO shifts SELECT year, day FROM days, generate_series(1, 2) WHERE day > 5;

DELETE FROM days WHERE day > 16;

CREATE INDEX ON shifts (day, year);

DELETE FROM days WHERE day > 12;

DELETE FROM days WHERE year = 1 AND day IN (1, 12);

UPDATE days SET day = -day WHERE day < 6;

UPDATE days SET day = -day WHERE year = 2 AND day = 6;
--! 23503 update or delete on table "days" violates foreign key constraint "shifts_year_day_fkey" on table "shifts"

SELECT count(*), max(day) FROM shifts;
--> 40 | 12
