--@ script lakewire
CREATE TABLE stock (
  shop text, item int, amount int NOT NULL DEFAULT 7 CHECK (amount >= 0), note text UNIQUE,
  line int GENERATED ALWAYS AS IDENTITY, PRIMARY KEY (item, shop)
);

-- An identity is drawn once for each new row, and an update keeps what it leaves out.
COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT,a,1,10,first
--< UPSERT,b,1,20,second
--< UPSERT,b,1,21,second

COPY stock (amount, item, shop) FROM STDIN (FORMAT csv, MODE cdc);
--< UPDATE,11,1,a
--< UPSERT,22,1,b
--< INSERT_IGNORE,0,1,b

COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< UPSERT,c,1,30,
--< UPSERT,a,1,12,first

SELECT * FROM stock ORDER BY line;
--> a | 1 | 12 | first | 1
--> b | 1 | 22 | second | 2
--> c | 1 | 30 | NULL | 3

COPY stock (shop, item) FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE,c,1

-- Defaults are not applied.
COPY stock (shop, item, note) FROM STDIN (FORMAT csv, MODE cdc);
--< UPSERT,a,1,x
--< UPSERT,d,1,y
--! 22P04 missing data for column "amount" of relation "stock"
--! where: COPY stock, line 2: "UPSERT,d,1,y"

COPY stock (shop, item) FROM STDIN (FORMAT csv, MODE append_only);
--< d,1
--! 22P04 missing data for columns "amount", "note" of relation "stock"

COPY stock (item) FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE,1
--! 22P04 missing data for column "shop" of relation "stock"
--! detail: A change finds its row by the primary key.

-- Bad changes.
COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE,a,1,,
--< UPSERT,d,1,many,
--! 22P02 invalid input syntax for type integer: "many"
--! where: COPY stock, line 2, column amount: "many"

COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< REPLACE,a,1,1,
--! 22P02 invalid input value for enum cdc_operator: "REPLACE"

COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< ,a,1,1,
--! 22004 a change has no operator

COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE_IGNORE,,1,,
--! 23502 null value in column "shop" of relation "stock" violates not-null constraint

COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< UPDATE,a,1,,
--! 23502
--! column: amount

COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< UPDATE,a,1,1,second
--! 23505 duplicate key value violates unique constraint "stock_note_key"

-- A row must pass the checks even if a later change replaces it.
COPY stock (shop, item, amount, note) FROM STDIN (FORMAT csv, MODE cdc);
--< UPDATE,a,1,-1,first
--< UPDATE,a,1,1,first
--! 23514
--! detail: Failing row contains (a, 1, -1, first, 1).

SELECT * FROM stock ORDER BY line;
--> a | 1 | 12 | first | 1
--> b | 1 | 22 | second | 2

CREATE TABLE log (line text);

COPY log FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT,x
--! 42P10 table "log" has no primary key, which MODE cdc needs

COPY log FROM STDIN (MODE merge);
--! 22023 COPY mode "merge" not recognized

COPY log FROM STDIN (WRITER 'w', SEQUENCE 1);
--! 42601 COPY writer and sequence require MODE

COPY log FROM STDIN (MODE append_only, WRITER 'w');
--! 42601

COPY log FROM STDIN (MODE append_only, SEQUENCE 1);
--! 42601

COPY log FROM STDIN (MODE append_only, WRITER '', SEQUENCE 1);
--! 22023

COPY log FROM STDIN (MODE append_only, WRITER 'w', SEQUENCE -1);
--! 22023

COPY log FROM STDIN (MODE append_only, WRITER 'w', SEQUENCE 1.5);
--! 22023

COPY log TO STDOUT (MODE cdc);
--! 0A000 COPY mode only available using COPY FROM

COPY stock FROM STDIN (MODE cdc) WHERE item > 0;
--! 0A000

-- Foreign keys see each deletion.
CREATE TABLE teams (id int PRIMARY KEY);
CREATE TABLE people (id int PRIMARY KEY, team int REFERENCES teams, boss int REFERENCES people ON DELETE CASCADE);
INSERT INTO teams VALUES (1);

COPY people FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT,1,2,
--! 23503

COPY people FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT,1,1,
--< INSERT,2,1,1
--< DELETE,1,,
--< INSERT,1,1,
--< INSERT,2,,1

SELECT * FROM people ORDER BY id;
--> 1 | 1 | NULL
--> 2 | NULL | 1

COPY teams FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE,1
--< INSERT,1
--! 23503

-- Times read the same whether or not their spelling is one of the usual.
SET TimeZone = 'Asia/Kolkata';
CREATE TABLE moments (id int, plain timestamp, instant timestamptz);

COPY moments FROM STDIN (FORMAT csv, MODE append_only);
--< 1,2031-04-09T23:30:00.125Z,2031-04-09T23:30:00.125Z
--< 2,2031-04-09T23:30:00+00,2031-04-09 23:30:00+00
--< 3,2031-04-09 23:30:00+02,2031-04-09 23:30:00+02:00
--< 4,2031-04-09T23:30:00,2031-04-09T23:30:00

SELECT * FROM moments ORDER BY id;
--> 1 | 2031-04-09 23:30:00.125 | 2031-04-10 05:00:00.125+05:30
--> 2 | 2031-04-09 23:30:00 | 2031-04-10 05:00:00+05:30
--> 3 | 2031-04-09 23:30:00 | 2031-04-10 03:00:00+05:30
--> 4 | 2031-04-09 23:30:00 | 2031-04-09 23:30:00+05:30
