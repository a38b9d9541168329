--@ script rows postgres
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE SEQUENCE tickets;

CREATE TABLE checked (
  i int, b bigint, s smallint, n numeric(6, 2), r real, d float8, f boolean, t text, v varchar(9), c char(3), day date,
  at timestamp, j jsonb, a int[], m mood,
  CONSTRAINT c00 CHECK (i > 0 AND (b < 5 OR s = 1) AND NOT f),
  CONSTRAINT c01 CHECK (i + 1 * b - (s - 2) / 3 > -4),
  CONSTRAINT c02 CHECK (b + 1 > 2147483648),
  CONSTRAINT c03 CHECK (n BETWEEN 0 AND 1.50),
  CONSTRAINT c04 CHECK (n * 2 <> '7'),
  CONSTRAINT c05 CHECK (r > 0 AND d * 2 < 1.5 AND r < d),
  CONSTRAINT c06 CHECK (t IN ('a', 'b') AND v NOT IN ('c', 'd')),
  CONSTRAINT c07 CHECK (i IN (1, 2) OR i = ANY ('{3,4}')),
  CONSTRAINT c08 CHECK (v = 'x' AND t <> v AND c = 'ab'),
  CONSTRAINT c09 CHECK (v LIKE 'a%' AND t NOT ILIKE '%b' AND t ~ '^x'),
  CONSTRAINT c10 CHECK (char_length(v) > 0 AND octet_length(t || 'x') < 9),
  CONSTRAINT c11 CHECK (t IS NOT NULL OR f IS TRUE OR i IS DISTINCT FROM 1),
  CONSTRAINT c12 CHECK (coalesce(i, 0) < greatest(s, 1) AND nullif(t, '') IS NULL),
  CONSTRAINT c13 CHECK (CASE WHEN i > 0 THEN t ELSE 'none' END <> ''),
  CONSTRAINT c14 CHECK (day > '2031-04-09' AND at < day + 1 AND at - interval '1 day' < at),
  CONSTRAINT c15 CHECK (extract(year FROM day) > 2000 AND trim(t) = t AND left(t, 1) <> ' '),
  CONSTRAINT c16 CHECK (j ->> 'k' = 'v' AND j ? 'k' AND (j -> 'n')::int > 0),
  CONSTRAINT c17 CHECK (a[1] > 0 AND a <@ ARRAY[1, 2] AND cardinality(a) < 3),
  CONSTRAINT c18 CHECK (m <> 'sad' AND m::text <> ''),
  CONSTRAINT c19 CHECK (i::text <> '' AND - i < 0)
);
SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 'checked'::regclass ORDER BY conname;
--> CHECK (((i > 0) AND ((b < 5) OR (s = 1)) AND (NOT f)))
--> CHECK ((((i + (1 * b)) - ((s - 2) / 3)) > '-4'::integer))
--> CHECK (((b + 1) > '2147483648'::bigint))
--> CHECK (((n >= (0)::numeric) AND (n <= 1.50)))
--> CHECK (((n * (2)::numeric) <> '7'::numeric))
--> CHECK (((r > (0)::double precision) AND ((d * (2)::double precision) < (1.5)::double precision) AND (r < d)))
--> CHECK (((t = ANY (ARRAY['a'::text, 'b'::text])) AND ((v)::text <> ALL ((ARRAY['c'::character varying, 'd'::character varying])::text[]))))
--> CHECK (((i = ANY (ARRAY[1, 2])) OR (i = ANY ('{3,4}'::integer[]))))
--> CHECK ((((v)::text = 'x'::text) AND (t <> (v)::text) AND (c = 'ab'::bpchar)))
--> CHECK ((((v)::text ~~ 'a%'::text) AND (t !~~* '%b'::text) AND (t ~ '^x'::text)))
--> CHECK (((char_length((v)::text) > 0) AND (octet_length((t || 'x'::text)) < 9)))
--> CHECK (((t IS NOT NULL) OR (f IS TRUE) OR (i IS DISTINCT FROM 1)))
--> CHECK (((COALESCE(i, 0) < GREATEST((s)::integer, 1)) AND (NULLIF(t, ''::text) IS NULL)))
--> "CHECK ((\nCASE\n    WHEN (i > 0) THEN t\n    ELSE 'none'::text\nEND <> ''::text))"
--> CHECK (((day > '2031-04-09'::date) AND (at < (day + 1)) AND ((at - '1 day'::interval) < at)))
--> CHECK (((EXTRACT(year FROM day) > (2000)::numeric) AND (TRIM(BOTH FROM t) = t) AND ("left"(t, 1) <> ' '::text)))
--> CHECK ((((j ->> 'k'::text) = 'v'::text) AND (j ? 'k'::text) AND (((j -> 'n'::text))::integer > 0)))
--> CHECK (((a[1] > 0) AND (a <@ ARRAY[1, 2]) AND (cardinality(a) < 3)))
--> CHECK (((m <> 'sad'::mood) AND ((m)::text <> ''::text)))
--> CHECK ((((i)::text <> ''::text) AND ((- i) < 0)))
SELECT pg_get_constraintdef(oid, true) FROM pg_constraint WHERE conrelid = 'checked'::regclass ORDER BY conname;
--> CHECK (i > 0 AND (b < 5 OR s = 1) AND NOT f)
--> CHECK ((i + 1 * b - (s - 2) / 3) > '-4'::integer)
--> CHECK ((b + 1) > '2147483648'::bigint)
--> CHECK (n >= 0::numeric AND n <= 1.50)
--> CHECK ((n * 2::numeric) <> '7'::numeric)
--> CHECK (r > 0::double precision AND (d * 2::double precision) < 1.5::double precision AND r < d)
--> CHECK ((t = ANY (ARRAY['a'::text, 'b'::text])) AND (v::text <> ALL (ARRAY['c'::character varying, 'd'::character varying]::text[])))
--> CHECK ((i = ANY (ARRAY[1, 2])) OR (i = ANY ('{3,4}'::integer[])))
--> CHECK (v::text = 'x'::text AND t <> v::text AND c = 'ab'::bpchar)
--> CHECK (v::text ~~ 'a%'::text AND t !~~* '%b'::text AND t ~ '^x'::text)
--> CHECK (char_length(v::text) > 0 AND octet_length(t || 'x'::text) < 9)
--> CHECK (t IS NOT NULL OR f IS TRUE OR i IS DISTINCT FROM 1)
--> CHECK (COALESCE(i, 0) < GREATEST(s::integer, 1) AND NULLIF(t, ''::text) IS NULL)
--> "CHECK (\nCASE\n    WHEN i > 0 THEN t\n    ELSE 'none'::text\nEND <> ''::text)"
--> CHECK (day > '2031-04-09'::date AND at < (day + 1) AND (at - '1 day'::interval) < at)
--> CHECK (EXTRACT(year FROM day) > 2000::numeric AND TRIM(BOTH FROM t) = t AND "left"(t, 1) <> ' '::text)
--> CHECK ((j ->> 'k'::text) = 'v'::text AND j ? 'k'::text AND (j -> 'n'::text)::integer > 0)
--> CHECK (a[1] > 0 AND a <@ ARRAY[1, 2] AND cardinality(a) < 3)
--> CHECK (m <> 'sad'::mood AND m::text <> ''::text)
--> CHECK (i::text <> ''::text AND (- i) < 0)

CREATE TABLE filled (
  c00 int DEFAULT -1,
  c01 bigint DEFAULT 0,
  c02 bigint DEFAULT '5',
  c03 smallint DEFAULT 1 + 2,
  c04 numeric(6, 2) DEFAULT 1.5,
  c05 numeric DEFAULT -0.5,
  c06 float8 DEFAULT 0,
  c07 real DEFAULT 'NaN',
  c08 text DEFAULT 'it''s',
  c09 varchar(5) DEFAULT '',
  c10 char(3) DEFAULT 'a',
  c11 boolean DEFAULT 'yes',
  c12 date DEFAULT now(),
  c13 timestamptz DEFAULT CURRENT_TIMESTAMP(3),
  c14 timestamptz DEFAULT '2031-04-09 10:00+02',
  c15 timestamptz DEFAULT '2031-04-09',
  c16 timestamp DEFAULT (now() AT TIME ZONE 'utc'),
  c17 timestamptz DEFAULT now() + interval '1 hour',
  c18 int[] DEFAULT ARRAY[1, 2],
  c19 text[] DEFAULT ARRAY[]::text[],
  c20 varchar[] DEFAULT '{a}',
  c21 json DEFAULT '{"a":1}'::json,
  c22 bytea DEFAULT 'ab',
  c23 mood DEFAULT 'glad',
  c24 text DEFAULT CURRENT_USER,
  c25 text DEFAULT md5(random()::text),
  n1 numeric(8, 2) DEFAULT '1',
  n2 numeric(8, 2) DEFAULT '1.5',
  n3 numeric(8, 2) DEFAULT 1.005,
  n4 numeric(8, 2) DEFAULT 0,
  n5 numeric DEFAULT 7,
  c26 text DEFAULT 'n' || nextval('tickets')
);
ALTER SEQUENCE tickets RENAME TO "Stubs";
SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = 'filled'::regclass ORDER BY adnum;
--> '-1'::integer
--> 0
--> '5'::bigint
--> (1 + 2)
--> 1.5
--> '-0.5'::numeric
--> 0
--> 'NaN'::real
--> 'it''s'::text
--> ''::character varying
--> 'a'::bpchar
--> true
--> now()
--> CURRENT_TIMESTAMP(3)
--> '2031-04-09 08:00:00+00'::timestamp with time zone
--> '2031-04-09 00:00:00+00'::timestamp with time zone
--> (now() AT TIME ZONE 'utc'::text)
--> (now() + '01:00:00'::interval)
--> ARRAY[1, 2]
--> ARRAY[]::text[]
--> '{a}'::character varying[]
--> '{"a":1}'::json
--> '\x6162'::bytea
--> 'glad'::mood
--> CURRENT_USER
--> md5((random())::text)
--> '1'::numeric
--> 1.5
--> 1.005
--> 0
--> 7
--> ('n'::text || nextval('"Stubs"'::regclass))

-- A literal keeps the value that it had when the table was made.
SET TimeZone = 'Asia/Tokyo';
CREATE TABLE late (at timestamptz DEFAULT '2031-04-09');
CREATE INDEX ON late (at) WHERE at > '2031-01-01';
SET TimeZone = 'UTC';
INSERT INTO late DEFAULT VALUES RETURNING at;
--> 2031-04-08 15:00:00+00

CREATE VIEW moods AS SELECT m, count(*), 'all' AS scope FROM checked WHERE v = 'x' GROUP BY 1 ORDER BY count DESC LIMIT 3;
CREATE VIEW everything (moment) AS SELECT * FROM late UNION ALL SELECT NULL;
ALTER TABLE checked RENAME m TO feeling;
ALTER TABLE late ADD more int;
SELECT pg_get_viewdef('moods'), pg_get_viewdef('everything', true);
--> " SELECT checked.feeling AS m,\n    count(*) AS count,\n    'all'::text AS scope\n   FROM checked\n  WHERE ((checked.v)::text = 'x'::text)\n  GROUP BY checked.feeling\n  ORDER BY (count(*)) DESC\n LIMIT 3;" | " SELECT late.at AS moment\n   FROM late\nUNION ALL\n SELECT NULL::timestamp with time zone AS moment;"

--@ script rows
CREATE VIEW latest (moment) AS SELECT at FROM late QUALIFY rank() OVER (ORDER BY at DESC) = 1;
SELECT pg_get_viewdef('latest');
--> " SELECT * FROM (SELECT at FROM late QUALIFY rank() OVER (ORDER BY at DESC) = 1) v(moment);"

CREATE TABLE notes (body text, meaning vector(2), tags map<string, int>);
CREATE INDEX by_meaning ON notes USING hnsw (meaning vector_l2_ops) WITH (m = 8);
CREATE INVERTED INDEX by_word ON notes (body) PROPERTIES ('analyzer' = 'english');
SELECT indexdef FROM pg_indexes WHERE tablename = 'notes' ORDER BY indexname;
--> CREATE INDEX by_meaning ON public.notes USING hnsw (meaning vector_l2_ops) WITH (m='8')
--> CREATE INVERTED INDEX by_word ON public.notes (body) PROPERTIES ('analyzer' = 'english')
SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 'notes'::regclass ORDER BY attnum;
--> text
--> vector(2)
--> json
