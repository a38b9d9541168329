CREATE TYPE mood AS ENUM ('sad', 'happy');

CREATE TYPE mood AS ENUM ();
--! 42710 type "mood" already exists

CREATE TABLE t (m mood PRIMARY KEY DEFAULT 'happy' CHECK (m <> 'sad' OR note IS NOT NULL), note text, past mood[]);

CREATE TABLE child (m mood REFERENCES t);

INSERT INTO t VALUES ('happy', NULL, '{sad}'), ('sad', 'rain', NULL);

INSERT INTO t VALUES ('calm');
--! 22P02 invalid input value for enum mood: "calm"

CREATE VIEW moods AS SELECT m FROM t;

PREPARE find (mood) AS SELECT note FROM t WHERE m = $1;

ALTER TYPE mood ADD VALUE 'calm' BEFORE 'happy';

ALTER TYPE mood ADD VALUE 'elated';

ALTER TYPE mood ADD VALUE 'calm';
--! 42710 enum label "calm" already exists

ALTER TYPE mood ADD VALUE IF NOT EXISTS 'calm';
--* enum label "calm" already exists, skipping

ALTER TYPE mood ADD VALUE 'x' AFTER 'nope';
--! 22023 "nope" is not an existing enum label

INSERT INTO t VALUES ('elated', 'sun'), ('calm', 'sea');

INSERT INTO t DEFAULT VALUES;
--! 23505 duplicate key value violates unique constraint "t_pkey"

INSERT INTO child VALUES ('happy'), ('calm');

EXECUTE find('calm');
--> sea

SELECT m FROM t WHERE m > 'calm' ORDER BY m;
--> happy
--> elated

ALTER TYPE mood RENAME VALUE 'sad' TO 'blue';

ALTER TYPE mood RENAME TO feeling;

SELECT * FROM moods ORDER BY m;
--> blue
--> calm
--> happy
--> elated

SELECT past FROM t WHERE m = $1;
--$ happy
--> {blue}

DROP TYPE feeling;
--! 2BP01 cannot drop type feeling because other objects depend on it

DROP TYPE feeling CASCADE;

SELECT * FROM t;
--> NULL
--> rain
--> sun
--> sea

DROP TYPE feeling;
--! 42704 type "feeling" does not exist
