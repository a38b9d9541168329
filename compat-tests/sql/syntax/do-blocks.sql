-- The guards that migration tools put round their DDL.
DO $$ BEGIN CREATE TYPE mood AS ENUM ('sad'); EXCEPTION WHEN duplicate_object THEN null; END $$;
--= DO

DO 'BEGIN CREATE TYPE mood AS ENUM (''glad''); EXCEPTION WHEN duplicate_object THEN null; END';

SELECT enumlabel FROM pg_enum;
--> sad

CREATE TABLE log (n int PRIMARY KEY);

DO LANGUAGE plpgsql $$ BEGIN
  IF NOT EXISTS (SELECT FROM log) THEN INSERT INTO log VALUES (1); END IF; IF NULL THEN INSERT INTO log VALUES (-1); ELSIF (SELECT max(n) FROM log) = 1
  THEN INSERT INTO log VALUES (2); ELSE INSERT INTO log VALUES (-2); END IF; END $$;

-- A handler undoes its own block and no more. A class of conditions catches its members.
DO $$ BEGIN INSERT INTO log VALUES (3); BEGIN INSERT INTO log VALUES (-3); CREATE TABLE undone (); INSERT INTO log
  VALUES (1); EXCEPTION WHEN division_by_zero THEN NULL; WHEN undefined_table OR integrity_constraint_violation
  THEN INSERT INTO log VALUES (4); END; END $$;

DO $$ BEGIN INSERT INTO log VALUES (-4); INSERT INTO log VALUES (1); EXCEPTION WHEN duplicate_table THEN NULL; END $$;
--! 23505

BEGIN;

DO $$ BEGIN DROP TABLE undone; EXCEPTION WHEN others THEN INSERT INTO log VALUES (5); END $$;

COMMIT;

SELECT n FROM log ORDER BY n;
--> 1
--> 2
--> 3
--> 4
--> 5

DO $$ BEGIN SELECT 1; END $$;
--! 42601 query has no destination for result data

DO $$ BEGIN NULL; EXCEPTION WHEN bad_luck THEN NULL; END $$;
--! 42704 unrecognized exception condition "bad_luck"

DO $$ BEGIN CREATE DATABASE inside; END $$;
--! 25001

DO $$ BEGIN NULL; $$;
--! 42601

--@ script lakewire
DO $$ DECLARE n int; BEGIN END $$;
--! 0A000 PL/pgSQL DECLARE is not supported

DO $$ BEGIN SELECT 1 INTO n; END $$;
--! 0A000 PL/pgSQL SELECT INTO is not supported

DO $$ BEGIN COMMIT; END $$;
--! 0A000 PL/pgSQL COMMIT is not supported
