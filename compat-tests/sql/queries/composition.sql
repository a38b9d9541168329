CREATE TABLE n (v int);
CREATE TABLE edges (source int, target int);
INSERT INTO n VALUES (1), (1), (1), (2), (NULL), (NULL);
INSERT INTO edges VALUES (1, 2), (2, 3), (3, 1), (4, 5);

-- Set operations
SELECT v FROM n UNION SELECT 2.5 UNION ALL SELECT '7' ORDER BY v DESC;
--: v numeric
--> NULL
--> 7
--> 2.5
--> 2
--> 1
SELECT NULL AS a, 'x' UNION ALL SELECT 1, NULL;
--: a int4 | ?column? text
--> NULL | x
--> 1 | NULL
SELECT 1 UNION ALL SELECT 1 UNION SELECT 2 UNION ALL SELECT 2;
--> 1
--> 2
--> 2
SELECT v FROM n INTERSECT VALUES (1), (NULL), (9);
--> NULL
--> 1
SELECT v FROM n EXCEPT VALUES (1);
--> NULL
--> 2
SELECT v FROM n INTERSECT ALL VALUES (1), (1), (NULL), (9);
--> NULL
--> 1
--> 1
SELECT v FROM n EXCEPT ALL VALUES (1), (NULL), (2), (2);
--> NULL
--> 1
--> 1
(SELECT v FROM n ORDER BY v LIMIT 1) UNION ALL (SELECT v FROM n ORDER BY v DESC LIMIT 1) ORDER BY 1;
--> 1
--> NULL
SELECT count(*) FROM (SELECT FROM n UNION SELECT FROM n) s;
--> 1
VALUES (2), (1) ORDER BY -column1 LIMIT 1;
--> 2
SELECT 1 UNION SELECT 1, 2;
--! 42601 each UNION query must have the same number of columns
--! position: 23
SELECT v FROM n UNION SELECT true;
--! 42804 UNION types integer and boolean cannot be matched
--! position: 30
SELECT NULL UNION SELECT NULL UNION SELECT 1;
--! 42804 UNION types text and integer cannot be matched
--! position: 44
SELECT v FROM n UNION SELECT 1 ORDER BY v + 1;
--! 0A000 invalid UNION/INTERSECT/EXCEPT ORDER BY clause
--! position: 41

-- Subqueries
SELECT DISTINCT v, v IN (SELECT source FROM edges), v <> ALL (SELECT target FROM edges), v >= ALL (SELECT 2) FROM n;
--> 1 | t | f | f
--> 2 | t | f | t
--> NULL | NULL | NULL | NULL
SELECT source FROM edges WHERE (source, target) IN (SELECT v, v + 1 FROM n);
--> 1
--> 2
SELECT source FROM edges WHERE (source, target) > (SELECT 2, 3);
--> 3
--> 4
SELECT source FROM edges e WHERE EXISTS (SELECT FROM n WHERE EXISTS (SELECT WHERE v = e.target));
--> 1
--> 3
SELECT ARRAY(SELECT target FROM edges ORDER BY source DESC), ARRAY(SELECT v FROM n WHERE false), ARRAY(SELECT v FROM n ORDER BY v DESC LIMIT 3);
--: array int4[] | array int4[] | array int4[]
--> {5,1,3,2} | {} | {NULL,NULL,2}
SELECT source, ARRAY(SELECT DISTINCT v FROM n WHERE v <= source ORDER BY 1 DESC) FROM edges;
--> 1 | {1}
--> 2 | {2,1}
--> 3 | {2,1}
--> 4 | {2,1}
SELECT 'abc' LIKE ANY (SELECT 'a%'), '1' IN (SELECT v FROM n);
--> t | t
SELECT (SELECT v FROM n);
--! 21000 more than one row returned by a subquery used as an expression
SELECT (SELECT 1, 2);
--! 42601 subquery must return only one column
--! position: 8
SELECT 1 IN (SELECT 1, 2);
--! 42601 subquery has too many columns
--! position: 10
SELECT (1, 2) IN (SELECT 1);
--! 42601 subquery has too few columns
--! position: 15

-- WITH
WITH a(x) AS (SELECT 1, 2 AS y), b AS (SELECT x + y AS z FROM a) SELECT * FROM a, b;
--: x int4 | y int4 | z int4
--> 1 | 2 | 3
WITH n AS (SELECT max(v) AS v FROM n) SELECT * FROM n, public.n AS stored WHERE n.v = stored.v;
--> 2 | 2
WITH r AS (SELECT random() AS x) SELECT count(DISTINCT (SELECT x + source * 0 FROM r)) FROM edges;
--> 1
WITH unused AS (SELECT 1 / 0) SELECT 1;
--> 1
WITH a AS (SELECT 1 AS x) SELECT (WITH a AS (SELECT x + 1 AS x FROM a) SELECT x FROM a);
--> 2
SELECT (WITH twice AS (SELECT source * 2 AS x) SELECT a.x + b.x FROM twice a, twice b) FROM edges;
--> 4
--> 8
--> 12
--> 16
WITH a AS (SELECT 1), a AS (SELECT 2) SELECT 1;
--! 42712 WITH query name "a" specified more than once
--! position: 23
WITH a(x, y) AS (SELECT 1) SELECT 1;
--! 42P10 WITH query "a" has 1 columns available but 2 columns specified
--! position: 6
WITH a AS (SELECT * FROM a) SELECT 1;
--! 42P01 relation "a" does not exist
--! position: 26

-- WITH RECURSIVE
WITH RECURSIVE c(i, half, path) AS (SELECT 1, 1.0, 'a' UNION ALL SELECT i + 1, half * 0.5, path || i FROM c WHERE i < 3) SELECT * FROM c;
--: i int4 | half numeric | path text
--> 1 | 1.0 | a
--> 2 | 0.50 | a1
--> 3 | 0.250 | a12
WITH RECURSIVE reach AS (SELECT 1 AS node UNION SELECT target FROM reach JOIN edges ON source = node) SELECT * FROM reach;
--> 1
--> 2
--> 3
WITH RECURSIVE c(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM c) SELECT i FROM c LIMIT 3;
--> 1
--> 2
--> 3
WITH RECURSIVE a AS (SELECT * FROM b), b AS (SELECT 1 UNION SELECT 2) SELECT * FROM a;
--> 1
--> 2
WITH RECURSIVE c AS (SELECT * FROM c) SELECT 1;
--! 42P19 recursive query "c" does not have the form non-recursive-term UNION [ALL] recursive-term
--! position: 16
WITH RECURSIVE c(i) AS (SELECT i FROM c UNION SELECT 1) SELECT 1;
--! 42P19 recursive reference to query "c" must not appear within its non-recursive term
--! position: 39
WITH RECURSIVE c(i) AS (SELECT 1 UNION SELECT c.i FROM c, c d) SELECT 1;
--! 42P19 recursive reference to query "c" must not appear more than once
--! position: 59
WITH RECURSIVE c(i) AS (SELECT 1 UNION SELECT (SELECT i FROM c)) SELECT 1;
--! 42P19 recursive reference to query "c" must not appear within a subquery
--! position: 62
WITH RECURSIVE c(i) AS (SELECT 1 UNION SELECT v FROM n LEFT JOIN c ON true) SELECT 1;
--! 42P19 recursive reference to query "c" must not appear within an outer join
--! position: 66
WITH RECURSIVE c(i) AS (SELECT 1 UNION SELECT max(i) FROM c) SELECT 1;
--! 42P19 aggregate functions are not allowed in a recursive query's recursive term
WITH RECURSIVE c(i) AS (SELECT 1 UNION SELECT i + 0.5 FROM c) SELECT 1;
--! 42804 recursive query "c" column 1 has type integer in non-recursive term but type numeric overall
--! hint: Cast the output of the non-recursive term to the correct type.
--! position: 32
WITH RECURSIVE a AS (SELECT * FROM b), b AS (SELECT * FROM a) SELECT 1;
--! 0A000 mutual recursion between WITH items is not implemented
WITH RECURSIVE c AS (WITH one AS (SELECT 1 AS i) SELECT i FROM one UNION ALL SELECT c.i + one.i FROM c, one WHERE c.i < 3) SELECT * FROM c;
--> 1
--> 2
--> 3
SELECT source, (WITH RECURSIVE c(i) AS (SELECT source UNION ALL SELECT i + 1 FROM c WHERE i < 3) SELECT sum(i) FROM c) FROM edges;
--> 1 | 6
--> 2 | 5
--> 3 | 3
--> 4 | 4
