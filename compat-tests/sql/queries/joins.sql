CREATE TABLE l (k int, a text);
CREATE TABLE r (k bigint, b text);
INSERT INTO l VALUES (1, 'one'), (2, 'two'), (NULL, 'none');
INSERT INTO r VALUES (2, 'deux'), (3, 'trois'), (NULL, 'rien');

-- USING and NATURAL merge columns
SELECT * FROM l JOIN r USING (k);
--: k int8 | a text | b text
--> 2 | two | deux
SELECT * FROM l LEFT JOIN r USING (k);
--: k int8 | a text | b text
--> 1 | one | NULL
--> 2 | two | deux
--> NULL | none | NULL
SELECT * FROM l RIGHT JOIN r USING (k);
--> 2 | two | deux
--> 3 | NULL | trois
--> NULL | NULL | rien
SELECT k, l.k, r.k, a, b FROM l NATURAL FULL JOIN r;
--> 1 | 1 | NULL | one | NULL
--> 2 | 2 | 2 | two | deux
--> NULL | NULL | NULL | none | NULL
--> 3 | NULL | 3 | NULL | trois
--> NULL | NULL | NULL | NULL | rien
SELECT * FROM l FULL JOIN r USING (k) FULL JOIN (VALUES (3, 'drei'), (4, 'vier')) g(k, c) USING (k);
--> 1 | one | NULL | NULL
--> 2 | two | deux | NULL
--> NULL | none | NULL | NULL
--> 3 | NULL | trois | drei
--> NULL | NULL | rien | NULL
--> 4 | NULL | NULL | vier
SELECT k, count(*) FROM l FULL JOIN r USING (k) GROUP BY k;
--> NULL | 2
--> 2 | 1
--> 1 | 1
--> 3 | 1
SELECT l.k, count(*) FROM l LEFT JOIN l AS m USING (k) GROUP BY k;
--> 1 | 1
--> 2 | 1
--> NULL | 1
SELECT u.*, l.a FROM l JOIN r USING (k) AS u;
--> 2 | two
SELECT j.* FROM (l JOIN r USING (k)) j(n, english);
--: n int8 | english text | b text
--> 2 | two | deux
SELECT count(*) FROM l NATURAL JOIN (SELECT 1 AS other) s;
--> 3
SELECT * FROM l JOIN r USING (a);
--! 42703 column "a" specified in USING clause does not exist in right table
SELECT * FROM l JOIN r USING (k, k);
--! 42701 column name "k" appears more than once in USING clause
SELECT * FROM (l CROSS JOIN r) JOIN l AS m USING (k);
--! 42702 common column name "k" appears more than once in left table
SELECT * FROM l JOIN (SELECT 'x'::text AS k) s USING (k);
--! 42804 JOIN/USING types integer and text cannot be matched
SELECT l.a FROM (l JOIN r USING (k)) j;
--! 42P01 invalid reference to FROM-clause entry for table "l"
--! position: 8

-- ON sees only the two sides
SELECT a, b FROM l LEFT JOIN r ON l.k < r.k AND b <> 'deux';
--> one | trois
--> two | trois
--> none | NULL
SELECT * FROM l, r JOIN l AS m ON l.k = m.k;
--! 42P01 invalid reference to FROM-clause entry for table "l"
--! hint: There is an entry for table "l", but it cannot be referenced from this part of the query.
--! position: 35
SELECT * FROM l JOIN r ON l.k;
--! 42804 argument of JOIN/ON must be type boolean, not type integer
--! position: 27
SELECT * FROM l JOIN r ON count(*) > 0;
--! 42803 aggregate functions are not allowed in JOIN conditions
--! position: 27

-- LATERAL
SELECT a, n FROM l, LATERAL (SELECT k * 2 AS n) s;
--> one | 2
--> two | 4
--> none | NULL
SELECT a, b FROM l LEFT JOIN LATERAL (SELECT b FROM r WHERE r.k > l.k ORDER BY r.k LIMIT 1) s ON true;
--> one | deux
--> two | trois
--> none | NULL
SELECT a, b, n FROM l, r JOIN LATERAL (SELECT l.k + r.k AS n) s ON n > 4;
--> two | trois | 5
SELECT a, v FROM l, LATERAL (VALUES (k), (k + 10)) x(v) WHERE k = 1;
--> one | 1
--> one | 11
SELECT * FROM l RIGHT JOIN LATERAL (SELECT l.k) s ON true;
--! 42P10 invalid reference to FROM-clause entry for table "l"
--! position: 44
SELECT * FROM l, LATERAL (SELECT max(l.k)) s;
--! 42803 aggregate functions are not allowed in FROM clause of their own query level
--! position: 34

-- Functions in FROM
SELECT * FROM generate_series(1, 2);
--: generate_series int4
--> 1
--> 2
SELECT g, g.g FROM generate_series(1, 2) g;
--: g int4 | g int4
--> 1 | 1
--> 2 | 2
SELECT a, n FROM l, generate_series(1, k) n;
--> one | 1
--> two | 1
--> two | 2
SELECT a, n FROM l LEFT JOIN generate_series(2, k) n ON true;
--> one | NULL
--> two | 2
--> none | NULL
SELECT * FROM unnest(ARRAY['a', 'b']) WITH ORDINALITY u(letter, n);
--: letter text | n int8
--> a | 1
--> b | 2
SELECT * FROM unnest(ARRAY[1, 2], ARRAY['x']) u(n, letter);
--: n int4 | letter text
--> 1 | x
--> 2 | NULL
SELECT * FROM ROWS FROM (generate_series(1, 2), abs(-5)) WITH ORDINALITY;
--: generate_series int4 | abs int4 | ordinality int8
--> 1 | 5 | 1
--> 2 | NULL | 2
SELECT * FROM upper('a'), coalesce(NULL, 2) c;
--: upper text | c int4
--> A | 2
SELECT * FROM json_each_text('{"a": 1}') e;
--: key text | value text
--> a | 1
SELECT * FROM jsonb_array_elements('[1, 2]');
--: value jsonb
--> 1
--> 2
SELECT e, value, e.value FROM jsonb_array_elements_text('["x"]') e;
--: e text | value text | value text
--> x | x | x
SELECT * FROM abs(generate_series(1, 2));
--! 0A000 set-returning functions must appear at top level of FROM
--! position: 19
SELECT * FROM count(1);
--! 42803 aggregate functions are not allowed in functions in FROM
--! position: 15

-- Set-returning functions in the select list
SELECT generate_series(1, 3), generate_series(1, 2) * 10;
--> 1 | 10
--> 2 | 20
--> 3 | NULL
SELECT generate_series(1, generate_series(1, 3));
--> 1
--> 1
--> 2
--> 1
--> 2
--> 3
SELECT unnest(ARRAY[k, 2]) AS n, count(*) FROM l GROUP BY 1 ORDER BY 1;
--> 1 | 1
--> 2 | 4
--> NULL | 1
SELECT generate_series(1, count(*)) FROM l ORDER BY 1 DESC LIMIT 2;
--> 3
--> 2
SELECT (json_each_text('{"a": 1, "b": 2}')).*;
--: key text | value text
--> a | 1
--> b | 2
SELECT 1 WHERE generate_series(1, 2) = 1;
--! 0A000 set-returning functions are not allowed in WHERE
--! position: 16
SELECT CASE WHEN true THEN generate_series(1, 2) END;
--! 0A000 set-returning functions are not allowed in CASE
--! hint: You might be able to move the set-returning function into a LATERAL FROM item.
--! position: 28
SELECT sum(generate_series(1, 2));
--! 0A000 aggregate function calls cannot contain set-returning function calls
--! hint: You might be able to move the set-returning function into a LATERAL FROM item.
--! position: 12

-- Column definition lists
SELECT * FROM jsonb_to_recordset('[{"a": 1, "b": "x"}, {"a": 2}]') AS t(a int, b varchar(3));
--: a int4 | b varchar(3)
--> 1 | x
--> 2 | NULL
SELECT t FROM json_to_record('{"a": 1}') AS t(a int);
--: t record
--> (1)
SELECT * FROM unnest(ARRAY[(1, true)]) AS t(n int, flag boolean);
--: n int4 | flag bool
--> 1 | t
SELECT * FROM string_to_array('a,b', ',') WITH ORDINALITY;
--: string_to_array text[] | ordinality int8
--> {a,b} | 1
SELECT jsonb_array_elements('[1]');
--: jsonb_array_elements jsonb
--> 1
SELECT * FROM json_to_record('{}');
--! 42601 a column definition list is required for functions returning "record"
--! position: 15
SELECT * FROM generate_series(1, 2) AS t(n int);
--! 42601 a column definition list is only allowed for functions returning "record"
--! position: 42


-- A merged column has only the modifiers that both sides have
SELECT * FROM (SELECT 'a'::varchar(5) AS v, 1.5::numeric(4,2) AS n) a JOIN (SELECT 'a'::varchar(9) AS v, 1.5 AS n) b USING (v, n);
--: v varchar | n numeric
--> a | 1.5
