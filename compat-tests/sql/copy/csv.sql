-- COPY as CSV, and the checks on options.
CREATE TABLE cells (id int PRIMARY KEY, a text, b text);

COPY cells FROM STDIN CSV HEADER;
--< any,header,at,all
--< 1,,""
--< 2,"a,b","say ""hi"""
--< 3,"two
--< lines",half"quoted, "text
--< 4,\., \N
--= COPY 4

SELECT * FROM cells ORDER BY id;
--> 1 | NULL | ""
--> 2 | a,b | say "hi"
--> 3 | "two\nlines" | halfquoted, text
--> 4 | \. | " \\N"

COPY (SELECT * FROM cells WHERE id <> 3 ORDER BY id) TO STDOUT CSV HEADER;
--> id,a,b
--> 1,,""
--> 2,"a,b","say ""hi"""
--> 4,\., \N

COPY (SELECT * FROM cells WHERE id <> 3 ORDER BY id) TO STDOUT (FORMAT csv, FORCE_QUOTE *, ESCAPE '\', NULL 'x');
--> "\"1\",x,\"\""
--> "\"2\",\"a,b\",\"say \\\"hi\\\"\""
--> "\"4\",\"\\\\.\",\" \\\\N\""

COPY (SELECT a FROM cells WHERE id = 4) TO STDOUT CSV;
--> "\"\\.\""

COPY cells FROM STDIN (FORMAT csv, FORCE_NOT_NULL (a), FORCE_NULL (b), DELIMITER ';', QUOTE '''', ESCAPE '\');
--< 5;;''
--< 6;'it\'s \\ \x';

SELECT * FROM cells WHERE id > 4 ORDER BY id;
--> 5 | "" | NULL
--> 6 | it's \ \x | NULL

-- The lines inside a quoted field count.
COPY cells FROM STDIN CSV;
--< 7,a,b
--< 8,"a
--< b",c
--< nine,a,b
--! 22P02 invalid input syntax for type integer: "nine"
--! where: COPY cells, line 4, column id: "nine"

COPY cells FROM STDIN CSV;
--< 7,"never closed
--! 22P04 unterminated CSV quoted field

COPY cells FROM STDIN CSV;
--< 7,a,b
--< 1,a,b
--! 23505 duplicate key value violates unique constraint "cells_pkey"
--! detail: Key (id)=(1) already exists.

SELECT count(*) FROM cells;
--> 6

COPY cells TO STDOUT (FORMAT xml);
--! 22023 COPY format "xml" not recognized

COPY cells TO STDOUT (colour 'red');
--! 42601 option "colour" not recognized

COPY cells TO STDOUT (HEADER, HEADER);
--! 42601 conflicting or redundant options

COPY cells TO STDOUT (HEADER match);
--! 0A000 cannot use "match" with HEADER in COPY TO

COPY cells TO STDOUT (HEADER maybe);
--! 42601 header requires a Boolean value or "match"

COPY cells TO STDOUT (DELIMITER '||');
--! 0A000 COPY delimiter must be a single one-byte character

COPY cells TO STDOUT (DELIMITER 'a');
--! 22023 COPY delimiter cannot be "a"

COPY cells TO STDOUT (QUOTE '"');
--! 0A000 COPY quote available only in CSV mode

COPY cells TO STDOUT (FORMAT binary, NULL '');
--! 42601 cannot specify NULL in BINARY mode

COPY cells TO STDOUT (FORMAT csv, DELIMITER '"');
--! 22023 COPY delimiter and quote must be different

COPY cells TO STDOUT (FORMAT csv, NULL 'a,b');
--! 0A000 COPY delimiter must not appear in the NULL specification

COPY cells TO STDOUT (FORMAT csv, FORCE_NULL (a));
--! 0A000 COPY force null only available using COPY FROM

COPY cells (id) TO STDOUT (FORMAT csv, FORCE_QUOTE (a));
--! 42P10 FORCE_QUOTE column "a" not referenced by COPY

COPY cells TO STDOUT (FORMAT csv, FORCE_QUOTE (z));
--! 42703 column "z" of relation "cells" does not exist

COPY (SELECT '€') TO STDOUT (ENCODING 'latin1');
--! 22P05 character with byte sequence 0xe2 0x82 0xac in encoding "UTF8" has no equivalent in encoding "LATIN1"
