--@ script lakewire
-- Generated columns follow each change, also when one is part of the key.
CREATE TABLE readings (
  meter int, taken timestamp, watts int, hours int,
  day date GENERATED ALWAYS AS (CAST(taken AS date)),
  energy int GENERATED ALWAYS AS (watts * hours) CHECK (energy < 1000),
  PRIMARY KEY (meter, day)
) PARTITIONED BY (day);

COPY readings FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT,1,2031-04-09 08:00:00,10,2
--< INSERT,1,2031-04-10 08:00:00,20,2
--< INSERT,2,2031-04-10 08:00:00,30,2
--< DELETE,2,2031-04-10 23:00:00,,

COPY readings (meter, taken, hours) FROM STDIN (FORMAT csv, MODE cdc);
--< UPDATE,1,2031-04-09T09:00:00Z,3

SELECT * FROM readings ORDER BY day;
--> 1 | 2031-04-09 09:00:00 | 10 | 3 | 2031-04-09 | 30
--> 1 | 2031-04-10 08:00:00 | 20 | 2 | 2031-04-10 | 40

COPY readings (meter, taken, hours) FROM STDIN (FORMAT csv, MODE cdc);
--< UPDATE,1,2031-04-09 09:00:00,100
--! 23514

COPY readings (meter, hours) FROM STDIN (MODE cdc);
--! 22P04 missing data for column "taken" of relation "readings"

COPY readings (meter, day) FROM STDIN (MODE cdc);
--! 42P10 column "day" is a generated column

-- A counter moves on past the values that changes give.
CREATE TABLE tickets (id bigint IDENTITY PRIMARY KEY, title text);

COPY tickets FROM STDIN (FORMAT csv, MODE cdc);
--< UPSERT,40,given

COPY tickets (title) FROM STDIN (MODE append_only);
--< drawn

SELECT * FROM tickets ORDER BY id;
--> 40 | given
--> 41 | drawn

-- A key that SQL may write twice has one row after a change.
CREATE TABLE loose (id int, note text, PRIMARY KEY (id) DISABLE NOVALIDATE RELY);
INSERT INTO loose VALUES (1, 'a'), (1, 'b'), (2, 'a'), (2, 'b'), (3, 'a'), (3, 'b');

COPY loose FROM STDIN (FORMAT csv, MODE cdc);
--< UPSERT,1,c
--< DELETE,2,
--< INSERT_IGNORE,3,c
--< UPSERT,4,c
--< UPSERT,4,d

SELECT * FROM loose ORDER BY id, note;
--> 1 | c
--> 3 | a
--> 3 | b
--> 4 | d

-- Searches see a batch at once.
CREATE TABLE notes (id int PRIMARY KEY, body text, spot vector(2), INDEX words (body) INVERTED PROPERTIES ('analyzer' = 'english'));

COPY notes FROM STDIN (MODE cdc, DELIMITER '|');
--< INSERT|1|red kite|[0,0]
--< INSERT|2|red wing|[5,5]
--< UPDATE|1|black kite|[9,9]

SELECT id FROM notes WHERE match_any(body, 'red');
--> 2

SELECT id FROM notes ORDER BY spot <-> '[0,0]' LIMIT 1;
--> 2

ALTER TABLE readings SET PROPERTIES ('ingest_only' = 'true');

INSERT OVERWRITE readings (meter, taken, watts, hours) VALUES (3, '2031-04-09', 1, 1);
--! 42809

TRUNCATE readings PARTITION (day = '2031-04-09');
--! 42809

ALTER TABLE readings DROP PARTITION (day = '2031-04-09');
--! 42809
