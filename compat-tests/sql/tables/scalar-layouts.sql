--@ script lakewire
-- Any scalar type can decide where rows lie.
CREATE TYPE mood AS ENUM ('low', 'high');
CREATE TABLE t (m mood, yes BOOLEAN, x NUMERIC, f DOUBLE, b BINARY, span INTERVAL, d DATE)
PARTITIONED BY (m, yes, x, years(d)) CLUSTERED BY (f, b) SORTED BY (span DESC, m) INTO 3 BUCKETS;
INSERT INTO t VALUES ('high', true, 1.50, 'NaN', 'a', '1 day', 'infinity'), ('low', NULL, 'NaN', -0.0, NULL, '24 hours', '-infinity'),
  ('high', false, 1.5, 0, '', NULL, NULL), (NULL, true, 1e40, 2, 'z', '-1 hour', '2031-04-09');
ALTER TYPE mood ADD VALUE 'middle' BEFORE 'high';
INSERT INTO t (m) VALUES ('middle');
SELECT count(*) FROM t WHERE m = 'high' AND x = 1.500;
--> 2

SELECT m FROM t WHERE m > 'low' AND yes IS NULL;
--> middle

SELECT m FROM t WHERE f = 'NaN' AND b = 'a';
--> high

SELECT count(*) FROM t WHERE f IN (0, 2) AND b IN ('', 'z', NULL);
--> 2

SELECT count(*) FROM t WHERE span = '1 day' AND d >= '-infinity';
--> 2

SELECT count(*) FROM (SHOW PARTITIONS t);
--> 5

-- An overwrite is private until it commits, and a savepoint takes it back.
CREATE TABLE p (n INT, k SMALLINT) PARTITIONED BY (k);
INSERT INTO p VALUES (1, 1), (2, 2);
BEGIN;
INSERT INTO p VALUES (3, 1);
SAVEPOINT before;
INSERT OVERWRITE p VALUES (4, 1);
SELECT n FROM p WHERE k = 1;
--> 4

ROLLBACK TO before;
COMMIT;
SELECT n FROM p WHERE k IN (1, 100000) AND k < 9999999999;
--> 1
--> 3

SELECT p FROM p NATURAL JOIN p AS q WHERE n = 2;
--> (2,2)
