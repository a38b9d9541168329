--@ script lakewire
SET dialect = lakehouse;

SELECT from_json('{"n":4,"w":2.0,"due":"2031-04-09","x":0}', 'struct<n:int, w:float, due:date>');
--> {"n":4,"w":2.0,"due":"2031-04-09"}
SELECT from_json('[8, 13]', 'array<bigint>'), from_json('{"bay":"C","slots":12}', 'map<string,string>');
--> [8,13] | {"bay":"C","slots":"12"}
SELECT from_json('{"user":{"pin":77},"ok":false}', 'struct<`user`:map<string,string>, ok:boolean>');
--> {"user":{"pin":"77"},"ok":false}
SELECT from_json('[{"k":1},{"k":2,"v":"b"}]', 'array<struct<k:int, v:string>>'), from_json('{"a":1}', 'a INT, b STRING');
--> [{"k":1,"v":null},{"k":2,"v":"b"}] | {"a":1,"b":null}

-- Each kind of JSON as each type.
CREATE TABLE kinds (id INT, j STRING);
INSERT INTO kinds VALUES
  (1, '{"a": [1, 2.50]}'), (2, '[ 1 ]'), (3, '12'), (4, 'true'), (5, '"2031-04-09"'), (6, 'null'), (7, '"12"');
SELECT from_json(j, 'string'), from_json(j, 'struct<b:int>'), from_json(j, 'map<string,int>'), from_json(j, 'array<int>'),
  from_json(j, 'tinyint'), from_json(j, 'double'), from_json(j, 'decimal(4,1)'), from_json(j, 'boolean'),
  from_json(j, 'varchar(10)'), from_json(j, 'date')
FROM kinds ORDER BY id;
--> {"a":[1,2.50]} | {"b":null} | {"a":null} | NULL | NULL | NULL | NULL | NULL | NULL | NULL
--> [1] | NULL | NULL | [1] | NULL | NULL | NULL | NULL | NULL | NULL
--> 12 | NULL | NULL | NULL | 12 | 12 | 12.0 | NULL | NULL | NULL
--> true | NULL | NULL | NULL | NULL | NULL | NULL | t | NULL | NULL
--> 2031-04-09 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | 2031-04-09 | 2031-04-09
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
--> 12 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | 12 | NULL
SELECT from_json('"Cv8="', 'binary'), from_json('"!"', 'binary'), from_json('"ab"', 'char(2)'),
  from_json('"2031-04-09T07:30:00+02:00"', 'timestamptz');
--> \x0aff | NULL | ab | 2031-04-09 05:30:00+00

-- Numbers are exact, and a misfit spoils only itself.
SELECT from_json('[2.0, 2.5, 2e2, -0, 2147483648, "1", 1e999999999999, 2.0000000000000000001]', 'array<int>');
--> [2,null,200,0,null,null,null,null]
SELECT from_json('[127, 128]', 'array<tinyint>'), from_json('[32767, 32768]', 'array<smallint>'),
  from_json('[9223372036854775807, 9223372036854775808, 9007199254740993.0]', 'array<bigint>');
--> [127,null] | [32767,null] | [9223372036854775807,null,9007199254740993]
SELECT from_json('[12345678901234567890.123456789, 1e30, 0.0000000005]', 'array<decimal(29,9)>'), from_json('[16777217, 0.1, 1e39]', 'array<float>');
--> [12345678901234567890.123456789,null,0.000000001] | [1.6777216e+07,0.1,null]
SELECT from_json('{"a":"x","b":{"c":[],"d":1},"m":{"k":true,"l":2}}', 'struct<a:int, b:struct<c:int, d:int>, m:map<string,int>>');
--> {"a":null,"b":{"c":null,"d":1},"m":{"k":null,"l":2}}
SELECT from_json('{"1":1,"01":2}', 'map<int,int>'), from_json('{"x":1}', 'map<int,int>'), from_json($$["\u0000", "\u00e9\n"]$$, 'array<string>');
--> {"1":2} | NULL | [null,"é\n"]

-- Keys.
SELECT from_json('{"Q":5}', 'struct<q:int>').q, from_json('{"q":6,"Q":5}', 'struct<q:int>').q, from_json('{"Q":5,"q":6}', 'struct<Q:int>').q,
  from_json('{"q":1,"q":2}', 'struct<q:int>').q, from_json($${"\u0071":3}$$, 'struct<q:int>').q, from_json('{"É":4}', 'struct<é:int>').é;
--> 5 | 6 | 5 | 2 | 3 | 4
SELECT from_json('{"Q":5,"q":6}', 'struct<Q:int,q:int>');
--! 42701
--! hint: Field names ignore case. Read JSON keys that differ only in case with parse_json.

-- Text that is not JSON, also where the schema does not look.
SELECT count(*), count(from_json(col, 'struct<k:int>')), count(parse_json(col)), bool_or(json_valid(col))
FROM explode(['{"k":', '', '{"k":1} x', '{"k":1,}', '{"k":1,"z":01}', '{"k":1,"z":[1}', '{"k":1,"z":tru}', '{k:1}', $${"k":1,"z":"\q"}$$, '{"k":1,"z":1.}']);
--> 10 | 0 | 0 | f

SELECT from_json(j, j) FROM kinds;
--! 42804 the schema of from_json must be a constant string that is not empty
SELECT from_json('1', 'array<');
--! 42601
SELECT from_json('1', 'nothing');
--! 42704
SELECT from_json('{"c":[1]}', schema_of_json('{"c":[0]}'));
--> {"c":[1]}
SELECT json_valid(concat(repeat('[', 1000), repeat(']', 1000)));
--> t
SELECT from_json(repeat('[', 1000000), 'int');
--! 54001
SELECT parse_json(repeat(' ', 16777217));
--! 54000 JSON text is larger than 16 MB

-- The JSON type.
CREATE TABLE docs (j JSON);
INSERT INTO docs VALUES (parse_json('{"q": 6, "Q": 5, "a": [{"b": 1.50}, {"b": "x"}], "x.y": null, "q": 7}'));
SELECT j, j['Q'], j['q'], j['a'][0]['b'], j['a'][2], j['a'][-1], j[0], j['x.y'] IS NULL AS unset FROM docs;
--: j json | j['Q'] json | j['q'] json | j['a'][0]['b'] json | j['a'][2] json | j['a'][-1] json | j[0] json | unset bool
--> {"Q":5,"a":[{"b":1.50},{"b":"x"}],"q":7,"x.y":null} | 5 | 7 | 1.50 | NULL | NULL | NULL | f
SELECT json_parse('null') IS NULL, JSON '{"b": 1, "a": 123456789012345678901234567890}';
--> f | {"a":123456789012345678901234567890,"b":1}
SELECT JSON '{';
--! 22P02
SELECT j = j FROM docs;
--! 42883
SELECT j FROM docs ORDER BY j;
--! 42883
SELECT j FROM docs GROUP BY j;
--! 42883
CREATE TABLE keyed (j JSON PRIMARY KEY);
--! 42P16

SELECT json_array('{"a":1}'::json, 1::json, 1.5::double::json, true::json, 2.5::json, DATE '2031-04-09'::json, [1]::json, map(1, 2)::json, struct(1)::json);
--> ["{\"a\":1}",1,1.5,true,"2.5","2031-04-09",[1],{"1":2},{"col1":1}]
SELECT j::string, j::int, j::double, j::boolean, j::array<int>
FROM (SELECT pos, parse_json(col) AS j FROM posexplode(['-8.9', '0', 'true', '"tin"', '[1, "x"]', '{"a": 1}', 'null'])) ORDER BY pos;
--> -8.9 | -8 | -8.9 | t | NULL
--> 0 | 0 | 0 | f | NULL
--> true | 1 | 1 | t | NULL
--> tin | NULL | NULL | NULL | NULL
--> [1,"x"] | NULL | NULL | NULL | [1,null]
--> {"a":1} | NULL | NULL | NULL | NULL
--> NULL | NULL | NULL | NULL | NULL

SELECT string(j['a'][1]['b']), int(j['q']) FROM docs;
--> x | 7

-- Paths.
SELECT json_extract(j, '$.a[0]'), json_extract(j, '$[''x.y'']'), json_extract(j, '$.a[*].b'), json_extract(j, '$.a[0].*'),
  json_extract(j, '$.none'), json_extract(j, '$.q[*]')
FROM docs;
--> {"b":1.50} | null | [1.50,"x"] | [1.50] | NULL | NULL
SELECT json_extract_string(j, '$.a[1].b'), json_extract_int(j, '$.a[1].b'), json_extract_bigint(j, '$.q'), json_extract_double(j, '$.a[0].b') FROM docs;
--> x | NULL | 7 | 1.5
SELECT get_json_object('{"a":"b"}', '$.a'), get_json_object('{"a":null}', '$.a'), get_json_object('{"a":1', '$.a'), get_json_object('{"a":1,"a":2}', '$.a');
--> b | NULL | NULL | 2
SELECT json_extract(j, 'a') FROM docs;
--! 22023 invalid JSON path "a"
SELECT json_tuple('{"a": [1, 2], "b": "x"}', 'b', 'none', 'a');
--: col0 text | col1 text | col2 text
--> x | NULL | [1,2]
SELECT json_tuple('{"a":', 'a', 'b');
--> NULL | NULL

SELECT to_json(named_struct('d', DATE '2031-04-09', 'n', 2.50, 'w', 3.00, 'm', map(1, NULL))) AS written;
--: written text
--> {"d":"2031-04-09","n":2.5,"w":3.0,"m":{"1":null}}
SELECT json_array(), json_array(NULL, 'a'), json_object(), json_object('b', [1], 'a', NULL);
--> [] | [null,"a"] | {} | {"a":null,"b":[1]}
SELECT json_object('a', 1, 'b');
--! 22023 json_object needs an even number of arguments
SELECT json_valid('3'), transform(['null', 'false', '1', '1.0', '9223372036854775808', '""', '[]', '{}'], t -> json_type(parse_json(t)));
--> t | ["JSON_NULL","JSON_BOOLEAN","JSON_INTEGER","JSON_DOUBLE","JSON_DOUBLE","JSON_STRING","JSON_ARRAY","JSON_OBJECT"]
SELECT json_contains(JSON '1', JSON '1.0'), json_contains(j, JSON '{"a": [{"b": "x"}]}'), json_contains(j, JSON '{"q": 6}'),
  json_contains(JSON '[1, 2]', JSON '[2, 1]'), json_contains(j, JSON '5', '$.Q'), json_contains(j, NULL), json_contains(j, j, '$.none')
FROM docs;
--> t | t | f | t | t | NULL | NULL
SELECT json_remove(j, '$.a[0].b')['a'], json_remove(JSON '[1]', '$[3]'), json_remove(JSON '{"a":1}', '$.a') FROM docs;
--> [{},{"b":"x"}] | [1] | {}
SELECT json_remove(j, '$.a[*]') FROM docs;
--! 22023
SELECT json_minify(' { "b" : [ 1 ] , "a" : " " } '), json_normalize('{"b": {"d": 1, "c": 2}, "a": 1}'), json_normalize('{');
--> {"b":[1],"a":" "} | {"a":1,"b":{"c":2,"d":1}} | NULL
SELECT schema_of_json('{"k":3,"w":[0.5]}'), schema_of_json('{}'), schema_of_json('[{"a":1},{"a":1.5,"b c":null},null]'), schema_of_json('[1,"a"]');
--> struct<k:bigint,w:array<double>> | map<string,string> | array<struct<a:double,`b c`:string>> | array<string>

SET cz.sql.cast.mode = strict;
SELECT JSON '[1]'::int;
--! 22023 cannot cast JSON array to type integer

SET dialect = postgres;
SELECT '{"a": 1}'::json, parse_json('"x"')::text, parse_json('{'), from_json('{', 'int'), parse_json('[7]')[0]::int, to_json(map('a', 2.50));
--: json json | parse_json text | parse_json | from_json | parse_json int4 | to_json json
--> {"a": 1} | "\"x\"" | NULL | NULL | 7 | {"a":2.50}
