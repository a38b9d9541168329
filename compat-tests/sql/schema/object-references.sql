CREATE SCHEMA "Other";

CREATE TYPE "Other".mood AS ENUM ('calm');

CREATE TABLE "Other".t (id serial PRIMARY KEY, m "Other".mood[]);

SELECT '"Other".t'::regclass, '"Other".t_pkey'::regclass::oid::regclass, 0::regclass, 999999::regclass;

SELECT nextval('"Other".t_id_seq'::regclass), '"Other"'::regnamespace, 'postgres'::regrole::oid;

SELECT '{int,"\"Other\".mood",varchar}'::regtype[], pg_typeof(1::int2), format_type('"Other".mood[]'::regtype, NULL), format_type(1700, 655366);

SET search_path = "Other";

SELECT $1::regclass, 'mood'::regtype;
--$ "Other".t

SELECT 'nope'::regclass;

SELECT 'nope'::regtype;

SELECT 'nope'::regnamespace;
