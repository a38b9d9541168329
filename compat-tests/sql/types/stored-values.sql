-- The extremes of each type survive storage, and still sort and compare.

CREATE TABLE times (id int, d date, t time, ts timestamp, tz timestamptz, i interval);

INSERT INTO times VALUES
  (1, '4714-11-24 BC', '00:00', '4714-11-24 BC', '4714-11-24 00:00Z BC', '-178956970 years'),
  (2, '5874897-12-31', '24:00', '294276-12-31 23:59:59.999999', '294276-12-31 23:59:59.999999Z', '2562047788:00:54.775807'),
  (3, 'infinity', '12:00:00.000001', 'infinity', 'infinity', '1 mon'),
  (4, '-infinity', NULL, '-infinity', '-infinity', '30 days'),
  (5, '9999-12-31', '23:59:59.999999', '9999-12-31 23:59:59.999999', '1969-12-31 23:59:59.999999Z', '-1 days +02:00'),
  (6, NULL, NULL, NULL, NULL, NULL);

SELECT * FROM times ORDER BY ts;
--> 4 | -infinity | NULL | -infinity | -infinity | 30 days
--> 1 | 4714-11-24 BC | 00:00:00 | 4714-11-24 00:00:00 BC | 4714-11-24 00:00:00+00 BC | -178956970 years
--> 5 | 9999-12-31 | 23:59:59.999999 | 9999-12-31 23:59:59.999999 | 1969-12-31 23:59:59.999999+00 | -1 days +02:00:00
--> 2 | 5874897-12-31 | 24:00:00 | 294276-12-31 23:59:59.999999 | 294276-12-31 23:59:59.999999+00 | 2562047788:00:54.775807
--> 3 | infinity | 12:00:00.000001 | infinity | infinity | 1 mon
--> 6 | NULL | NULL | NULL | NULL | NULL

SELECT id FROM times WHERE tz > '2300-01-01' ORDER BY d;
--> 2
--> 3

SELECT id FROM times WHERE i = '720 hours' ORDER BY id;
--> 3
--> 4

SELECT extract(year FROM d), extract(month FROM d), extract(epoch FROM tz) FROM times WHERE id > 2 ORDER BY id;
--> Infinity | NULL | Infinity
--> -Infinity | NULL | -Infinity
--> 9999 | 12 | -0.000001
--> NULL | NULL | NULL

SELECT id FROM times WHERE d < TIMESTAMP '2000-01-01' ORDER BY id;
--> 1
--> 4

CREATE TABLE numbers (id int, big bigint, n numeric, money numeric(38, 2), r real, f float8);

INSERT INTO numbers VALUES
  (1, -9223372036854775808, 'NaN', 'NaN', 'NaN', '-0'),
  (2, 9223372036854775807, '-Infinity', 999999999999999999999999999999999999.99, 3.4028235e38, 5e-324),
  (3, 9007199254740993, 1.500, -0.005, 0.1, 1e23),
  (4, 0, 1.5, 0, '-Infinity', 0),
  (5, NULL, -123456789012345678901234567890.000000000000000000001, NULL, NULL, NULL);

SELECT * FROM numbers ORDER BY n, id;
--> 2 | 9223372036854775807 | -Infinity | 999999999999999999999999999999999999.99 | 3.4028235e+38 | 5e-324
--> 5 | NULL | -123456789012345678901234567890.000000000000000000001 | NULL | NULL | NULL
--> 3 | 9007199254740993 | 1.500 | -0.01 | 0.1 | 9.999999999999999e+22
--> 4 | 0 | 1.5 | 0.00 | -Infinity | 0
--> 1 | -9223372036854775808 | NaN | NaN | NaN | -0

SELECT count(DISTINCT n), count(DISTINCT f), max(money), max(r) FROM numbers;
--> 4 | 3 | NaN | NaN

CREATE TYPE size AS ENUM ('small', 'large');

ALTER TYPE size ADD VALUE 'medium' BEFORE 'large';

CREATE TABLE others (id int, c char(3), v varchar(3), b bytea, u uuid, j json, jb jsonb, a size[], s size);

INSERT INTO others VALUES
  (1, 'é', 'ab    ', '\x00ff', 'A0EEBC999C0B4EF8BB6D6BB9BD380A11', '{"b": 1,  "b": 1e2}', '{"b": 1, "a": 2, "b": 1e2}', '{large,NULL}', 'large'),
  (2, '😀😀😀', '', '', NULL, '[]', '12345678901234567890.10', '[0:0]={medium}', 'medium');

SELECT * FROM others ORDER BY s;
--> 2 | 😀😀😀 | "" | \x | NULL | [] | 12345678901234567890.10 | [0:0]={medium} | medium
--> 1 | "é  " | "ab " | \x00ff | a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 | {"b": 1,  "b": 1e2} | {"a": 2, "b": 100} | {large,NULL} | large

INSERT INTO others (v) VALUES ('abcd');
--! 22001 value too long for type character varying(3)

INSERT INTO others (s) VALUES ('huge');
--! 22P02 invalid input value for enum size: "huge"

SELECT 'abc'::"char", 'é'::"char", 65::"char", 'A'::"char"::int, '1 2'::int2vector, ('7 8'::oidvector)[0];
--: char char | char char | char char | int4 int4 | int2vector other | oidvector oid
--> a | \303 | A | 65 | 1 2 | 7
