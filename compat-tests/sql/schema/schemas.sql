CREATE SCHEMA app;

CREATE SCHEMA app;
--! 42P06 schema "app" already exists

CREATE SCHEMA IF NOT EXISTS app AUTHORIZATION postgres;
--* schema "app" already exists, skipping

CREATE SCHEMA pg_mine;
--! 42939 unacceptable schema name "pg_mine"

CREATE SCHEMA theirs AUTHORIZATION nobody;
--! 42704 role "nobody" does not exist

CREATE TABLE t AS SELECT 'public' AS place;

SET search_path = missing, app, public;

SELECT current_schema(), current_schemas(true);
--> app | {pg_catalog,app,public}

PREPARE place AS SELECT * FROM t;

EXECUTE place;
--> public

CREATE TABLE t AS SELECT 'app' AS place;

-- PostgreSQL does not notice that a new table hides the one in a cached plan.
--@ only lakewire
EXECUTE place;
--> app

CREATE TEMP TABLE t AS SELECT 'temporary' AS place;

EXECUTE place;
--> temporary

DROP TABLE pg_temp.t;

RESET search_path;

EXECUTE place;
--> public

CREATE TABLE counted (id serial PRIMARY KEY);

ALTER TABLE counted SET SCHEMA app;

SELECT pg_get_serial_sequence('app.counted', 'id');
--> app.counted_id_seq

ALTER SCHEMA app RENAME TO "My App";

INSERT INTO "My App".counted DEFAULT VALUES RETURNING id;
--> 1

DROP SCHEMA "My App";
--! 2BP01 cannot drop schema My App because other objects depend on it
--! detail: table "My App".t depends on schema My App\ntable "My App".counted depends on schema My App

DROP SCHEMA "My App" CASCADE;
--* drop cascades to 2 other objects

DROP SCHEMA app;
--! 3F000 schema "app" does not exist

SET search_path = '';

SELECT current_schema();
--> NULL

CREATE TABLE u (a int);
--! 3F000 no schema has been selected to create in

RESET search_path;

COMMENT ON TABLE t IS 'places';
--= COMMENT

COMMENT ON COLUMN t.nope IS 'x';
--! 42703 column "nope" of relation "t" does not exist

COMMENT ON TABLE nope IS 'x';
--! 42P01 relation "nope" does not exist

COMMENT ON VIEW t IS 'x';
--! 42809 "t" is not a view

COMMENT ON SCHEMA public IS NULL;

CREATE EXTENSION IF NOT EXISTS "uuid-ossp";

CREATE EXTENSION "uuid-ossp";
--! 42710 extension "uuid-ossp" already exists

DROP EXTENSION "uuid-ossp";

DROP EXTENSION IF EXISTS pgcrypto;
--* extension "pgcrypto" does not exist, skipping

CREATE DATABASE scratch_of_schemas ENCODING 'UTF8' TEMPLATE template0;

CREATE DATABASE scratch_of_schemas;
--! 42P04 database "scratch_of_schemas" already exists

BEGIN;

DROP DATABASE scratch_of_schemas;
--! 25001 DROP DATABASE cannot run inside a transaction block

ROLLBACK;

ALTER DATABASE scratch_of_schemas RENAME TO renamed_of_schemas;

DROP DATABASE renamed_of_schemas;
--= DROP DATABASE

DROP DATABASE renamed_of_schemas;
--! 3D000 database "renamed_of_schemas" does not exist
