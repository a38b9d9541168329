SET application_name TO 'tests';
--= SET

SHOW application_name;
--> tests

SET statement_timeout = 90000;

SHOW statement_timeout;
--> 90s

SELECT set_config('lock_timeout', '1.5s', false), set_config('work_mem', '65536', false);
--> 1500ms | 64MB

SET statement_timeout = 'soon';
--! 22023 invalid value for parameter "statement_timeout": "soon"

SET statement_timeout = '5 years';
--! 22023 invalid value for parameter "statement_timeout": "5 years"
--! hint: Valid units for this parameter are "us", "ms", "s", "min", "h", and "d".

SET statement_timeout = -1;
--! 22023 -1 ms is outside the valid range for parameter "statement_timeout" (0 .. 2147483647)

SET statement_timeout = 1, 2;
--! 22023 SET statement_timeout takes only one argument

SET extra_float_digits = 4;
--! 22023 4 is outside the valid range for parameter "extra_float_digits" (-15 .. 3)

SET standard_conforming_strings = maybe;
--! 22023 parameter "standard_conforming_strings" requires a Boolean value

SET nonsense = 1;
--! 42704 unrecognized configuration parameter "nonsense"

SHOW nonsense;
--! 42704 unrecognized configuration parameter "nonsense"

SET server_version = '9';
--! 55P02 parameter "server_version" cannot be changed

SET DateStyle = 'ISO';

SHOW datestyle;
--: DateStyle text
--> ISO, MDY

SET client_encoding = 'utf-8';

SHOW client_encoding;
--> UTF8

SET search_path TO "My Schema", '$user', Public;

SHOW search_path;
--> "\"My Schema\", \"$user\", public"

SELECT set_config('search_path', 'a,', false);
--! 22023 invalid value for parameter "search_path": "a,"

SET TIME ZONE 'america/new_york';

SELECT current_setting('TimeZone'), timestamptz '2031-01-01 00:00+00';
--> America/New_York | 2030-12-31 19:00:00-05

SET TIME ZONE INTERVAL '+05:30' HOUR TO MINUTE;

SELECT current_setting('TimeZone'), timestamptz '2031-01-01 00:00+00';
--> <+05:30>-05:30 | 2031-01-01 05:30:00+05:30

SET TIME ZONE -7;

SHOW TIME ZONE;
--> <-07>+07

SET TIME ZONE 'Mars/Olympus';
--! 22023 invalid value for parameter "TimeZone": "Mars/Olympus"

SET IntervalStyle = iso_8601;

SELECT interval '1 day 2 hours';
--> P1DT2H

RESET ALL;
--= RESET

SELECT current_setting('TimeZone'), current_setting('statement_timeout'), interval '1 day';
--> UTC | 0 | 1 day

SET standard_conforming_strings = off;

SELECT length('a\tb');
--> 3

SET standard_conforming_strings TO DEFAULT;

SET client_min_messages = warning;

DROP TABLE IF EXISTS nothing;
--*

-- Settings belong to their transaction.
SET LOCAL lock_timeout = 5;
--* SET LOCAL can only be used in transaction blocks

BEGIN;

SET lock_timeout = 1000;

SET LOCAL lock_timeout = 2000;

SHOW lock_timeout;
--> 2s

COMMIT;

SHOW lock_timeout;
--> 1s

BEGIN;

SET lock_timeout = 3000;

ROLLBACK;

SHOW lock_timeout;
--> 1s

SELECT current_setting('app.tenant', true);
--> NULL

SELECT set_config('app.tenant', '42', true), current_setting('app.tenant');
--> 42 | 42

SHOW app.tenant;
--> ""

SET statement_timeout = 30;

SELECT pg_sleep(5);
--! 57014 canceling statement due to statement timeout

DISCARD ALL;
--= DISCARD ALL

SHOW lock_timeout;
--> 0

--@ script lakewire
SET dialect = klingon;
--! 22023 invalid value for parameter "dialect": "klingon"

SET client_encoding = LATIN1;
--! 0A000

SET DateStyle = German;
--! 0A000

SET lakewire.misspelt = on;
--! 42704
