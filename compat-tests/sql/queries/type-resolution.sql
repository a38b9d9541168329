CREATE TABLE t (s smallint, i int, b bigint, n numeric(6,2), r real, d float8, v varchar(5), c char(4), x text, day date, j json);
INSERT INTO t VALUES (1, 2, 3, 4.5, 0.1, 0.1, 'ab', 'ab', 'ab ', '2024-02-29', '{}');

-- Literals
SELECT 2147483647, 2147483648, -2147483648, 9223372036854775807, 9223372036854775808, 1.50, 1e3, 1e-3;
--: ?column? int4 | ?column? int8 | ?column? int4 | ?column? int8 | ?column? numeric | ?column? numeric | ?column? numeric | ?column? numeric
--> 2147483647 | 2147483648 | -2147483648 | 9223372036854775807 | 9223372036854775808 | 1.50 | 1000 | 0.001
SELECT i + '1', n + '1.125', day + 1, day - '2024-01-01', 'a' || 'b', i || 'x', ARRAY[1] || '{2}' FROM t;
--: ?column? int4 | ?column? numeric | ?column? date | ?column? int4 | ?column? text | ?column? text | ?column? int4[]
--> 3 | 5.625 | 2024-03-01 | 59 | ab | 2x | {1,2}
SELECT i + 'one' FROM t;
--! 22P02 invalid input syntax for type integer: "one"
--! position: 12
SELECT * FROM t WHERE day = 'soon';
--! 22007 invalid input syntax for type date: "soon"
--! position: 29
SELECT '1' + '2';
--! 42725 operator is not unique: unknown + unknown
--! hint: Could not choose a best candidate operator. You might need to add explicit type casts.
--! position: 12
SELECT interval '90' day, interval '1-2' year to month, interval '1 2:03:04' day to minute;
--> 90 days | 1 year 2 mons | 1 day 02:03:00

-- Operators and functions
SELECT s + s, s + i, i + b, b + n, n * n, i / 4, n / 4, r + r, r + i, r + n, r * d, -s, i ^ 2, n ^ 2 FROM t;
--: ?column? int2 | ?column? int4 | ?column? int8 | ?column? numeric | ?column? numeric | ?column? int4 | ?column? numeric | ?column? float4 | ?column? float8 | ?column? float8 | ?column? float8 | ?column? int2 | ?column? float8 | ?column? numeric
--> 2 | 3 | 5 | 7.50 | 20.2500 | 0 | 1.12500000000000000000 | 0.2 | 2.100000001490116 | 4.600000001490116 | 0.010000000149011612 | -1 | 4 | 20.2500000000000000
SELECT sum(s), sum(b), sum(n), sum(r), avg(i), avg(r), min(v), max(c), max(n), count(j) FROM t;
--: sum int8 | sum numeric | sum numeric | sum float4 | avg numeric | avg float8 | min text | max bpchar | max numeric | count int8
--> 1 | 3 | 4.50 | 0.1 | 2.0000000000000000 | 0.10000000149011612 | ab | "ab  " | 4.50 | 1
SELECT round(i), round(n), round(i, 1), abs('-1'), length(c), upper(v), sqrt(b + 1), mod(s, b) FROM t;
--: round float8 | round numeric | round numeric | abs float8 | length int4 | upper text | sqrt float8 | mod int8
--> 2 | 5 | 2.0 | 1 | 2 | AB | 2 | 1
SELECT date(day + interval '25 hours'), text(i), int4('7'), float8(n) FROM t;
--: date date | text text | int4 int4 | float8 float8
--> 2024-03-01 | 2 | 7 | 4.5
SELECT x + i FROM t;
--! 42883 operator does not exist: text + integer
--! hint: No operator matches the given name and argument types. You might need to add explicit type casts.
--! position: 10
SELECT - x FROM t;
--! 42883 operator does not exist: - text
--! hint: No operator matches the given name and argument type. You might need to add an explicit type cast.
--! position: 8
SELECT length(i) FROM t;
--! 42883 function length(integer) does not exist
--! hint: No function matches the given name and argument types. You might need to add explicit type casts.
--! position: 8
SELECT no_such_function(1, 'a');
--! 42883 function no_such_function(integer, unknown) does not exist
--! hint: No function matches the given name and argument types. You might need to add explicit type casts.
--! position: 8
SELECT sum('1');
--! 42725 function sum(unknown) is not unique
--! hint: Could not choose a best candidate function. You might need to add explicit type casts.
--! position: 8
SELECT array_length('{1}', 1);
--! 42804 could not determine polymorphic type because input has type unknown
SELECT day::int FROM t;
--! 42846 cannot cast type date to integer
--! position: 11
SELECT 1::nothing;
--! 42704 type "nothing" does not exist
--! position: 11
SELECT 'a'::text(3);
--! 42601 type modifier is not allowed for type "text"
--! position: 13

-- Comparisons
SELECT s < b, i = 2.0, n = 4.5, r = 0.1, r = '0.1', d = 0.1, day < timestamp '2024-02-29 01:00' FROM t;
--> t | t | t | f | t | t | t
SELECT v = c, c = x, v = x, c = 'ab ', v = 'ab ', v = 'much too long', c IN ('ab  ', 'z'), v IN ('ab', 'z') FROM t;
--> t | f | f | t | f | f | t | t
SELECT s IN (1, 100000), i IN (2.0, 3.5), n IN (4.5, 1), i IN (s, b), i NOT IN (1, 3, s), i NOT IN (1, NULL) FROM t;
--> t | t | t | f | t | NULL
SELECT i = ANY ('{1,2}'), b > ALL (ARRAY[1, 2]), n = ANY (ARRAY[4, 5]), v = ANY (ARRAY['ab']), i = ANY (NULL) FROM t;
--> t | t | f | t | NULL
SELECT x LIKE ANY (ARRAY['z%', 'a%']), x NOT LIKE ALL ('{z%,a%}'), x ~ ANY (NULL::text[]), x LIKE ALL ('{}') FROM t;
--> t | f | NULL | t
SELECT i BETWEEN 1 AND 2.5, i NOT BETWEEN 3 AND 1, i BETWEEN SYMMETRIC 3 AND 1, '2' BETWEEN s AND b FROM t;
--> t | t | t | t
SELECT j IS DISTINCT FROM NULL, NULL IS NOT DISTINCT FROM NULL, (i > NULL) IS UNKNOWN, NULL IS NOT TRUE FROM t;
--> t | t | t | t
SELECT timestamptz '2024-01-01' IN ('2024-01-01', '2024-01-02', NULL);
--> t
SELECT x = i FROM t;
--! 42883 operator does not exist: text = integer
--! position: 10
SELECT j = j FROM t;
--! 42883 operator does not exist: json = json
--! position: 10
SELECT i IN (1, x) FROM t;
--! 42883 operator does not exist: integer = text
--! position: 10
SELECT i = ANY (i) FROM t;
--! 42809 op ANY/ALL (array) requires array on right side
--! position: 10
SELECT ARRAY[1] = ARRAY[1.0];
--! 42883 operator does not exist: integer[] = numeric[]
--! position: 17
SELECT * FROM t WHERE i;
--! 42804 argument of WHERE must be type boolean, not type integer
--! position: 23
SELECT i AND true FROM t;
--! 42804 argument of AND must be type boolean, not type integer
--! position: 8
SELECT * FROM t ORDER BY j;
--! 42883 could not identify an ordering operator for type json
--! hint: Use an explicit ordering operator or modify the query.
--! position: 26
SELECT DISTINCT j FROM t;
--! 42883 could not identify an equality operator for type json
--! position: 17
SELECT i COLLATE "C" FROM t;
--! 42804 collations are not supported by type integer
--! position: 10
SELECT x COLLATE "klingon" FROM t;
--! 42704 collation "klingon" for encoding "UTF8" does not exist
--! position: 10

-- Rows compare field by field
SELECT (1, 2) < (1, 3), (1, NULL) < (2, 0), (1, NULL) < (1, 2), (1, 2) <= (1, 2), (1, NULL) <> (2, 0), (1, NULL) = (1, NULL);
--> t | t | NULL | t | t | NULL
SELECT (i, v) IN ((1, 'a'), (2, 'ab')), (i, NULL) IS DISTINCT FROM (2, NULL), (i, b) BETWEEN (2, 0) AND (2, 9) FROM t;
--> t | f | t
SELECT (1, 2) = (1, 2, 3);
--! 42601 unequal number of entries in row expressions
--! position: 15

-- Alternatives take a common type, and keep the modifiers that they share
SELECT coalesce(s, b), coalesce(i, n), coalesce(n, n), coalesce(n, r), coalesce(v, v), coalesce(v, x), coalesce(c, v), coalesce(NULL, NULL) FROM t;
--: coalesce int8 | coalesce numeric | coalesce numeric(6,2) | coalesce float4 | coalesce varchar(5) | coalesce varchar | coalesce bpchar | coalesce text
--> 1 | 2 | 4.50 | 4.5 | ab | ab | "ab  " | NULL
SELECT CASE WHEN i = 2 THEN 0 ELSE n END, CASE WHEN i = 2 THEN n END, CASE i WHEN 2.0 THEN 'two' END, greatest(i, n, 5) FROM t;
--: n numeric | case numeric | case text | greatest numeric
--> 0 | 4.50 | two | 5
SELECT nullif(i, 2.5), nullif(s, b), nullif(n, 1), nullif(v, 'x'), nullif(r, d), nullif('a', 'a') FROM t;
--: nullif numeric | nullif int2 | nullif numeric(6,2) | nullif text | nullif float4 | nullif text
--> 2 | 1 | 4.50 | ab | 0.1 | NULL
SELECT n::numeric, n::numeric(3,0), i::numeric, v::varchar, x::varchar(1), c::text, '1.005'::numeric(4,2) FROM t;
--: n numeric | n numeric(3,0) | i numeric | v varchar | x varchar(1) | c text | numeric numeric(4,2)
--> 4.50 | 5 | 2 | ab | a | ab | 1.01
VALUES (1, 'a', NULL), (2.50, NULL, NULL);
--: column1 numeric | column2 text | column3 text
--> 1 | a | NULL
--> 2.50 | NULL | NULL
SELECT CASE WHEN true THEN i ELSE x END FROM t;
--! 42804 CASE types text and integer cannot be matched
--! position: 28
SELECT coalesce(i, 'x') FROM t;
--! 22P02 invalid input syntax for type integer: "x"
--! position: 20
VALUES (1), (true);
--! 42804 VALUES types integer and boolean cannot be matched
--! position: 14
VALUES (1), (1, 2);
--! 42601 VALUES lists must all be the same length
--! position: 14

-- Arrays
SELECT ARRAY[s, b], ARRAY[1, 2.5], ARRAY[NULL], ARRAY[[1, 2], [3, 4]], ARRAY[]::int[], ARRAY['1', 2]::text[] FROM t;
--: array int8[] | array numeric[] | array text[] | array int4[] | array int4[] | array text[]
--> {1,3} | {1,2.5} | {NULL} | {{1,2},{3,4}} | {} | {1,2}
SELECT a[1], a[9], a[2:], a[:1], a[1.6], a['3'] FROM (SELECT ARRAY[10, 20, 30] AS a) s;
--: a int4 | a int4 | a int4[] | a int4[] | a int4 | a int4
--> 10 | NULL | {20,30} | {10} | 20 | 30
SELECT doc['a'][0], doc['b'] FROM (SELECT '{"a": [7]}'::jsonb AS doc) s;
--> 7 | NULL
SELECT ARRAY[];
--! 42P18 cannot determine type of empty array
--! hint: Explicitly cast to the desired type, for example ARRAY[]::integer[].
--! position: 8
SELECT i[1] FROM t;
--! 42804 cannot subscript type integer because it does not support subscripting
--! position: 8
SELECT (ARRAY[1])[true];
--! 42804 array subscript must have type integer
--! position: 19

-- An operand is evaluated once
SELECT count(*) FROM generate_series(1, 200) WHERE CASE floor(random() * 2) WHEN 0 THEN false WHEN 1 THEN false ELSE true END;
--> 0
SELECT count(*) FROM generate_series(1, 200) WHERE nullif(floor(random() * 2), 0) = 0;
--> 0
SELECT (SELECT i FROM t) BETWEEN 1 AND 3, nullif(nullif((SELECT i FROM t), 1), 3), CASE (SELECT i FROM t) WHEN 1 THEN 'a' WHEN 2 THEN 'b' END;
--> t | 2 | b

-- Parameters take their types from their context
SELECT $1, $2 + i, $3::numeric(3,1), coalesce($4, day) FROM t WHERE v = $5 AND b = ANY ($6) LIMIT $7;
--$ a | 1 | 1.25 | 2020-01-01 | ab | {3} | 1
--: ?column? text | ?column? int4 | numeric numeric(3,1) | coalesce date
--> a | 3 | 1.3 | 2020-01-01
SELECT i FROM t WHERE i IN ($1, $2) AND x LIKE $3 AND $4 BETWEEN s AND b AND $5;
--$ 1 | 2 | a% | 2 | true
--: i int4
--> 2
SELECT i FROM t UNION SELECT $1;
--$ 7
--: i int4
--> 2
--> 7
SELECT $2::int;
--$ 1 | 2
--! 42P18 could not determine data type of parameter $1
SELECT $1 IS NULL;
--$ 1
--! 42P18 could not determine data type of parameter $1
SELECT i FROM t WHERE i = $1 AND x = $1;
--$ 1
--! 42883 operator does not exist: text = integer

-- Arguments by name
SELECT make_interval(days => 3), make_interval(1, secs => 1.5), make_interval(0, 1);
--> 3 days | 1 year 00:00:01.5 | 1 mon
SELECT make_interval(fortnights => 3);
--! 42883 function make_interval(fortnights => integer) does not exist
--! position: 8
SELECT make_interval(days => 3, days => 4);
--! 42601 argument name "days" used more than once
--! position: 33

-- The names of objects, and the rows of a table, as types
SELECT 't'::regclass, 't'::regclass::oid::regclass::text, 'int4'::regtype = 23, 23::regtype, '{int,int8}'::regtype[];
--> t | t | t | integer | {integer,bigint}
SELECT $1::regclass, $1 = 't'::regclass, $2::regtype IN ('text', 'int');
--$ t | integer
--> t | t | t
SELECT 'missing'::regclass;
--! 42P01 relation "missing" does not exist
CREATE TABLE pair (key int, label varchar(3));
SELECT (ROW(1, 'a')::pair).*, (ROW(2.4, 'long')::pair).label, ('(3,c)'::pair).key;
--: key int4 | label varchar(3) | label varchar(3) | key int4
--> 1 | a | lon | 3
SELECT * FROM json_populate_recordset(NULL::pair, '[{"key": 1}, {"label": "b"}]');
--: key int4 | label varchar(3)
--> 1 | NULL
--> NULL | b

-- The result of a function has no modifiers
SELECT first_value(v) OVER (), lag(n, 0) OVER (), array_append(ARRAY[n], n), unnest(ARRAY[c]) FROM t;
--: first_value varchar | lag numeric | array_append numeric[] | unnest bpchar
--> ab | 4.50 | {4.50,4.50} | "ab  "

