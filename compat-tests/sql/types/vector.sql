--@ script lakewire

CREATE TABLE items (id LONG, name STRING, embedding vector(3));

INSERT INTO items VALUES (1, 'a', ' [0.1, -2, 2e10] '), (2, 'b', ARRAY[1, 2, 3.5]), (3, 'c', NULL);

SELECT id, embedding, embedding::real[] FROM items ORDER BY id;
--> 1 | [0.1,-2,2e+10] | {0.1,-2,2e+10}
--> 2 | [1,2,3.5] | {1,2,3.5}
--> 3 | NULL | NULL

SELECT name FROM items WHERE embedding = '[1,2,3.5]';
--> b

INSERT INTO items VALUES (4, 'd', '[1,2]');
--! 22000 expected 3 dimensions, not 2

SELECT '[1,NaN]'::vector;
--! 22000 NaN not allowed in vector

SELECT ARRAY['Infinity'::real]::vector;
--! 22000 infinite value not allowed in vector

SELECT '[1e39]'::vector;
--! 22003 "1e39" is out of range for type vector

SELECT '[1,,2]'::vector;
--! 22P02 invalid input syntax for type vector: "[1,,2]"

SELECT '[]'::vector;
--! 22000 vector must have at least 1 dimension

SELECT ARRAY[1, NULL]::vector;
--! 22004 array must not contain nulls

SELECT array_fill(1, ARRAY[16001])::vector;
--! 54000 vector cannot have more than 16000 dimensions
