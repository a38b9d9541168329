CREATE TABLE tracks (id int PRIMARY KEY DEFERRABLE, place int UNIQUE DEFERRABLE INITIALLY DEFERRED);
INSERT INTO tracks VALUES (1, 1), (2, 2), (3, 3);
SELECT conname, condeferrable, condeferred, pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 'tracks'::regclass;
--> tracks_pkey | t | f | PRIMARY KEY (id) DEFERRABLE
--> tracks_place_key | t | t | UNIQUE (place) DEFERRABLE INITIALLY DEFERRED

-- Two rows swap places, and in between both have one.
BEGIN;
UPDATE tracks SET place = 2 WHERE id = 1;
SELECT id FROM tracks WHERE place = 2;
--> 2
--> 1
SELECT (SELECT id FROM tracks WHERE place = n) FROM generate_series(1, 2) n WHERE n = 1;
--> NULL
SAVEPOINT s;
SELECT (SELECT id FROM tracks WHERE place = n) FROM generate_series(1, 2) n;
--! 21000 more than one row returned by a subquery used as an expression
ROLLBACK TO s;
UPDATE tracks SET place = 1 WHERE id = 2;
COMMIT;
INSERT INTO tracks VALUES (4, 1);
--! 23505 duplicate key value violates unique constraint "tracks_place_key"
INSERT INTO tracks VALUES (1, 4);
--! 23505 duplicate key value violates unique constraint "tracks_pkey"
BEGIN;
INSERT INTO tracks VALUES (4, 9), (5, 9);
COMMIT;
--! 23505 duplicate key value violates unique constraint "tracks_place_key"
--! detail: Key (place)=(9) already exists.

-- A rollback can bring a clash back, even after a check.
BEGIN;
SET CONSTRAINTS tracks_pkey DEFERRED;
INSERT INTO tracks VALUES (1, 7);
SET CONSTRAINTS tracks_place_key IMMEDIATE;
SAVEPOINT s;
DELETE FROM tracks WHERE place = 7;
SET CONSTRAINTS ALL IMMEDIATE;
ROLLBACK TO s;
SET CONSTRAINTS ALL IMMEDIATE;
--! 23505 duplicate key value violates unique constraint "tracks_pkey"
ROLLBACK;

-- Many rows at once.
BEGIN;
INSERT INTO tracks SELECT n, n - 7 FROM generate_series(10, 4200) n;
SAVEPOINT s;
SET CONSTRAINTS ALL IMMEDIATE;
--! 23505 duplicate key value violates unique constraint "tracks_place_key"
ROLLBACK;

-- Of two transactions with one key, the second waits at its commit.
BEGIN;
INSERT INTO tracks VALUES (6, 6);
--@ connection b
BEGIN;
INSERT INTO tracks VALUES (7, 6);
--@ blocks
COMMIT;
--! 23505
--@ connection a
COMMIT;
--@ connection b
SELECT * FROM tracks;
--> 3 | 3
--> 1 | 2
--> 2 | 1
--> 6 | 6

INSERT INTO tracks VALUES (1, 1) ON CONFLICT (id) DO NOTHING;
--! 55000 ON CONFLICT does not support deferrable unique constraints/exclusion constraints as arbiters
CREATE TABLE plays (track int REFERENCES tracks);
--! 55000 cannot use a deferrable primary key for referenced table "tracks"
CREATE TABLE plays (place int REFERENCES tracks (place));
--! 55000 cannot use a deferrable unique constraint for referenced table "tracks"
SELECT place FROM tracks GROUP BY id;
--! 42803 column "tracks.place" must appear in the GROUP BY clause or be used in an aggregate function
