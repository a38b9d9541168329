-- Foreign keys hold between transactions.
CREATE TABLE parents (id int PRIMARY KEY, note text);

CREATE TABLE children (parent int REFERENCES parents);

INSERT INTO parents VALUES (1), (2), (3), (4), (5);

-- A new child holds its parent, but leaves the parent's other columns free.
BEGIN;

INSERT INTO children VALUES (1);

--@ connection b
UPDATE parents SET note = 'free' WHERE id = 1;

--@ blocks
DELETE FROM parents WHERE id = 1;
--! 23503 update or delete on table "parents" violates foreign key constraint "children_parent_fkey" on table "children"

--@ connection a
COMMIT;

-- A child waits for the fate of its parent.
--@ await b
BEGIN;

DELETE FROM parents WHERE id = 2;

--@ connection b
--@ blocks
INSERT INTO children VALUES (2);
--! 23503 insert or update on table "children" violates foreign key constraint "children_parent_fkey"

--@ connection a
COMMIT;

-- A child that the snapshot does not show still counts.
--@ await b
BEGIN ISOLATION LEVEL REPEATABLE READ;

SELECT count(*) FROM children;
--> 1

--@ connection b
INSERT INTO children VALUES (3);

--@ connection a
DELETE FROM parents WHERE id = 3;
--! 23503 update or delete on table "parents" violates foreign key constraint "children_parent_fkey" on table "children"

ROLLBACK;

-- A parent that changed since the snapshot will do, unless its key is gone.
BEGIN ISOLATION LEVEL REPEATABLE READ;

SELECT count(*) FROM parents;
--> 4

--@ connection b
UPDATE parents SET note = 'changed' WHERE id = 4;

DELETE FROM parents WHERE id = 5;

--@ connection a
INSERT INTO children VALUES (4);

INSERT INTO children VALUES (5);
--! 40001

ROLLBACK;
