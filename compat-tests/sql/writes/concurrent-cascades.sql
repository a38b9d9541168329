CREATE TABLE teams (id int PRIMARY KEY);
CREATE TABLE players (id int PRIMARY KEY, team int REFERENCES teams ON DELETE CASCADE ON UPDATE SET NULL);
INSERT INTO teams VALUES (1), (2);

-- A cascade may not act on a child that the snapshot does not show.
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT count(*) FROM players;
--> 0
--@ connection b
INSERT INTO players VALUES (1, 1);
--@ connection a
SAVEPOINT attempt;
DELETE FROM teams WHERE id = 1;
--! 40001
ROLLBACK TO attempt;
UPDATE teams SET id = 3 WHERE id = 1;
--! 40001
ROLLBACK;

-- Under READ COMMITTED it waits for a new child, and takes it along.
--@ connection b
BEGIN;
INSERT INTO players VALUES (2, 2);
--@ connection a
--@ blocks
DELETE FROM teams WHERE id = 2;
--@ connection b
COMMIT;
--@ connection a
SELECT id FROM players;
--> 1
