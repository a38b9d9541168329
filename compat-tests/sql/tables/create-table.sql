--@ script lakewire
CREATE SCHEMA depot;
CREATE TABLE IF NOT EXISTS depot.parcels (
  parcel_no BIGINT IDENTITY(500) COMMENT 'label number',
  carrier   VARCHAR(40) NOT NULL,
  scanned   TIMESTAMP DEFAULT CURRENT_TIMESTAMP,
  scan_day  STRING GENERATED ALWAYS AS (to_char(scanned, 'YYYYMMDD')),
  INDEX parcels_no_bf (parcel_no) BLOOMFILTER
) PARTITIONED BY (scan_day) CLUSTERED BY (carrier) INTO 8 BUCKETS
  PROPERTIES ("owner" = 45) COMMENT 'one row per scan';
INSERT INTO depot.parcels (carrier, scanned) VALUES ('kite', '2031-04-09 10:00') RETURNING parcel_no, scan_day;
--> 500 | 20310409

-- LIKE copies the structure, with a counter of its own.
CREATE TABLE twin LIKE depot.parcels COMMENT 'a copy';
INSERT INTO twin (carrier, scanned) VALUES ('wren', '2031-05-01');
SELECT parcel_no, scan_day FROM twin;
--> 500 | 20310501

CREATE OR REPLACE TABLE twin AS SELECT parcel_no + 1 AS next FROM twin;
SELECT * FROM twin;
--> 501

CREATE OR REPLACE TABLE twin (a INT, b INT PRIMARY KEY (a)) USING PARQUET;
INSERT INTO twin VALUES (1, 1), (2, 1);
INSERT INTO twin VALUES (1, 2);
--! 23505

CREATE OR REPLACE TABLE IF NOT EXISTS twin (a INT);
--! 42601 OR REPLACE and IF NOT EXISTS cannot be used together

CREATE TABLE loose (a INT,) HASH CLUSTERED BY (a) PARTITIONED BY (day DATE, a INT);
SELECT * FROM loose;
--: a | day

CREATE TABLE bad (a INT) PARTITIONED BY (a STRING);
--! 42804 partition column "a" is declared with two different types

CREATE TABLE bad (a INT) SORTED BY (b);
--! 42703 column "b" named in SORTED BY does not exist

CREATE TABLE bad (a ARRAY<INT>) PARTITIONED BY (a);
--! 42804

CREATE TABLE bad (a DATE) PARTITIONED BY (hours(a));
--! 42804 partition transform hours cannot take column "a" of type date

CREATE TABLE bad (a INT) CLUSTERED BY (a) INTO 0 BUCKETS;
--! 22023

-- Keys and the layout.
CREATE TABLE keyed (k INT, zone INT, PRIMARY KEY (k)) CLUSTERED BY (k, zone) SORTED BY (k);
CREATE TABLE bad (k INT PRIMARY KEY, day DATE) PARTITIONED BY (day);
--! 42P16 the primary key must include all partition columns

CREATE TABLE bad (k INT PRIMARY KEY, zone INT) CLUSTERED BY (zone);
--! 42P16 the bucket columns must include the primary key

CREATE TABLE bad (k INT PRIMARY KEY, zone INT) CLUSTERED BY (k) SORTED BY (zone);
--! 42P16 the sort columns of a bucketed table must include the primary key

CREATE TABLE bad (k INT PRIMARY KEY) CLUSTERED BY (k) SORTED BY (k DESC);
--! 42P16 the primary key of a bucketed table must be sorted ASC

CREATE TABLE lax (k INT, day INT, PRIMARY KEY (k) DISABLE NOVALIDATE RELY) PARTITIONED BY (day);
INSERT INTO lax VALUES (1, 1), (1, 2);
SELECT count(DISTINCT day) FROM lax WHERE k = 1;
--> 2

INSERT INTO lax VALUES (NULL, 1);
--! 23502

CREATE TABLE strict (a INT UNIQUE);
INSERT INTO strict VALUES (1), (1);
--! 23505

-- SYSKEY is there only when no primary key is.
INSERT INTO strict VALUES (1), (2);
SELECT count(DISTINCT syskey), max(length(syskey)) FROM strict;
--> 2 | 8

SELECT syskey FROM keyed;
--! 42703

SET dialect = 'lakehouse';
CREATE TABLE advisory (a INT UNIQUE, b INT UNIQUE ENABLE);
INSERT INTO advisory VALUES (1, 1), (1, 2);
INSERT INTO advisory VALUES (2, 2);
--! 23505

CREATE TABLE bad (a INT, UNIQUE (a, a));
--! 42701

CREATE TABLE bad (a INT PRIMARY KEY, b INT, UNIQUE (a, b));
--! 42P16 a unique key cannot equal or include another key, as this one does "bad_pkey"

CREATE TABLE bad (a DOUBLE PRIMARY KEY);
--! 42P16 primary key column "a" cannot be of type FLOAT, DOUBLE, JSON or a nested type

DROP SCHEMA depot;
SELECT * FROM depot.parcels;
--! 42P01
