--@ script lakewire
CREATE TABLE t (a TINYINT NOT NULL, f REAL, d DECIMAL(5,2), c CHAR(3), p INT) PARTITIONED BY (p);
CREATE INDEX ON t (a);
INSERT INTO t VALUES (1, 1.5, 123.45, 'abc', 1), (2, NULL, NULL, NULL, 2);
ALTER TABLE t ADD COLUMN x INT DEFAULT 7 COMMENT 'new' FIRST, y INT AFTER a, z INT BEFORE p;
ALTER TABLE t ADD COLUMNS (u INT, v INT);
SELECT * FROM t WHERE a = 1;
--: x | a | y | f | d | c | z | p | u | v
--> NULL | 1 | NULL | 1.5 | 123.45 | abc | NULL | 1 | NULL | NULL

ALTER TABLE t DROP COLUMN y, z, u, v;
ALTER TABLE t CHANGE COLUMN x AFTER p;
ALTER TABLE t CHANGE COLUMN a TYPE INT;
INSERT INTO t VALUES (100000, 1, 1, 'x', 1), (NULL, 1, 1, 'y', 1);
ALTER TABLE t CHANGE COLUMN a BIGINT COMMENT 'wide', CHANGE COLUMN f TYPE DOUBLE;
ALTER TABLE t CHANGE COLUMN d DECIMAL(20,4), CHANGE COLUMN c STRING;
SELECT * FROM t WHERE a IN (1, 100000) ORDER BY a;
--: a int8 | f float8 | d numeric | c text | p | x
--> 1 | 1.5 | 123.4500 | abc | 1 | NULL
--> 100000 | 1 | 1.0000 | x | 1 | 7

ALTER TABLE t CHANGE COLUMN a INT;
--! 42804 cannot change "a" from bigint to int: a type may only widen

ALTER TABLE t CHANGE COLUMN d DECIMAL(20,5);
--! 42804

ALTER TABLE t DROP COLUMN p;
--! 42P16 cannot drop column "p" because it is part of the layout of table "t"

ALTER TABLE t CHANGE COLUMN p BIGINT;
--! 42P16

UPDATE t SET x = 0 WHERE a > 0 ORDER BY a DESC LIMIT 2;
SELECT a FROM t WHERE x = 0 ORDER BY a;
--> 2
--> 100000

-- Nested fields.
CREATE TABLE n (addr STRUCT<street:STRING,zip:INT>, lines ARRAY<STRUCT<qty:INT>>, m MAP<STRING,STRUCT<f:INT,g:INT>>);
INSERT INTO n VALUES (named_struct('street', 'Elm', 'zip', 12), [named_struct('qty', 2)], map('k', named_struct('f', 1, 'g', 2)));
ALTER TABLE n ADD COLUMN addr.city STRING AFTER street, lines.element.sku STRING FIRST;
ALTER TABLE n CHANGE COLUMN addr.zip TYPE BIGINT FIRST;
ALTER TABLE n RENAME COLUMN addr.street TO road;
ALTER TABLE n ALTER COLUMN lines.element.qty COMMENT 'pieces';
ALTER TABLE n DROP COLUMN m.value.f;
ALTER TABLE n ADD COLUMN m.value.f INT;
SELECT * FROM n;
--> {"zip":12,"road":"Elm","city":null} | [{"sku":null,"qty":2}] | {"k":{"g":2,"f":null}}

UPDATE n SET lines = NULL RETURNING addr.zip;
--> 12

ALTER TABLE n DROP COLUMN addr.nope;
--! 42703 field "addr.nope" does not exist

ALTER TABLE n ADD COLUMN addr.zip INT;
--! 42701

ALTER TABLE n CHANGE COLUMN addr.zip INT;
--! 42804
