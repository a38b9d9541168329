CREATE SCHEMA "Other";

CREATE TYPE "Other".mood AS ENUM ('calm');

CREATE TABLE "Other".t (id serial PRIMARY KEY, m "Other".mood[]);

SELECT '"Other".t'::regclass, '"Other".t_pkey'::regclass::oid::regclass, 0::regclass, 999999::regclass;
--> "\"Other\".t" | "\"Other\".t_pkey" | - | 999999

SELECT nextval('"Other".t_id_seq'::regclass), '"Other"'::regnamespace, 'postgres'::regrole::oid;
--> 1 | "\"Other\"" | 10

SELECT '{int,"\"Other\".mood",varchar}'::regtype[], pg_typeof(1::int2), format_type('"Other".mood[]'::regtype, NULL), format_type(1700, 655366);
--> {integer,"\"Other\".mood","character varying"} | smallint | "\"Other\".mood[]" | numeric(10,2)

SET search_path = "Other";

SELECT $1::regclass, 'mood'::regtype;
--$ "Other".t
--> t | mood

SELECT 'nope'::regclass;
--! 42P01 relation "nope" does not exist

SELECT 'nope'::regtype;
--! 42704 type "nope" does not exist

SELECT 'nope'::regnamespace;
--! 3F000 schema "nope" does not exist
