-- Under the configuration `segments`, each leaf here is a chunk of its own.
--@ script lakewire
CREATE TABLE parcels (
  id int PRIMARY KEY,
  s STRUCT<n:BIGINT, inner:STRUCT<label:TEXT, cost:DECIMAL(38,2)>, tags:ARRAY<TEXT>>,
  m MAP<INT, ARRAY<STRUCT<ok:BOOLEAN>>>,
  shaped int[]
);
INSERT INTO parcels VALUES
  (1, struct(9007199254740993, struct('é', 123456789012345678901234567890123456.78), ['a', NULL]), map(1, [struct(true), NULL], 2, NULL), '{1}'),
  (2, NULL, NULL, '{{1,2},{3,4}}'),
  (3, struct(NULL, NULL, []), map(), '[0:0]={7}'),
  (4, struct(4, struct(NULL, 1), NULL), map(3, []), '{}'),
  (5, struct(5, struct('é', NULL), ['b']), map(4, [struct(NULL)]), '{NULL,5}');

SELECT * FROM parcels ORDER BY id;
--> 1 | {"n":9007199254740993,"inner":{"label":"é","cost":123456789012345678901234567890123456.78},"tags":["a",null]} | {"1":[{"ok":true},null],"2":null} | {1}
--> 2 | NULL | NULL | {{1,2},{3,4}}
--> 3 | {"n":null,"inner":null,"tags":[]} | {} | [0:0]={7}
--> 4 | {"n":4,"inner":{"label":null,"cost":1.00},"tags":null} | {"3":[]} | {}
--> 5 | {"n":5,"inner":{"label":"é","cost":null},"tags":["b"]} | {"4":[{"ok":null}]} | {NULL,5}

SELECT s.tags, s.inner.label, m, shaped FROM parcels WHERE id = 5;
--> {b} | é | {"4":[{"ok":null}]} | {NULL,5}

SELECT s.inner.label, count(s.inner), sum(s.n), max(s.inner.cost) FROM parcels GROUP BY s.inner.label;
--> é | 2 | 9007199254740998 | 123456789012345678901234567890123456.78
--> NULL | 1 | 4 | 1.00

SELECT a.id, b.s.inner.label FROM parcels a LEFT JOIN parcels b ON b.s.n = a.id + 1 WHERE a.id >= 3;
--> 3 | NULL
--> 4 | é
--> 5 | NULL

DELETE FROM parcels WHERE s.n = 4 OR s IS NULL;
UPDATE parcels SET s = struct_update(s, 'n', s.n + 1) WHERE s.inner.label = 'é';
ALTER TABLE parcels ADD COLUMN later STRUCT<x:INT>;
SELECT id, s.n, later.x FROM parcels;
--> 1 | 9007199254740994 | NULL
--> 3 | NULL | NULL
--> 5 | 6 | NULL

--@ only rows segments
EXPLAIN (COSTS OFF) SELECT s.inner.label FROM parcels WHERE s.n > 1;
--> PhysicalProject(s.inner.label AS label)
--> "  PhysicalFilter(s.n > 1)"
--> "    PhysicalTableScan(parcels, columns=[s.n, s.inner.label], bounds=[s.n > 1])"

CREATE TABLE ranged AS SELECT struct(i, struct('k' || i, i / 4.0::numeric(4,2))::struct<k:text, q:numeric(4,2)>) AS s FROM generate_series(1, 9) i;
SELECT s.col1 FROM ranged WHERE s.col2.k = 'k4' OR s.col1 = 9;
--> 4
--> 9
SELECT s.col1 FROM ranged WHERE s.col2.q >= 0.75 AND s.col2.q < 1.255 AND s.col2.k > 'k3';
--> 4
--> 5

--@ only segments
EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF, SUMMARY OFF) SELECT s.col1 FROM ranged WHERE s.col1 > 8;
--> PhysicalProject(s.col1 AS col1)  (actual rows=1)
--> "  PhysicalFilter(s.col1 > 8)  (actual rows=1)"
--> "    PhysicalTableScan(ranged, columns=[s.col1], bounds=[s.col1 > 8])  (actual rows=3)"

-- Enough rows for dictionaries and for single rows to be picked out.
--@ script rows workers
CREATE VIEW made AS
SELECT i AS id, CASE WHEN i % 11 > 0 THEN struct(
  i * 4000000000000000,
  transform(sequence(0, i % 5), n -> map('k' || n, nullif(n / 4.0, 0.5)::numeric(5,2))),
  CASE WHEN i % 3 > 0 THEN struct('w' || i % 7, array_repeat(i::float8 / 3, i % 4)) END
) END AS s
FROM generate_series(1, 2000) i;
CREATE TABLE many AS SELECT * FROM made;
CREATE INDEX ON many (id);
OPTIMIZE many;
SELECT count(*) FROM many a JOIN made b USING (id)
WHERE to_jsonb(a.s) IS NOT DISTINCT FROM to_jsonb(b.s) AND a.s.col3.col2 IS NOT DISTINCT FROM b.s.col3.col2;
--> 2000
SELECT id, s.col3.col1, s.col2 FROM many WHERE id IN (11, 1003, 1500);
--> 11 | NULL | NULL
--> 1003 | w2 | [{"k0":0.00},{"k1":0.25},{"k2":null},{"k3":0.75}]
--> 1500 | NULL | [{"k0":0.00}]
