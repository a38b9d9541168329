-- Views whose definitions are hard to write back. Each must give the same rows after a dump and a restore.
CREATE SCHEMA "Far";
CREATE TYPE "Far".size AS ENUM ('s', 'l');
CREATE TABLE a (id int PRIMARY KEY, n int, t varchar(5), tags text[], size "Far".size, doc jsonb, day date);
CREATE TABLE "Far".b (id int, n int, "order" text);
INSERT INTO a VALUES (1, 10, 'x', '{p,q}', 's', '{"k": 1}', '2031-04-09'), (2, NULL, 'y', '{}', 'l', '[]', NULL), (3, 10, NULL, NULL, NULL, NULL, '2032-01-01');
INSERT INTO "Far".b VALUES (1, 10, 'one'), (3, 7, 'three'), (4, NULL, 'four');
SET search_path = public, "Far";

CREATE VIEW v01 AS SELECT * FROM a JOIN b USING (id, n);
CREATE VIEW v02 AS SELECT * FROM a FULL JOIN b USING (id, n) WHERE id > 1;
CREATE VIEW v03 AS SELECT * FROM a NATURAL LEFT JOIN b;
CREATE VIEW v04 (x, y) AS SELECT n, count(*) FILTER (WHERE id <> 2) FROM a GROUP BY ROLLUP (n) ORDER BY count DESC, 1 NULLS FIRST LIMIT 2;
CREATE VIEW v05 AS SELECT id % 2 AS n, sum(id) FROM a GROUP BY n, id % 2;
CREATE VIEW v06 AS SELECT id, sum(n) OVER w, rank() OVER (PARTITION BY n ORDER BY id DESC), avg(id) OVER (w ROWS 1 PRECEDING) FROM a WINDOW w AS (ORDER BY id);
CREATE VIEW v07 AS WITH RECURSIVE up (k) AS (SELECT min(id) FROM a UNION ALL SELECT k + 1 FROM up WHERE k < 3), c AS (SELECT * FROM b) SELECT * FROM up JOIN c ON k = id;
CREATE VIEW v08 (z) AS (SELECT id FROM a ORDER BY n, id LIMIT 2) UNION SELECT id FROM b EXCEPT ALL (SELECT 1 INTERSECT SELECT 1) ORDER BY id DESC OFFSET 1;
CREATE VIEW v09 (p, q) AS VALUES (1, 'a'), (-2, NULL);
CREATE VIEW v10 AS SELECT id, tag, place, tags[1:1] FROM a, unnest(tags) WITH ORDINALITY u (tag, place);
CREATE VIEW v11 AS SELECT id, (SELECT max(n) FROM b WHERE b.id <= a.id) - -1 AS m, EXISTS (SELECT FROM b WHERE n = a.n), ARRAY(SELECT "order" FROM b WHERE id > a.id ORDER BY 1) FROM a WHERE id NOT IN (SELECT id FROM b WHERE n < 8);
CREATE VIEW v12 AS SELECT DISTINCT ON (n) n, CASE size WHEN 's' THEN 1 END, 'l'::size AS large, doc -> 'k' AS k, extract(year FROM day), t || '!' AS loud, NULL AS nothing, 'a\b' AS slash FROM a ORDER BY n, id DESC;
CREATE VIEW v13 AS SELECT string_agg(DISTINCT t, ',' ORDER BY t), percentile_disc(0.5) WITHIN GROUP (ORDER BY id), (sum(n) + 1) * 2 AS twice, CASE WHEN count(*) BETWEEN 1 AND 5 THEN 'few' END AS many, sum(n)::numeric(6, 1) / 3 AS third FROM a;
CREATE VIEW v14 AS SELECT j.*, l.more FROM (a x (k) JOIN (SELECT id AS i, "order" FROM b) y ON k = i) j, LATERAL (SELECT k + 1 AS more) l;
CREATE VIEW v15 AS SELECT to_jsonb(b) AS whole, (id, n) < (3, 8) AS less, "order" LIKE ANY (ARRAY['o%', 'f%']) AS fits, 1 AS one FROM b ORDER BY one, id LIMIT 2;
CREATE VIEW v16 AS SELECT g, r.* FROM generate_series(1, 2) g, jsonb_to_record('{"k": 5}') r (k int);
CREATE VIEW v17 AS SELECT x, a.id FROM v04 CROSS JOIN a WHERE EXISTS (SELECT FROM a AS inner_a WHERE inner_a.id = a.id + 1);
CREATE VIEW v18 AS SELECT id, (SELECT count(*) FROM b a WHERE a.id > 1 AND t = 'x') FROM a;
CREATE VIEW v19 AS SELECT id, t FROM a GROUP BY id;
RESET search_path;

ALTER TABLE a RENAME n TO amount;
ALTER TABLE a ADD "order" text;
ALTER TABLE "Far".b RENAME TO c;
ALTER TYPE "Far".size RENAME TO bulk;
