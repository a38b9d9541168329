CREATE TABLE jobs (id int PRIMARY KEY, state text);

INSERT INTO jobs SELECT n, 'new' FROM generate_series(1, 5) n;

BEGIN;

SELECT id FROM jobs ORDER BY id LIMIT 2 FOR UPDATE;
--> 1
--> 2

--@ connection b
BEGIN;

SELECT id FROM jobs ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED;
--> 3

--@ connection c
SELECT id FROM jobs ORDER BY id FOR SHARE SKIP LOCKED;
--> 4
--> 5

SELECT id FROM jobs WHERE id = 2 FOR KEY SHARE NOWAIT;
--! 55P03 could not obtain lock on row in relation "jobs"

UPDATE jobs SET state = 'taken' WHERE id = (SELECT id FROM jobs ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING id;
--> 4

-- A reader that had to wait sees the row as it became.
--@ blocks
SELECT * FROM jobs WHERE id = 1 FOR UPDATE;
--> 1 | done

--@ connection a
UPDATE jobs SET state = 'done' WHERE id = 1;

COMMIT;

--@ connection b
--@ await c
COMMIT;

-- The missing side of an outer join cannot be locked.
SELECT * FROM jobs a LEFT JOIN jobs b ON b.id = a.id + 1 FOR UPDATE;
--! 0A000 FOR UPDATE cannot be applied to the nullable side of an outer join
