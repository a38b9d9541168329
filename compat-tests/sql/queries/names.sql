CREATE TABLE birds (id int PRIMARY KEY, name text, wingspan numeric(5,1));
CREATE TABLE nests (id int, bird_id int, eggs smallint);
INSERT INTO birds VALUES (1, 'wren', 15.5), (2, 'heron', 185), (3, NULL, NULL);
INSERT INTO nests VALUES (10, 1, 6), (11, 1, 5), (12, 9, NULL);

-- Qualifiers and aliases
SELECT id, birds.name, public.birds.wingspan, postgres.public.birds.id FROM birds WHERE id = 1;
--: id int4 | name text | wingspan numeric(5,1) | id int4
--> 1 | wren | 15.5 | 1
SELECT b.* FROM birds b(n, label) WHERE n = 2;
--: n int4 | label text | wingspan numeric(5,1)
--> 2 | heron | 185.0
SELECT *, n.eggs FROM birds b, nests n WHERE n.id = 10 AND b.id = 1;
--: id int4 | name text | wingspan numeric(5,1) | id int4 | bird_id int4 | eggs int2 | eggs int2
--> 1 | wren | 15.5 | 10 | 1 | 6 | 6
SELECT count(*) FROM (SELECT FROM birds) s;
--> 3
SELECT id FROM birds, nests;
--! 42702 column reference "id" is ambiguous
--! position: 8
SELECT nmae FROM birds;
--! 42703 column "nmae" does not exist
--! hint: Perhaps you meant to reference the column "birds.name".
--! position: 8
SELECT birds.wingspam FROM birds;
--! 42703 column birds.wingspam does not exist
--! hint: Perhaps you meant to reference the column "birds.wingspan".
--! position: 8
SELECT birds.id FROM birds b;
--! 42P01 invalid reference to FROM-clause entry for table "birds"
--! hint: Perhaps you meant to reference the table alias "b".
--! position: 8
SELECT * FROM birds b, (SELECT b.id) s;
--! 42P01 invalid reference to FROM-clause entry for table "b"
--! hint: There is an entry for table "b", but it cannot be referenced from this part of the query.
--! position: 32
SELECT * FROM birds, (SELECT wingspan) s;
--! 42703 column "wingspan" does not exist
--! hint: There is a column named "wingspan" in table "birds", but it cannot be referenced from this part of the query.
--! position: 30
SELECT owls.id FROM birds;
--! 42P01 missing FROM-clause entry for table "owls"
--! position: 8
SELECT owls.* FROM birds;
--! 42P01 missing FROM-clause entry for table "owls"
--! position: 8
SELECT * FROM owls;
--! 42P01 relation "owls" does not exist
--! position: 15
SELECT * FROM nowhere.owls;
--! 42P01 relation "nowhere.owls" does not exist
--! position: 15
SELECT * FROM other.public.birds;
--! 0A000 cross-database references are not implemented: "other.public.birds"
--! position: 15
SELECT *;
--! 42601 SELECT * with no tables specified is not valid
--! position: 8
SELECT * FROM birds, birds;
--! 42712 table name "birds" specified more than once
SELECT * FROM birds b(a, b, c, d);
--! 42P10 table "b" has 3 columns available but 4 columns specified
SELECT a FROM (SELECT 1 AS a, 2 AS a) s;
--! 42702 column reference "a" is ambiguous
--! position: 8
SELECT $1;
--! 42P02 there is no parameter $1
--! position: 8
SELECT DEFAULT;
--! 42601 DEFAULT is not allowed in this context
--! position: 8

-- The names of result columns
SELECT 1, 'a', NULL, true, 1 + 1, -id, abs(id), id::text, 1::int, 'a'::varchar(3), (id) FROM birds WHERE id = 1;
--: ?column? int4 | ?column? text | ?column? text | ?column? bool | ?column? int4 | ?column? int4 | abs int4 | id text | int4 int4 | varchar varchar(3) | id int4
--> 1 | a | NULL | t | 2 | -1 | 1 | 1 | 1 | a | 1
SELECT CASE WHEN true THEN 1 END, CASE WHEN true THEN 'a' ELSE name END, coalesce(id), nullif(id, 2), greatest(id, 2) FROM birds WHERE id = 1;
--: case int4 | name text | coalesce int4 | nullif int4 | greatest int4
--> 1 | a | 1 | 1 | 2
SELECT ARRAY[1], (ARRAY[1])[1], ROW(1), EXISTS (SELECT), (SELECT max(id) FROM birds), (SELECT * FROM (VALUES (1)) v(x));
--: array int4[] | array int4 | row record | exists bool | max int4 | x int4
--> {1} | 1 | (1) | t | 3 | 1
SELECT date '2020-01-01', interval '3' month, trim(' a '), 1::double precision, name COLLATE "C" FROM birds WHERE id = 1;
--: date date | interval interval(196607) | btrim text | float8 float8 | name text
--> 2020-01-01 | 3 mons | a | 1 | wren

-- Whole rows
SELECT b, (b).name, ROW(b.*, 0) FROM birds b ORDER BY id;
--: b | name text | row record
--> (1,wren,15.5) | wren | (1,wren,15.5,0)
--> (2,heron,185.0) | heron | (2,heron,185.0,0)
--> (3,,) | NULL | (3,,,0)
SELECT (b).* FROM birds b WHERE id = 1;
--: id int4 | name text | wingspan numeric(5,1)
--> 1 | wren | 15.5
SELECT n.id, b, b IS NULL FROM nests n LEFT JOIN birds b ON b.id = n.bird_id ORDER BY 1;
--> 10 | (1,wren,15.5) | f
--> 11 | (1,wren,15.5) | f
--> 12 | NULL | t
SELECT s, count(s) FROM nests n LEFT JOIN (SELECT NULL::int AS x) s ON n.id = 10 GROUP BY s ORDER BY 2;
--> NULL | 0
--> () | 1
SELECT id, b IS NULL, b IS NOT NULL FROM birds b ORDER BY id;
--> 1 | f | t
--> 2 | f | t
--> 3 | f | f
SELECT (id).x FROM birds;
--! 42809 column notation .x applied to type integer, which is not a composite type
--! position: 9
SELECT (ROW(1, 2)).f3;
--! 42703 could not identify column "f3" in record data type
--! position: 9

-- ORDER BY prefers outputs, and GROUP BY prefers inputs
SELECT -id AS id FROM birds ORDER BY id;
--> -3
--> -2
--> -1
SELECT -id AS id FROM birds ORDER BY id + 0;
--> -1
--> -2
--> -3
SELECT id, id FROM birds ORDER BY id DESC;
--> 3 | 3
--> 2 | 2
--> 1 | 1
SELECT bird_id % 2 AS bird_id, count(*) FROM nests GROUP BY bird_id ORDER BY 2;
--> 1 | 1
--> 1 | 2
SELECT bird_id % 2 AS odd, count(*) FROM nests GROUP BY odd;
--> 1 | 3
SELECT id AS x, name AS x FROM birds ORDER BY x;
--! 42702 ORDER BY "x" is ambiguous
--! position: 47
SELECT id AS x FROM birds ORDER BY x + 1;
--! 42703 column "x" does not exist
--! position: 36
SELECT id FROM birds ORDER BY 2;
--! 42P10 ORDER BY position 2 is not in select list
--! position: 31
SELECT id FROM birds ORDER BY 'id';
--! 42601 non-integer constant in ORDER BY
--! position: 31
SELECT id FROM birds GROUP BY 0;
--! 42P10 GROUP BY position 0 is not in select list
--! position: 31
