--@ script lakewire

CREATE TABLE tracks (
  track_id INT,
  sound VECTOR(FLOAT, 3),
  INDEX tracks_ann (sound) USING VECTOR PROPERTIES ("distance.function" = "l2_distance"),
  title STRING,
  INDEX tracks_title (title) INVERTED PROPERTIES ('analyzer' = 'keyword')
);

INSERT INTO tracks VALUES
  (1, vector(2, 0, 7), 'Dawn'), (2, vector(2, 2, 7), 'Noon'), (3, '[5, 4, 7]', 'Dusk'), (4, NULL, 'Dawn'), (5, vector(0, 0, 0), NULL);

SELECT track_id, l2_distance(sound, vector(2, 0, 7)) AS gap FROM tracks
WHERE l2_distance(sound, vector(2, 0, 7)) < 2.5 ORDER BY gap LIMIT 8;
--> 1 | 0
--> 2 | 2

SELECT track_id FROM tracks ORDER BY sound <-> '[5,4,7]' LIMIT 9223372036854775807;
--> 3
--> 2
--> 1
--> 5
--> 4

SELECT track_id FROM tracks WHERE match_any(title, 'Dawn') ORDER BY l2_distance(sound, $1) LIMIT $2 OFFSET 1;
--$ [0,0,0] | 2
--> 4

SELECT track_id FROM tracks ORDER BY sound <-> (SELECT sound FROM tracks WHERE track_id = 2) LIMIT 2;
--> 2
--> 1

SELECT track_id, sound <-> (SELECT sound FROM tracks WHERE track_id = 9) FROM tracks ORDER BY 2, 1 LIMIT 1;
--> 1 | NULL

SELECT track_id FROM tracks ORDER BY sound <-> (SELECT sound FROM tracks) LIMIT 2;
--! 21000

SELECT a.track_id, near.track_id FROM tracks a,
  LATERAL (SELECT b.track_id FROM tracks b WHERE b.track_id <> a.track_id ORDER BY b.sound <-> a.sound LIMIT 1) near
WHERE a.track_id < 4;
--> 1 | 2
--> 2 | 1
--> 3 | 2

SELECT track_id FROM tracks ORDER BY sound <-> '[1,2]' LIMIT 1;
--! 22000 different vector dimensions 3 and 2

SELECT track_id FROM tracks ORDER BY sound <-> '[1,NaN,2]' LIMIT 1;
--! 22000 NaN not allowed in vector

SELECT cosine_distance(vector(0, 0), vector(1, 1)), l2_distance(ARRAY[0, 0], ARRAY[5, 12]), dot_product(vector(1, 2), ARRAY[0.5, 2]);
--> NULL | 13 | 4.5

SELECT vector(1, NULL);
--! 22004

SELECT '[3e38]'::vector + '[3e38]';
--! 22003

SELECT avg(sound), sum(sound) FROM tracks;
--> [2.25,1.5,5.25] | [9,6,21]

SELECT track_id FROM tracks ORDER BY dot_product(sound, vector(1, 1, 1)) DESC LIMIT 1;
--> 3

SELECT cardinality(sound), array_to_string(sound, '/') FROM tracks WHERE track_id = 3;
--> 3 | 5/4/7

SELECT vector_dims(vector(0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7,8,9));
--> 120

-- Element types

SELECT typeof(vector(1::tinyint, 2::tinyint)), typeof(vector(1, 2)), typeof(vector(1.5, 2));
--> vector(tinyint,2) | vector(int,2) | vector(float,2)

SELECT pg_typeof(vector(1, 2))::text, vector(1000000, 2), vector(1000000.0, 2), l2_normalize(vector(0, -3));
--> vector | [1000000,2] | [1e+06,2] | [0,-1]

CREATE TABLE codes (id INT, bits VECTOR(TINYINT, 2), counts VECTOR(INT, 2),
  INDEX codes_bits (bits) VECTOR PROPERTIES ('distance.function' = 'hamming_distance', 'scalar.type' = 'b1', 'conversion.rule' = 'as_bits'));

INSERT INTO codes VALUES (1, '[127,-128]', vector(16777215, -1)), (2, vector(1, 0), ARRAY[3, 4]);

SELECT bits, counts, print_vector_bits(bits) FROM codes ORDER BY hamming_distance(bits, vector(1, 5)) LIMIT 2;
--> [1,0] | [3,4] | 0000000100000000
--> [127,-128] | [16777215,-1] | 0111111110000000

INSERT INTO codes (bits) VALUES ('[128,0]');
--! 22003 128 is out of range for a vector of tinyint

INSERT INTO codes (counts) VALUES ('[0.5,0]');
--! 22003

INSERT INTO codes (counts) VALUES ('[16777217,0]');
--! 22003

SELECT vector_add_scalar(bits, 1) FROM codes;
--! 22003

-- pgvector's spellings

CREATE EXTENSION IF NOT EXISTS vector;

CREATE INDEX ON tracks USING hnsw (sound vector_cosine_ops) WITH (m = 8, ef_construction = 32);

SET hnsw.ef_search = 100;

SELECT track_id FROM tracks WHERE track_id <> 4 ORDER BY sound <=> '[2,0,7]' LIMIT 4;
--> 1
--> 2
--> 3
--> 5

DROP INDEX tracks_sound_idx;

CREATE INDEX ON tracks USING hnsw (sound);
--! 42704 data type vector has no default operator class for access method "hnsw"

CREATE INDEX ON tracks USING hnsw (sound vector_l2_ops) WITH (lists = 5);
--! 22023 unrecognized parameter "lists"

CREATE INDEX ON tracks USING ivfflat (sound vector_l2_ops);
--! 0A000

CREATE VECTOR INDEX bad ON TABLE tracks (title);
--! 42804 a vector index cannot cover a column of type text

CREATE VECTOR INDEX bad ON TABLE tracks (sound) PROPERTIES ('distance.function' = 'manhattan');
--! 22023 invalid value for property "distance.function": "manhattan"

CREATE VECTOR INDEX bad ON TABLE tracks (sound) PROPERTIES ('m' = '1000000');
--! 22023

CREATE VECTOR INDEX bad ON TABLE tracks (sound) PROPERTIES ('em' = '16');
--! 22023 unrecognized property "em"

CREATE VECTOR INDEX tracks_ann ON TABLE tracks (sound);
--! 42P07

CREATE VECTOR INDEX IF NOT EXISTS tracks_ann ON TABLE tracks (sound);

ALTER TABLE tracks ALTER COLUMN sound TYPE vector;
--! 42804 a vector index cannot cover a column of type vector

ALTER TABLE tracks ALTER COLUMN sound TYPE vector(2) USING subvector(sound, 1, 2);

SELECT track_id FROM tracks ORDER BY sound <-> '[5,3]' LIMIT 1;
--> 3

ALTER TABLE tracks DROP COLUMN sound;

DROP INDEX tracks_ann;
--! 42704
