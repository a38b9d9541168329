--@ script lakewire
-- Every operator, with its key present and absent, and several changes to one key in a batch.
CREATE TABLE birds (id int PRIMARY KEY, name text);

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT,1,wren
--< INSERT_IGNORE,2,rook
--< UPSERT,3,swift
--< DELETE_IGNORE,4,
--= COPY 4

SELECT * FROM birds ORDER BY id;
--> 1 | wren
--> 2 | rook
--> 3 | swift

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< UPSERT,9,lost
--< UPDATE,4,kite
--! P0002 the row to update or delete is not in table "birds"
--! detail: Key (id)=(4) does not exist.
--! where: COPY birds, line 2: "UPDATE,4,kite"

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< UPSERT,9,lost
--< DELETE,4,
--! P0002

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< UPSERT,9,lost
--< INSERT,1,kite
--! 23505 duplicate key value violates unique constraint "birds_pkey"
--! detail: Key (id)=(1) already exists.
--! where: COPY birds, line 2: "INSERT,1,kite"

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT_IGNORE,1,kite
--< UPSERT,2,crow
--< UPDATE,3,swallow

SELECT * FROM birds ORDER BY id;
--> 1 | wren
--> 2 | crow
--> 3 | swallow

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE,1,
--< DELETE_IGNORE,2,unread

SELECT * FROM birds ORDER BY id;
--> 3 | swallow

-- Each change sees those before it.
COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT,4,a
--< INSERT_IGNORE,4,b
--< INSERT,5,a
--< UPSERT,5,b
--< INSERT,6,a
--< UPDATE,6,b
--< INSERT,7,a
--< DELETE,7,
--< UPSERT,8,a
--< DELETE_IGNORE,8,
--< DELETE_IGNORE,8,
--< DELETE,3,
--< INSERT,3,again
--= COPY 13

SELECT * FROM birds ORDER BY id;
--> 3 | again
--> 4 | a
--> 5 | b
--> 6 | b

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE,4,
--< INSERT_IGNORE,4,c
--< DELETE,5,
--< UPSERT,5,c
--< UPDATE,5,d
--< UPDATE,6,c
--< DELETE,6,

SELECT * FROM birds ORDER BY id;
--> 3 | again
--> 4 | c
--> 5 | d

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< INSERT,7,a
--< INSERT,7,b
--! 23505

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE,3,
--< UPDATE,3,b
--! P0002

COPY birds FROM STDIN (FORMAT csv, MODE cdc);
--< DELETE,3,
--< DELETE,3,
--! P0002

SELECT * FROM birds ORDER BY id;
--> 3 | again
--> 4 | c
--> 5 | d

-- Appending takes rows with no operator, and keys still hold.
COPY birds FROM STDIN (FORMAT csv, MODE append_only);
--< 6,tern
--= COPY 1

COPY birds FROM STDIN (FORMAT csv, MODE append_only);
--< 7,gull
--< 6,tern
--! 23505

COPY birds FROM STDIN (FORMAT csv, MODE append_only);
--< UPSERT,7,gull
--! 22P04 extra data after last expected column

SELECT id FROM birds ORDER BY id;
--> 3
--> 4
--> 5
--> 6
