CREATE TABLE tickets (id int, code text);
INSERT INTO tickets SELECT n, 'T' || n FROM generate_series(1, 10) n;

-- It waits for an open writer, and new writers go past it. Their rows are covered.
BEGIN;
INSERT INTO tickets VALUES (11, 'T11');
--@ connection b
--@ blocks
CREATE UNIQUE INDEX CONCURRENTLY tickets_code ON tickets (lower(code));
--@ connection c
INSERT INTO tickets VALUES (12, 'T12');
UPDATE tickets SET code = 'moved' WHERE id = 1;
--@ connection a
COMMIT;
--@ connection b
SELECT id FROM tickets WHERE lower(code) IN ('t1', 't2', 't11', 't12', 'moved');
--> 1
--> 2
--> 11
--> 12
INSERT INTO tickets VALUES (13, 't12');
--! 23505

-- A duplicate that arrives meanwhile is found.
--@ connection a
BEGIN;
INSERT INTO tickets VALUES (2, 'again');
--@ connection b
SET lock_timeout = 20;
CREATE INDEX CONCURRENTLY ON tickets (code);
--! 55P03
RESET lock_timeout;
--@ blocks
CREATE UNIQUE INDEX CONCURRENTLY tickets_id ON tickets (id);
--! 23505 could not create unique index "tickets_id"
--@ connection a
COMMIT;
--@ connection b
SELECT count(*) FROM tickets WHERE id = 2;
--> 2
