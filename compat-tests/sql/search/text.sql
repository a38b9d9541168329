--@ script lakewire

SELECT tokenize('Blue-Box 2的盖', map('analyzer', 'keyword')), tokenize('Blue-Box 2的盖', map('analyzer', 'english')), tokenize('Blue-Box 2的盖');
--> {"Blue-Box 2的盖"} | {blue,box,2} | {blue,box,2,的,盖}

SELECT tokenize('It''s 3.14, e.g. snake_case — Éclair ___ コーヒー'), tokenize('?!');
--> {it's,3.14,e.g,snake_case,éclair,コーヒー} | {}

SELECT tokenize('南京市长江大桥, SQL数据库', map('analyzer', 'chinese')), tokenize('数据库', map('analyzer', 'chinese', 'mode', 'max_word'));
--> {南京市,长江大桥,sql,数据库} | {数据,据库,数据库}

SELECT tokenize('The foxes are running', map('analyzer', 'english', 'stemmer', 'snowball_english', 'stopwords', 'english')),
  tokenize('The tin lid', map('stopwords', 'english', 'custom_stopwords', 'Tin, lid'));
--> {fox,run} | {the}

SELECT match_any(NULL, 'a'), match_any('a', NULL), match_any('a', '?'), match_all('a', ''), match_phrase('', ''), match_phrase_prefix('a', '');
--> NULL | NULL | f | f | f | f

SELECT match_phrase('red tin lid', 'red lid'), match_phrase('red tin lid', 'in lid'), match_regexp('red tin lid', 'ti'), match_regexp('red tin', 't|tin');
--> f | f | f | t

SELECT match_regexp(repeat('a', 100000) || 'b', '(a+)+', map('analyzer', 'keyword'));
--> f

SELECT match_regexp('a', '(');
--! 2201B

SELECT tokenize('a', map('analyzer', 'klingon'));
--! 22023 invalid value for property "analyzer": "klingon"

SELECT tokenize('a', map('stemmer', 'snowball_klingon'));
--! 22023

CREATE TABLE boxes (
  id INT, label STRING, code VARCHAR(10), bay INT, tags ARRAY<STRING>,
  INDEX boxes_label (label) INVERTED PROPERTIES ('analyzer' = 'english'),
  INDEX boxes_code (code) INVERTED PROPERTIES ('analyzer' = 'keyword'),
  INDEX boxes_bay (bay) INVERTED,
  INDEX boxes_tags (tags) INVERTED,
  INDEX boxes_id (id) BLOOMFILTER,
  INDEX boxes_grams (label) BLOOMFILTER PROPERTIES ('analyzer' = 'ngram', 'n' = '3')
);

INSERT INTO boxes VALUES
  (1, 'tin lid', 'A-1', 12, ARRAY['Small', 'red']), (2, 'tin tin box cap', 'A-2', 13, ARRAY['big']),
  (3, 'oak box top', 'b 1', 12, NULL), (4, NULL, NULL, NULL, ARRAY[NULL, 'red']);

SELECT id, round(score()::numeric, 5) FROM boxes WHERE match_any(label, 'TIN') ORDER BY score() DESC LIMIT 5;
--> 2 | 0.26857
--> 1 | 0.24737

SELECT id, round(score()::numeric, 5) AS relevance FROM boxes b WHERE match_any(b.label, $1) OR id = 4 ORDER BY score() DESC LIMIT 3;
--$ tin
--> 2 | 0.26857
--> 1 | 0.24737
--> 4 | 0.00000

SELECT id FROM boxes WHERE match_any(label, 'tin box') AND id <> 2 ORDER BY score() DESC LIMIT 1;
--> 1

SELECT q, id FROM (VALUES ('tin'), ('oak')) AS queries (q),
  LATERAL (SELECT id FROM boxes WHERE match_any(label, q) ORDER BY score() DESC LIMIT 1) best;
--> tin | 2
--> oak | 3

SET cz.storage.parquet.inverted.index.similarity.bm25={"k1": 0, "b": 0.4};

SELECT DISTINCT round(score()::numeric, 5) FROM boxes WHERE match_any(label, 'tin');
--> 0.47000

SET cz.storage.parquet.inverted.index.similarity.bm25 = '{"b": 2}';
--! 22023

SELECT score() FROM boxes WHERE NOT match_any(label, 'tin');
--! 55000 score() needs a text match in WHERE

-- With no options, a match splits its query as the column's index does.
SELECT id FROM boxes WHERE match_any(code, 'b 1');
--> 3

SELECT id FROM boxes WHERE match_any(code, '1', map('analyzer', 'english'));
--> 1
--> 3

SELECT id FROM boxes WHERE match_all(label, 'box tin') OR match_phrase_prefix(label, 'oak b');
--> 2
--> 3

SELECT id FROM boxes WHERE match_regexp(code, '.*-.*') AND NOT match_phrase(label, 'tin box');
--> 1

SELECT id FROM boxes WHERE multi_match(label, code, 'oak b lid', map('analyzer', 'english', 'minimum_should_match', '67%'));
--> 3

SELECT id FROM boxes WHERE match_any(bay, 12) AND bay < 13;
--> 1
--> 3

SELECT id FROM boxes WHERE match_any(tags, 'red') AND NOT match_any(tags, 'Small');
--> 4

SELECT id FROM boxes WHERE code > 'A-1' AND code <> 'b 1' OR code LIKE '_ %';
--> 2
--> 3

SELECT id FROM boxes WHERE id IN (1, 3, 99) AND label LIKE '%k box%';
--> 3

BEGIN;

UPDATE boxes SET label = 'glass jar' WHERE id = 1;

SELECT id FROM boxes WHERE match_any(label, 'jar lid');
--> 1

ROLLBACK;

DELETE FROM boxes WHERE match_any(label, 'cap');

SELECT id FROM boxes WHERE match_any(label, 'tin jar');
--> 1

CREATE INVERTED INDEX bad ON TABLE boxes (label);
--! 22023 an inverted index on text needs an analyzer

CREATE INVERTED INDEX bad ON TABLE boxes (tags) PROPERTIES ('analyzer' = 'english');
--! 22023

CREATE BLOOMFILTER INDEX bad ON TABLE boxes (tags);
--! 42804

DROP INDEX boxes_code;

SELECT id FROM boxes WHERE match_any(code, 'b 1');
--> 1
--> 3

-- Index statements

CREATE INVERTED INDEX boxes_code ON TABLE public.boxes (code) COMMENT 'by word' PROPERTIES ('analyzer' = 'unicode');

BUILD INDEX boxes_code ON boxes;
--= BUILD INDEX

BUILD INDEX boxes_lid ON boxes;
--! 42704 index "boxes_lid" of table "boxes" does not exist

SHOW INDEX FROM boxes LIMIT 4;
--: index_name | index_type
--> boxes_label | inverted
--> boxes_bay | inverted
--> boxes_tags | inverted
--> boxes_id | bloom_filter

DESC INDEX boxes;
--! 42809

ALTER TABLE boxes ALTER COLUMN id TYPE bigint, ALTER COLUMN bay TYPE bigint;

SELECT id FROM boxes WHERE id = 3 AND bay = 12;
--> 3
