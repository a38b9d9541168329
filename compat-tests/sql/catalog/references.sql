--@ script rows workers postgres
CREATE SCHEMA "Yard";
CREATE TABLE birds (id serial PRIMARY KEY, name text);
CREATE TABLE "Yard".birds (id int);
CREATE TYPE "Yard".size AS ENUM ('small');

SELECT 'birds'::regclass, '"public"."birds"'::regclass, '"Yard".birds'::regclass::text, 'birds_pkey'::regclass, 1259::regclass, 7::regclass;
--> birds | birds | "\"Yard\".birds" | birds_pkey | pg_class | 7
SELECT 'nests'::regclass;
--! 42P01 relation "nests" does not exist
SELECT '{int,int8,varchar(3),"char",bpchar,timestamptz}'::regtype[], '"Yard".size[]'::regtype, 2249::regtype, 'anyarray'::regtype::oid;
--> {integer,bigint,"character varying",character,character,"timestamp with time zone"} | "\"Yard\".size[]" | record | 2277
SELECT $1::regtype::oid;
--$ double precision
--> 701
SELECT 'pg_catalog.array_in'::regproc, 'array_in(cstring,oid,integer)'::regprocedure::oid, 750::regprocedure, 'repeat'::regproc, 'lower(text)'::regprocedure;
--> array_in | 750 | array_in(cstring,oid,integer) | repeat | lower(text)
SELECT 'round'::regproc;
--! 42725 more than one function named "round"
SELECT 'nothing'::regproc;
--! 42883 function "nothing" does not exist
SELECT 'repeat(int)'::regprocedure;
--! 42883 function "repeat(int)" does not exist
SELECT 'repeat'::regprocedure;
--! 22P02 expected a left parenthesis
SELECT '"Yard"'::regnamespace, 11::regnamespace, 'postgres'::regrole::oid, 10::regrole;
--> "\"Yard\"" | pg_catalog | 10 | postgres
SELECT to_regclass('nests'), to_regclass('nowhere.birds'), to_regclass('birds'), to_regtype('nothing'), to_regtype('int2'), to_regnamespace('x'), to_regrole('x'), to_regproc('round');
--> NULL | NULL | birds | NULL | smallint | NULL | NULL | NULL
SELECT format_type(1042, NULL), format_type(1042, -1), format_type(1042, 7), format_type(1700, 655366), format_type(1015, 9), format_type(2276, NULL), format_type(7, NULL);
--> character | bpchar | character(3) | numeric(10,2) | character varying(5)[] | "\"any\"" | ???
SELECT pg_typeof(oid), pg_typeof(relname), pg_typeof(relkind), relname[0], relname[5], relname[70], tableoid::regclass FROM pg_class WHERE oid = 'birds'::regclass;
--> oid | name | "\"char\"" | b | "" | NULL | pg_class

-- A name is qualified where the search path would find another object, or none.
SET search_path = "Yard", public;
SELECT oid::regclass, pg_table_is_visible(oid) FROM pg_class WHERE relname = 'birds' ORDER BY relnamespace;
--> public.birds | f
--> birds | t
SELECT pg_type_is_visible('size'::regtype), pg_table_is_visible(7);
--> t | NULL
SET search_path = '';
SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef;
--> nextval('public.birds_id_seq'::regclass)
RESET search_path;

SELECT has_table_privilege('birds', 'select, insert'), has_table_privilege('postgres', 'birds', 'UPDATE WITH GRANT OPTION'), has_schema_privilege('Yard', 'usage'), has_column_privilege('birds', 'name', 'select'), has_column_privilege('birds', 9::int2, 'select'), pg_has_role('postgres', 'member');
--> t | t | t | t | NULL | t
SELECT has_table_privilege('nests', 'select');
--! 42P01 relation "nests" does not exist
SELECT has_table_privilege('birds', 'fly');
--! 22023 unrecognized privilege type: "fly"
SELECT has_column_privilege('birds', 'wings', 'select');
--! 42703 column "wings" of relation "birds" does not exist
SELECT has_database_privilege('nowhere', 'connect');
--! 3D000 database "nowhere" does not exist
SELECT acldefault('r', 10), acldefault('T', 10), acldefault('c', 10);
--> {postgres=arwdDxt/postgres} | {=U/postgres,postgres=U/postgres} | {}

SELECT pg_size_pretty(n) FROM unnest('{0,10239,10240,-10752,10485247,10485248,9223372036854775807}'::bigint[]) n;
--> 0 bytes
--> 10239 bytes
--> 10 kB
--> -11 kB
--> 10239 kB
--> 10 MB
--> 8192 PB
SELECT pg_size_pretty(1.50), pg_size_pretty(1e25), pg_size_bytes(' -1.5e1 mb'), pg_size_bytes('.5');
--> 1.50 bytes | 8881784197 PB | -15728640 | 1
SELECT pg_size_bytes('1 mile');
--! 22023 invalid size: "1 mile"
SELECT pg_size_bytes('9000 PB');
--! 22003 bigint out of range
