CREATE TABLE teams (id int PRIMARY KEY);

CREATE TABLE players (id int, team int CONSTRAINT plays REFERENCES teams DEFERRABLE INITIALLY DEFERRED);

CREATE TABLE coaches (team int CONSTRAINT coaching REFERENCES teams DEFERRABLE);

INSERT INTO players VALUES (1, 1);
--! 23503 insert or update on table "players" violates foreign key constraint "plays"

BEGIN;

INSERT INTO players VALUES (1, 1), (2, 2), (3, 3);

INSERT INTO teams VALUES (1), (2);

DELETE FROM players WHERE id = 3;

COMMIT;

BEGIN;

DELETE FROM teams WHERE id = 1;

COMMIT;
--! 23503 update or delete on table "teams" violates foreign key constraint "plays" on table "players"
--! detail: Key (id)=(1) is still referenced from table "players".

BEGIN;

SET CONSTRAINTS coaching DEFERRED;

INSERT INTO coaches VALUES (5);

SET CONSTRAINTS plays IMMEDIATE;

SET CONSTRAINTS ALL IMMEDIATE;
--! 23503 insert or update on table "coaches" violates foreign key constraint "coaching"

ROLLBACK;

-- The setting ended with its transaction.
INSERT INTO coaches VALUES (5);
--! 23503 insert or update on table "coaches" violates foreign key constraint "coaching"

-- A rollback to a savepoint takes a violation away, or brings it back.
BEGIN;

SAVEPOINT s;

INSERT INTO players VALUES (9, 9);

ROLLBACK TO s;

COMMIT;

BEGIN;

INSERT INTO players VALUES (9, 9);

SAVEPOINT s;

INSERT INTO teams VALUES (9);

SET CONSTRAINTS ALL IMMEDIATE;

ROLLBACK TO s;

COMMIT;
--! 23503 insert or update on table "players" violates foreign key constraint "plays"

SELECT * FROM players ORDER BY id;
--> 1 | 1
--> 2 | 2
