-- Decorrelation must keep the meaning of running a subquery once for each row.

CREATE TABLE hives (id int PRIMARY KEY, yard int, frames int, note text);
CREATE TABLE harvests (hive int, kilos int, jars int);
INSERT INTO hives VALUES (1, 10, 8, '4'), (2, 10, 0, 'none'), (3, 20, NULL, '7'), (4, NULL, 5, NULL);
INSERT INTO harvests VALUES (1, 12, 3), (1, 8, 2), (2, 5, 0), (2, NULL, 0), (NULL, 7, 1), (9, 4, 0);

-- A row with no group takes what each aggregate gives for no rows.
SELECT id, (SELECT count(*) FROM harvests WHERE hive = id), (SELECT coalesce(sum(kilos), -1) FROM harvests WHERE hive = id) FROM hives;
--> 1 | 2 | 20
--> 2 | 2 | 5
--> 3 | 0 | -1
--> 4 | 0 | -1
SELECT id FROM hives WHERE (SELECT count(kilos) FROM harvests WHERE hive = id) = 0;
--> 3
--> 4
SELECT id, (SELECT count(*) FROM harvests WHERE hive = id HAVING count(*) < 2) FROM hives;
--> 1 | NULL
--> 2 | NULL
--> 3 | 0
--> 4 | 0
SELECT id, (SELECT count(*) FROM harvests WHERE hive = id GROUP BY hive) FROM hives;
--> 1 | 2
--> 2 | 2
--> 3 | NULL
--> 4 | NULL
SELECT id, EXISTS (SELECT max(kilos) FROM harvests WHERE hive = id), 0 IN (SELECT count(*) FROM harvests WHERE hive = id) FROM hives;
--> 1 | t | f
--> 2 | t | f
--> 3 | t | t
--> 4 | t | t
SELECT id, ARRAY(SELECT kilos FROM harvests WHERE hive = id ORDER BY kilos) FROM hives;
--> 1 | {8,12}
--> 2 | {5,NULL}
--> 3 | {}
--> 4 | {}

-- A row with no match is NULL, whatever the subquery would make of NULLs.
SELECT id, (SELECT coalesce(kilos, 0) + frames FROM harvests WHERE hive = id AND jars = 3) FROM hives;
--> 1 | 20
--> 2 | NULL
--> 3 | NULL
--> 4 | NULL
SELECT id, x FROM hives LEFT JOIN LATERAL (SELECT coalesce(kilos, id) AS x FROM harvests WHERE hive = id) h ON x < 10;
--> 1 | 8
--> 2 | 5
--> 2 | 2
--> 3 | NULL
--> 4 | NULL

SELECT id, x FROM hives LEFT JOIN LATERAL (SELECT coalesce(max(kilos), id) AS x FROM harvests WHERE hive = id) h ON x < frames;
--> 1 | NULL
--> 2 | NULL
--> 3 | NULL
--> 4 | 4

-- Correlation that is no equality, and NULL outer values.
SELECT id, (SELECT count(*) FROM harvests WHERE kilos > frames OR frames IS NULL) FROM hives;
--> 1 | 1
--> 2 | 5
--> 3 | 6
--> 4 | 3
SELECT id, (SELECT sum(kilos * frames) FROM harvests WHERE hive IS NOT DISTINCT FROM nullif(id, 4)) FROM hives;
--> 1 | 160
--> 2 | 0
--> 3 | NULL
--> 4 | 35
SELECT id, (SELECT sum(n) FROM (SELECT kilos AS n FROM harvests WHERE hive = id UNION ALL SELECT frames) u) FROM hives;
--> 1 | 28
--> 2 | 5
--> 3 | NULL
--> 4 | 5
SELECT id FROM hives o WHERE EXISTS (SELECT FROM hives i WHERE i.yard = o.yard AND NOT EXISTS (SELECT FROM harvests WHERE hive = i.id AND kilos > o.frames));
--> 1
--> 3

-- Limits and windows count within each outer row.
SELECT id, kilos FROM hives, LATERAL (SELECT kilos FROM harvests WHERE hive = id ORDER BY kilos DESC LIMIT 1 OFFSET 1) h;
--> 1 | 8
--> 2 | 5
SELECT id, place FROM hives, LATERAL (SELECT rank() OVER (ORDER BY kilos) AS place FROM harvests WHERE kilos >= frames) h;
--> 1 | 1
--> 1 | 2
--> 2 | 1
--> 2 | 2
--> 2 | 3
--> 2 | 4
--> 2 | 5
--> 4 | 1
--> 4 | 2
--> 4 | 3
--> 4 | 4
SELECT kilos FROM harvests ORDER BY kilos LIMIT (SELECT count(*) FROM hives WHERE yard = 10);
--> 4
--> 5

-- IN and NOT IN with NULLs on either side.
SELECT id, frames IN (SELECT kilos FROM harvests), frames NOT IN (SELECT jars FROM harvests), frames IN (SELECT jars FROM harvests WHERE false) FROM hives;
--> 1 | t | t | f
--> 2 | NULL | f | f
--> 3 | NULL | NULL | f
--> 4 | t | t | f
SELECT id FROM hives WHERE id NOT IN (SELECT hive FROM harvests);
SELECT id FROM hives WHERE id NOT IN (SELECT hive FROM harvests WHERE hive IS NOT NULL);
--> 3
--> 4
SELECT id FROM hives WHERE frames NOT IN (SELECT kilos FROM harvests WHERE hive = id);
--> 3
--> 4
SELECT id, (id, frames) IN (SELECT hive, kilos FROM harvests), frames < ALL (SELECT kilos FROM harvests WHERE hive = id) FROM hives;
--> 1 | t | f
--> 2 | NULL | NULL
--> 3 | NULL | t
--> 4 | f | t

-- Two rows are an error only for a row that reaches the subquery.
SELECT (SELECT kilos FROM harvests WHERE hive = id) FROM hives;
--! 21000 more than one row returned by a subquery used as an expression
SELECT id, (SELECT kilos FROM harvests WHERE hive = id) FROM hives WHERE id > 2;
--> 3 | NULL
--> 4 | NULL
SELECT id, CASE WHEN id > 2 THEN (SELECT kilos FROM harvests WHERE hive = id) END FROM hives;
--> 1 | NULL
--> 2 | NULL
--> 3 | NULL
--> 4 | NULL
SELECT id, coalesce(id, (SELECT kilos FROM harvests)) FROM hives;
--> 1 | 1
--> 2 | 2
--> 3 | 3
--> 4 | 4

-- Nor does anything else fail for a row or a group that is not asked for.
SELECT id, CASE WHEN frames > 0 THEN (SELECT max(kilos / frames) FROM harvests) END FROM hives;
--> 1 | 1
--> 2 | NULL
--> 3 | NULL
--> 4 | 2
SELECT id, (SELECT sum(kilos) / sum(jars) FROM harvests WHERE hive = id) FROM hives WHERE frames > 0;
--> 1 | 4
--> 4 | NULL
SELECT id, (SELECT sum(kilos / jars) FROM harvests WHERE hive = id) FROM hives WHERE frames > 0;
--> 1 | 8
--> 4 | NULL
SELECT CASE WHEN (SELECT count(*) FROM harvests WHERE hive = 3) > 0 THEN (SELECT 1 / count(*) FROM harvests WHERE hive = 3) END;
--> NULL

-- Subqueries in other places.
SELECT id FROM hives WHERE (SELECT max(kilos) FROM harvests WHERE hive = id) BETWEEN 5 AND 10;
--> 2
SELECT id, kilos FROM hives LEFT JOIN harvests h ON hive = id AND kilos = (SELECT max(kilos) FROM harvests WHERE hive = id AND jars = h.jars);
--> 1 | 12
--> 1 | 8
--> 2 | 5
--> 4 | NULL
--> 3 | NULL
SELECT id, kilos FROM hives FULL JOIN harvests ON hive = id AND kilos > (SELECT avg(kilos) FROM harvests);
--> 1 | 12
--> 1 | 8
--> NULL | 5
--> NULL | NULL
--> NULL | 7
--> NULL | 4
--> 2 | NULL
--> 4 | NULL
--> 3 | NULL
VALUES (1, (SELECT max(id) FROM hives)), ((SELECT min(id) FROM hives), 2);
--> 1 | 4
--> 1 | 2
SELECT yard, sum((SELECT count(*) FROM harvests WHERE hive = id)) FROM hives GROUP BY yard HAVING yard IN (SELECT kilos + 2 FROM harvests);
--> 10 | 4

-- Equal values that can be told apart are not one outer value.
SELECT n, (SELECT max(n::text || kilos::text) FROM harvests WHERE kilos > n) FROM (VALUES (1.0), (1.00)) v(n);
--> 1.0 | 1.08
--> 1.00 | 1.008

-- A volatile subquery runs for each row.
SELECT count(DISTINCT (SELECT random() FROM harvests WHERE hive = yard - 9 AND jars = 3)) FROM hives;
--> 2
