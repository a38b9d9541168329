--@ script lakewire
CREATE TABLE small (id int, n TINYINT, b BYTE, ns ARRAY<TINYINT>);
INSERT INTO small VALUES (1, -128, 127, [1, 2]), (2, '5', NULL, NULL);
SELECT n, b, n + b, ns FROM small ORDER BY id;
--: n int2 | b int2 | ?column? | ns
--> -128 | 127 | -1 | {1,2}
--> 5 | NULL | NULL | NULL

INSERT INTO small (n) VALUES (128);
--! 22003 tinyint out of range
INSERT INTO small (ns) VALUES ([1, -129]);
--! 22003 tinyint out of range
UPDATE small SET b = b + 1;
--! 22003 tinyint out of range
COPY small (n) FROM STDIN;
--< 200
--! 22003 value "200" is out of range for type tinyint
SELECT 1::tinyint(3);
--! 42601

-- Constructors.
SELECT [1, 2], array(1, 2.5), ARRAY[1, 2], array(), [NULL], [[1, 2], [3]], ARRAY[[1, 2], [3, 4]];
--: array int4[] | array | array | array text[] | array text[] | array json | array int4[]
--> {1,2} | {1,2.5} | {1,2} | {} | {NULL} | [[1,2],[3]] | {{1,2},{3,4}}

SELECT map('a', 1, 'b', 2, 'a', 3), map(), map(1, NULL), named_struct('x', 1, 'Why', 'y'), struct(1, 'a');
--: map json | map json | map json | named_struct json | struct json
--> {"a":3,"b":2} | {} | {"1":null} | {"x":1,"Why":"y"} | {"col1":1,"col2":"a"}

SELECT [struct(NULL, 1), struct(2.5, NULL)], [array(), [1]], [map(), map(1, 2)];
--> [{"col1":null,"col2":1},{"col1":2.5,"col2":null}] | [[],[1]] | [{},{"1":2}]

SELECT [1, true];
--! 42804 array types integer and boolean cannot be matched
SELECT map('a', 1, 'b');
--! 22023 map needs an even number of arguments
SELECT map(NULL, 1);
--! 22004 the key of a map must not be null
SELECT map([1], 1);
--! 42804 the key of a map must be of a primitive type, not integer[]
SELECT NULL::map<struct<a:int>, int>;
--! 42804
SELECT struct(1 AS x);
--! 42601
SELECT struct();
--! 22023 a struct needs at least one field
SELECT named_struct(n::text, 1) FROM small;
--! 42804 the name of a field must be a constant string that is not empty
SELECT named_struct('a', 1, 'A', 2);
--! 42701 field "A" specified more than once
CREATE TABLE twice (s STRUCT<a:INT, A:INT>);
--! 42701

-- Spellings of types.
CREATE TABLE bare (a ARRAY);
--* column "a" names no element type, so it is ARRAY<DOUBLE>
INSERT INTO bare VALUES ([0.1]);
SELECT a, [0.1]::ARRAY<FLOAT>, [[1]]::ARRAY<ARRAY<INT>>=[[1]], '{"select":1}'::STRUCT<`select` INT COMMENT 'c'> FROM bare;
--: a float8[] | array float4[] | ?column? | struct json
--> {0.1} | {0.1} | t | {"select":1}

-- Casts go part by part, and structs by place.
SELECT named_struct('a', 1, 'b', '2')::struct<b:text, a:int>, map(1.2, 1, 1.4, 2)::map<int, numeric(3,1)>, ROW(1)::struct<r:int>;
--> {"b":"1","a":2} | {"1":2.0} | {"r":1}
SELECT struct('Ada', 36, NULL)::text, map('a', [4, 5])::text, [[true]]::text;
--> {Ada, 36, null} | {a -> [4, 5]} | [[true]]
SELECT struct(1)::struct<a:int, b:int>;
--! 42846
SELECT map(1, 1)::array<int>;
--! 42846
SELECT struct('x')::struct<a:int>;
--! 22P02

-- What is shown reads back.
CREATE TABLE leaves (s STRUCT<t:TEXT, b:BINARY, f:DOUBLE, g:FLOAT, n:NUMERIC, big:BIGINT, at:TIMESTAMPTZ, i:INTERVAL, j:JSON, v:VECTOR(2), ok:BOOLEAN>);
INSERT INTO leaves VALUES
  (struct('a,"b"\{}', '\x0aff'::bytea, 'NaN', 2, 1.10, 9223372036854775807, '2031-04-09 07:30+02', '1 day', '{"k": [1]}', '[1,2]', true));
INSERT INTO leaves VALUES ($1);
--$ {"t":"NULL","b":"Cv8=","f":"-Infinity","big":-9223372036854775808,"at":"2031-04-09 05:30:00+00"}
COPY leaves FROM STDIN;
--< {"T":""}
SELECT s FROM leaves;
--> {"t":"a,\"b\"\\{}","b":"Cv8=","f":"NaN","g":2.0,"n":1.10,"big":9223372036854775807,"at":"2031-04-09 05:30:00+00","i":"1 day","j":{"k":[1]},"v":[1,2],"ok":true}
--> {"t":"NULL","b":"Cv8=","f":"-Infinity","g":null,"n":null,"big":-9223372036854775808,"at":"2031-04-09 05:30:00+00","i":null,"j":null,"v":null,"ok":null}
--> {"t":"","b":null,"f":null,"g":null,"n":null,"big":null,"at":null,"i":null,"j":null,"v":null,"ok":null}

INSERT INTO leaves VALUES ('{"big": 1.5}');
--! 22P02 JSON value 1.5 does not fit type bigint
SELECT '{"q": 1}'::struct<a:int>;
--! 22P02 type struct<a:integer> has no field "q"
SELECT '{"a":'::struct<a:int>;
--! 22P02 invalid input syntax for type json
SELECT '[1,2]'::int[];
--! 22P02 malformed array literal: "[1,2]"

-- Comparing.
CREATE TABLE points (id int, p STRUCT<x:INT, y:DECIMAL(3,1)>, grid ARRAY<ARRAY<INT>>, m MAP<TEXT,INT>);
INSERT INTO points VALUES
  (1, struct(1, 2), [[1], [2, 3]], map('a', 1)), (2, struct(1, 2.0), [[1, 2], [3]], NULL),
  (3, struct(NULL, NULL), [[1], [2, 3]], map()), (4, NULL, NULL, map('b', NULL)), (5, struct(0, 9), [], map('a', 5));

SELECT p, count(*) FROM points GROUP BY p ORDER BY p;
--> {"x":0,"y":9.0} | 1
--> {"x":1,"y":2.0} | 2
--> {"x":null,"y":null} | 1
--> NULL | 1
SELECT a.id, b.id FROM points a JOIN points b ON a.grid = b.grid AND a.id < b.id;
--> 1 | 3
SELECT id FROM points WHERE p IS NULL OR p IN (struct(0, 9), struct(7, 7));
--> 4
--> 5
SELECT id FROM points WHERE p = struct(1, 2) AND grid > [[1]] AND grid <> [[1], [2, 3]];
--> 2
SELECT p FROM points WHERE id = 5 UNION SELECT struct(0::bigint, 9);
--> {"x":0,"y":9.0}
SELECT m = m FROM points;
--! 42883
SELECT DISTINCT m FROM points;
--! 42883
SELECT id, (SELECT count(*) FROM points o WHERE o.id = points.m['a']) FROM points WHERE id < 3;
--> 1 | 1
--> 2 | 0

-- Arrays of containers are collected whole, where PostgreSQL's would have to be of one shape.
SELECT array_agg(grid ORDER BY id), ARRAY(SELECT grid FROM points WHERE id = 5), ARRAY[[struct(1)], [NULL::struct<col1:int>]], ARRAY[[1, 2], [3]]::array<array<int>>
FROM points WHERE id >= 3;
--> [[[1],[2,3]],null,[]] | [[]] | [[{"col1":1}],[null]] | [[1,2],[3]]
SELECT p::jsonb, '{"a": 1}'::jsonb::struct<a:int> FROM points WHERE id = 1;
--> {"x": 1, "y": 2.0} | {"a":1}
UPDATE points SET m['a'] = 1;
--! 0A000 assigning to a part of a map value is not supported
UPDATE points SET grid[1][1] = 1;
--! 0A000 assigning to a part of an element is not supported

-- Parts.
SELECT p.x, points.p.Y, (p).x, p.*, grid[2][2], grid[1], m['a'], m['none'] FROM points WHERE id = 1;
--: x int4 | y numeric | x | x | y | grid int4 | grid int4[] | m int4 | m
--> 1 | 2.0 | 1 | 1 | 2.0 | 3 | {1} | 1 | NULL
SELECT p.id FROM points p WHERE (p.p).x = 0;
--> 5
SELECT map(1, 'a')[1::bigint], map(1.0, 'a')[1], [struct(1)][1].col1;
--> a | a | 1
SELECT p.z FROM points;
--! 42703 type struct<x:integer,y:numeric> has no field "z"
SELECT m[1] FROM points;
--! 42804
SELECT struct_update(p, 'Y', 7.25) FROM points WHERE id IN (1, 4);
--> {"x":1,"y":7.3}
--> NULL
SELECT struct_update(p, 'z', 1) FROM points;
--! 42703

SET dialect = lakehouse;
SELECT grid[1][0] a, grid[0] b, grid[-1] c, grid[2] d, ARRAY[7, 8][0] e, ARRAY[[1, 2], [3, 4]][1][0] f FROM points WHERE id = 1;
--: a int4 | b json | c | d | e | f
--> 2 | [1] | NULL | NULL | 7 | 3
INSERT INTO small (id, ns) VALUES (3, '[4, 5]');
UPDATE small SET ns[0] = 9 WHERE id = 3;
SELECT ns, ['a', NULL, '', 'NULL'] FROM small WHERE id = 3;
--> [9,5] | ["a",null,"","NULL"]
SELECT ns = [9, 5], [1, 2] < [1.5], ns::string, ['1', 'x']::array<int> FROM small WHERE id = 3;
--> t | t | [9, 5] | [1,null]
