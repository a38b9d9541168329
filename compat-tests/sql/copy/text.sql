-- COPY in the text format.
CREATE TABLE notes (id int NOT NULL, body text, price numeric(6,2) DEFAULT 1.5 CHECK (price < 100));

COPY notes FROM STDIN;
--< 1	plain	2.50
--< 2	\N	\N
--< 3	tab\there\nnew \\ \101\x42 \q é	-0.005
--< 4		7
--= COPY 4

SELECT * FROM notes ORDER BY id;
--> 1 | plain | 2.50
--> 2 | NULL | NULL
--> 3 | "tab\there\nnew \\ AB q é" | -0.01
--> 4 | "" | 7.00

COPY (SELECT * FROM notes ORDER BY id) TO STDOUT;
--> 1	plain	2.50
--> 2	\N	\N
--> 3	tab\there\nnew \\ AB q é	-0.01
--> 4		7.00
--= COPY 4

COPY (SELECT * FROM notes ORDER BY id) TO STDOUT (DELIMITER ' ', NULL 'nil', HEADER);
--> id body price
--> 1 plain 2.50
--> 2 nil nil
--> 3 tab\there\nnew\ \\\ AB\ q\ é -0.01
--> 4  7.00

-- Omitted columns take their defaults, and WHERE sees them.
COPY notes (body, id) FROM STDIN WITH DELIMITER AS '|' NULL AS '' WHERE id > 5 AND price = 1.5;
--< skipped|5
--< a\|b|6
--< |7
--= COPY 2

SELECT * FROM notes WHERE id > 4 ORDER BY id;
--> 6 | a|b | 1.50
--> 7 | NULL | 1.50

-- What follows the end marker is ignored.
COPY notes (id) FROM STDIN (HEADER match);
--< id
--< 8
--< \.
--< not a number
--= COPY 1

-- A bad row is named, and nothing is loaded.
COPY notes FROM STDIN;
--< 10	fine	1
--< 11	fine	1
--< 12	fine	abc
--! 22P02 invalid input syntax for type numeric: "abc"
--! where: COPY notes, line 3, column price: "abc"

COPY notes FROM STDIN;
--< 10	fine	1
--< \N	no id	1
--! 23502 null value in column "id" of relation "notes" violates not-null constraint
--! detail: Failing row contains (null, no id, 1.00).
--! where: COPY notes, line 2: "\N	no id	1"

COPY notes FROM STDIN;
--< 10	fine	1
--< 11	dear	100
--< x	later	1
--! 23514 new row for relation "notes" violates check constraint "notes_price_check"
--! where: COPY notes, line 2: "11	dear	100"

COPY notes FROM STDIN;
--< 10	short
--! 22P04 missing data for column "price"
--! where: COPY notes, line 1: "10	short"

COPY notes FROM STDIN;
--< 10	long	1	2
--! 22P04 extra data after last expected column
--! where: COPY notes, line 1: "10	long	1	2"

COPY notes FROM STDIN;
--< 10	\xff	1
--! 22021 invalid byte sequence for encoding "UTF8": 0xff
--! where: COPY notes, line 1: "10	\xff	1"

COPY notes (id) FROM STDIN (HEADER match);
--< key
--! 22P04 column name mismatch in header line field 1: got "key", expected "id"
--! where: COPY notes, line 1: "key"

SELECT count(*) FROM notes;
--> 7

-- The spellings on either side of what is read without the type's input function.
CREATE TABLE typed (n serial, s smallint, b bigint, d numeric(5,2), f float8, day date, at timestamp, c char(3), v varchar(2));

COPY typed (s, b, d, f, day, at, c, v) FROM STDIN (DELIMITER ',');
--< 32767,9007199254740991,999.99,0.1,2024-02-29,2024-02-29 23:59:59.999999,a,ab
--< -32768,9007199254740993,-1,-0,0001-01-01,1969-12-31 23:59:59.5,é,éé
--< +1,-9223372036854775808,1.005,123456789.12345,9999-12-31,9999-12-31 23:59:59,abc  ,a   
--< -0, 7 ,.5,1e-3,infinity,2024-01-01 24:00:00,,
--< 007,1,NaN,1.,Jan 5 2020,2024-01-01T01:02:03+05,\N,\N

SELECT * FROM typed ORDER BY n;
--> 1 | 32767 | 9007199254740991 | 999.99 | 0.1 | 2024-02-29 | 2024-02-29 23:59:59.999999 | "a  " | ab
--> 2 | -32768 | 9007199254740993 | -1.00 | -0 | 0001-01-01 | 1969-12-31 23:59:59.5 | "é  " | éé
--> 3 | 1 | -9223372036854775808 | 1.01 | 123456789.12345 | 9999-12-31 | 9999-12-31 23:59:59 | abc | "a "
--> 4 | 0 | 7 | 0.50 | 0.001 | infinity | 2024-01-02 00:00:00 | "   " | ""
--> 5 | 7 | 1 | NaN | 1 | 2020-01-05 | 2024-01-01 01:02:03 | NULL | NULL

COPY typed (s) FROM STDIN;
--< 32768
--! 22003 value "32768" is out of range for type smallint

COPY typed (d) FROM STDIN;
--< 1000
--! 22003 numeric field overflow

COPY typed (day) FROM STDIN;
--< 2023-02-29
--! 22008 date/time field value out of range: "2023-02-29"

COPY typed (v) FROM STDIN;
--< abc
--! 22001 value too long for type character varying(2)

COPY (DELETE FROM typed WHERE n = 1 RETURNING s, c) TO STDOUT;
--> "32767\ta  "
