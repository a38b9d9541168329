CREATE UNLOGGED TABLE cache (key text);
CREATE UNLOGGED TABLE copied AS SELECT 1 AS n;
SELECT 1 AS n INTO UNLOGGED selected;
CREATE TABLE kept (key text);
SELECT relname, relpersistence FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind = 'r';
--> cache | u
--> copied | u
--> selected | u
--> kept | p

--@ script lakewire
CREATE UNLOGGED TABLE ranks (place int UNIQUE INITIALLY DEFERRED) USING PARQUET;
SHOW CREATE TABLE ranks;
--> "CREATE UNLOGGED TABLE public.ranks (\n  place int,\n  CONSTRAINT ranks_place_key UNIQUE (place) DEFERRABLE INITIALLY DEFERRED\n)\nUSING PARQUET"
CREATE TABLE more_ranks LIKE ranks;
SELECT condeferred FROM pg_constraint WHERE conrelid = 'more_ranks'::regclass;
--> t
