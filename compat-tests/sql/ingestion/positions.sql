--@ script lakewire
CREATE TABLE log (n int);
CREATE TABLE other (n int);

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 2);
--< 0
--! 55000 batch 2 of writer "w" leaves a gap in table "log"
--! detail: The writer's position is 0, so its next batch is 1.

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 1);
--< 1
--= COPY 1

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 1);
--< 0
--= COPY 0
--* batch 1 of writer "w" is already in table "log", skipping

-- A repeat is not read, so it is answered even if the columns have changed since.
COPY log (gone) FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 1);
--< not a number
--= COPY 0

-- A batch that fails does not move the position.
COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 2);
--< 0
--< x
--! 22P02

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 2);
--< 2
--= COPY 1

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 1);
--< 0
--= COPY 0

-- Each table and writer has its own.
COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'v/1', SEQUENCE 1);
--< 3
--= COPY 1

COPY other FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 1);
--< 1
--= COPY 1

SELECT schema_name, table_name, writer, position FROM lakewire_writers ORDER BY 2, 3;
--> public | log | v/1 | 1
--> public | log | w | 2
--> public | other | w | 1

-- The statements of a transaction may share a number, and a rollback takes it back.
BEGIN;
SAVEPOINT before;

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 3);
--< 0
--= COPY 1

ROLLBACK TO before;

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 2);
--< 0
--= COPY 0

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 3);
--< 4
--= COPY 1

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 3);
--< 5
--= COPY 1

-- A second connection waits for its turn.
--@ connection b
--@ blocks
COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 3);
--< 0
--= COPY 0

--@ connection a
COMMIT;

--@ await b
BEGIN;

COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 4);
--< 0
--= COPY 1

--@ connection b
--@ blocks
COPY log FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 4);
--< 6
--= COPY 1

--@ connection a
ROLLBACK;

--@ await b
SELECT n FROM log ORDER BY n;
--> 1
--> 2
--> 3
--> 4
--> 5
--> 6

-- A position outlives the rows and the name, but not the table.
TRUNCATE log;
ALTER TABLE log RENAME TO journal;
DROP TABLE other;
CREATE TABLE other (n int);

SELECT schema_name, table_name, writer, position FROM lakewire_writers ORDER BY 2, 3;
--> public | journal | v/1 | 1
--> public | journal | w | 4

BEGIN;
SELECT lakewire_remove_writer('journal', 'w');
--> t

ROLLBACK;

COPY journal FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 4);
--< 0
--= COPY 0

SELECT lakewire_remove_writer(table_name, writer) FROM lakewire_writers WHERE written_at <= now();
--> t
--> t

SELECT lakewire_remove_writer('public.journal', 'w');
--> f

SELECT lakewire_remove_writer('log', 'w');
--! 42P01

COPY journal FROM STDIN (FORMAT csv, MODE append_only, WRITER 'w', SEQUENCE 1);
--< 1
--= COPY 1
