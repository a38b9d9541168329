CREATE TABLE queues (id int PRIMARY KEY, name text);
CREATE TABLE jobs (id int PRIMARY KEY, queue int, done bool);
INSERT INTO queues VALUES (1, 'mail'), (2, 'print');
INSERT INTO jobs VALUES (1, 1, true), (2, 1, false), (3, 2, false), (4, 2, false);
CREATE VIEW waiting AS SELECT id, queue FROM jobs WHERE NOT done;
CREATE VIEW named AS SELECT w.id, name FROM waiting w JOIN queues q ON q.id = w.queue;

-- Only the rows that the outer query returns are locked.
BEGIN;
SELECT id FROM waiting ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED;
--> 2
--@ connection b
BEGIN;
SELECT id FROM (SELECT * FROM waiting) s ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED;
--> 3
--@ connection c
SELECT id FROM jobs ORDER BY id FOR UPDATE SKIP LOCKED;
--> 1
--> 4
SELECT id FROM waiting FOR SHARE NOWAIT;
--! 55P03 could not obtain lock on row in relation "jobs"
--@ connection b
ROLLBACK;

-- Every table of a join is locked, unless OF leaves it out.
--@ connection a
SELECT name FROM named WHERE id = 3 FOR UPDATE;
--> print
SELECT q.name, n FROM queues q, (SELECT count(*) n FROM jobs) s WHERE id = 2 FOR UPDATE OF q;
--> print | 4
--@ connection b
SELECT id FROM queues FOR UPDATE SKIP LOCKED;
--> 1

-- A row that has left the view by the time it is free is not returned.
--@ blocks
SELECT id FROM waiting WHERE id < 4 FOR UPDATE;
--> 3
--@ connection a
UPDATE jobs SET done = true WHERE id = 2;
COMMIT;
--@ connection b
SELECT n FROM (SELECT id, n FROM (SELECT * FROM jobs FOR SHARE) j, generate_series(1, 2) n) s WHERE id = 1 FOR UPDATE;
--> 1
--> 2
SELECT * FROM (SELECT queue FROM jobs GROUP BY queue) s FOR UPDATE;
--! 0A000
SELECT * FROM (SELECT j.id FROM jobs j LEFT JOIN queues q ON q.id = queue) s FOR UPDATE;
--! 0A000 FOR UPDATE cannot be applied to the nullable side of an outer join
SELECT * FROM queues q LEFT JOIN waiting w ON q.id = queue FOR UPDATE;
--! 0A000 FOR UPDATE cannot be applied to the nullable side of an outer join
