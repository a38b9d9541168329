-- Every kind of join, over chains long enough that a loop with a tiny budget stops inside them.
CREATE TABLE l (id int, k int, s char(4), t text);
CREATE TABLE r (id int, k int, s char(6), t text);
CREATE TABLE nothing (k int);
INSERT INTO l VALUES (1, 1, 'a', 'x'), (2, 1, 'b', 'é'), (3, 2, 'a', ''), (4, NULL, NULL, NULL), (5, 9, 'z', 'q');
INSERT INTO r VALUES (1, 1, 'a', 'x'), (2, 1, 'a', 'x'), (3, 1, 'b', 'é'), (4, 1, 'c', 'x'), (5, 1, 'c', ''), (6, 3, 'd', 'y'), (7, NULL, NULL, NULL);
SELECT l.id, r.id FROM l JOIN r USING (k);
--> 1 | 5
--> 1 | 4
--> 1 | 3
--> 1 | 2
--> 1 | 1
--> 2 | 5
--> 2 | 4
--> 2 | 3
--> 2 | 2
--> 2 | 1
SELECT l.id, r.id, r.t FROM l LEFT JOIN r ON l.k = r.k AND r.id > l.id + 3;
--> 1 | 5 | ""
--> 2 | NULL | NULL
--> 3 | NULL | NULL
--> 4 | NULL | NULL
--> 5 | NULL | NULL
SELECT l.id, r.id FROM l RIGHT JOIN r ON l.s = r.s;
--> 1 | 2
--> 1 | 1
--> 2 | 3
--> 3 | 2
--> 3 | 1
--> NULL | 7
--> NULL | 5
--> NULL | 4
--> NULL | 6
SELECT l.id, r.id FROM l FULL JOIN r ON l.t = r.t AND l.id <> r.id;
--> 1 | 4
--> 1 | 2
--> 2 | 3
--> 3 | 5
--> 4 | NULL
--> 5 | NULL
--> NULL | 7
--> NULL | 1
--> NULL | 6
SELECT l.id, r.id FROM l JOIN r ON l.t IS NOT DISTINCT FROM r.t AND l.k IS NOT DISTINCT FROM r.k;
--> 1 | 1
--> 1 | 2
--> 1 | 4
--> 2 | 3
--> 4 | 7
SELECT a.id, count(*), count(b.id), count(c.id), sum(b.id * c.id)
FROM l a LEFT JOIN r b ON a.k = b.k LEFT JOIN r c ON b.t = c.t AND c.id > 1 GROUP BY a.id;
--> 3 | 1 | 0 | 0 | NULL
--> 5 | 1 | 0 | 0 | NULL
--> 4 | 1 | 0 | 0 | NULL
--> 2 | 8 | 8 | 8 | 76
--> 1 | 8 | 8 | 8 | 76
SELECT a.id, b.id, c.id FROM l a FULL JOIN l b ON a.id = b.k FULL JOIN l c ON b.id = c.id + 3;
--> 1 | 1 | NULL
--> 1 | 2 | NULL
--> 2 | 3 | NULL
--> NULL | 4 | 1
--> NULL | 5 | 2
--> 4 | NULL | NULL
--> 5 | NULL | NULL
--> 3 | NULL | NULL
--> NULL | NULL | 3
--> NULL | NULL | 4
--> NULL | NULL | 5
SELECT count(*), sum(a.id * b.id * c.id) FROM r a, r b, r c;
--> 343 | 21952
SELECT id, k IN (SELECT k FROM r), k IN (SELECT k FROM r WHERE k > 0), k IN (SELECT k FROM nothing) FROM l;
--> 1 | t | t | f
--> 2 | t | t | f
--> 3 | NULL | f | f
--> 4 | NULL | NULL | f
--> 5 | NULL | f | f
SELECT id, k > ANY (SELECT k FROM r WHERE r.id > l.id) FROM l;
--> 1 | NULL
--> 2 | NULL
--> 3 | t
--> 4 | NULL
--> 5 | t
SELECT id FROM l WHERE EXISTS (SELECT FROM r WHERE r.k = l.k AND r.id > l.id + 3);
--> 1
SELECT id FROM l WHERE NOT EXISTS (SELECT FROM r WHERE r.k = l.k);
--> 3
--> 4
--> 5
SELECT id FROM r WHERE NOT EXISTS (SELECT FROM l WHERE r.t = l.t);
--> 6
--> 7
SELECT id, (SELECT t FROM r WHERE r.id = l.k) FROM l;
--> 1 | x
--> 2 | x
--> 3 | x
--> 4 | NULL
--> 5 | NULL
SELECT id, (SELECT t FROM r WHERE r.k = l.k) FROM l;
--! 21000 more than one row returned by a subquery used as an expression
SELECT l.id, x.id FROM l LEFT JOIN LATERAL (SELECT id FROM r WHERE r.k = l.k ORDER BY id DESC LIMIT l.id) x ON true;
--> 1 | 5
--> 2 | 5
--> 2 | 4
--> 3 | NULL
--> 4 | NULL
--> 5 | NULL
SELECT l.id, nothing.k FROM l LEFT JOIN nothing USING (k);
--> 1 | NULL
--> 2 | NULL
--> 3 | NULL
--> 5 | NULL
--> 4 | NULL
SELECT count(*), sum(k), max(k) FROM l JOIN nothing USING (k);
--> 0 | NULL | NULL
SELECT count(*) FROM l FULL JOIN r USING (k) JOIN nothing USING (k);
--> 0
-- A volatile value is made once for its row, however often the loop stops in the join above it.
SELECT count(DISTINCT x) FROM (SELECT k, random() AS x FROM l OFFSET 0) v JOIN r USING (k);
--> 2
-- Searches that spend the whole budget before a chain must not keep the chain from moving on.
SELECT a.id, count(*) FROM (SELECT id, id NOT IN (SELECT id + 9 FROM r WHERE r.id <> l.id) AS absent FROM l) a
LEFT JOIN r ON a.absent GROUP BY a.id;
--> 1 | 7
--> 2 | 7
--> 3 | 7
--> 4 | 7
--> 5 | 7
