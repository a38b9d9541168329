--@ script lakewire
SET TIME ZONE 'Asia/Kolkata';
CREATE TABLE words (
  n INT, who VARCHAR(32) DEFAULT USER, grp STRING DEFAULT USERGROUP, dba VARCHAR(40) DEFAULT SYSDBA,
  d DATE DEFAULT DATE, t TIME DEFAULT TIME, ts TIMESTAMP DEFAULT TIMESTAMP, utc TIMESTAMP DEFAULT UTCDATE,
  diff FIXED(4,2) DEFAULT UTCDIFF, zone FLOAT(6) DEFAULT TIMEZONE, tx CHAR(8) BYTE DEFAULT TRANSACTION,
  stamp BINARY DEFAULT STAMP, yes BOOLEAN DEFAULT TRUE, nil INT DEFAULT NULL, lit DATE DEFAULT DATE '2031-04-09',
  extra JSON DEFAULT '7', note STRING DEFAULT now()
);
BEGIN;
INSERT INTO words (n) VALUES (1), (2);
MERGE INTO words USING (SELECT 3 AS n) s ON words.n = s.n WHEN NOT MATCHED THEN INSERT (n) VALUES (s.n);
SELECT DISTINCT who, grp, dba, d = current_date, t = localtime, ts = localtimestamp, ts - utc, diff, zone, yes, nil, lit, extra::text FROM words;
--> postgres | postgres | postgres | t | t | t | 05:30:00 | 5.50 | 5.5 | t | NULL | 2031-04-09 | 7

COMMIT;
COPY words (n) FROM STDIN;
--< 4

SELECT count(DISTINCT tx), count(DISTINCT stamp), min(length(stamp)) FROM words;
--> 2 | 4 | 8

CREATE TABLE bad (a VARCHAR(31) DEFAULT SYSDBA);
--! 42804 column "a" cannot have DEFAULT SYSDBA, which needs a column of type CHAR(n) or VARCHAR(n) with n >= 32, or STRING

CREATE TABLE bad (a INT DEFAULT USERGROUP);
--! 42804

CREATE TABLE bad (a STRING DEFAULT DATE);
--! 42804

CREATE TABLE bad (a DATE DEFAULT TIME);
--! 42804

CREATE TABLE bad (a DATE DEFAULT TIMESTAMP);
--! 42804

CREATE TABLE bad (a DATE DEFAULT UTCDATE);
--! 42804

CREATE TABLE bad (a FLOAT(3) DEFAULT UTCDIFF);
--! 42804

CREATE TABLE bad (a FIXED(3,2) DEFAULT UTCDIFF);
--! 42804

CREATE TABLE bad (a FIXED(6,1) DEFAULT TIMEZONE);
--! 42804

CREATE TABLE bad (a CHAR(7) BYTE DEFAULT STAMP);
--! 42804

CREATE TABLE bad (a CHAR(8) DEFAULT TRANSACTION);
--! 42804

-- Counters take a given value, and move on past it.
CREATE TABLE counted (id BIGINT IDENTITY, s FIXED(9) DEFAULT SERIAL(10), tag STRING);
INSERT INTO counted (tag) VALUES ('a');
INSERT INTO counted VALUES (1000, 0, 'b');
INSERT INTO counted VALUES (DEFAULT, 20, 'c');
COPY counted FROM STDIN (FORMAT csv);
--< 5000,0,d

INSERT INTO counted (tag) VALUES ('e');
SELECT * FROM counted ORDER BY tag;
--> 0 | 10 | a
--> 1000 | 11 | b
--> 1001 | 20 | c
--> 5000 | 21 | d
--> 5001 | 22 | e

CREATE TABLE bad (a INT DEFAULT SERIAL, b INT DEFAULT SERIAL);
--! 42P16 table "bad" can have only one column with DEFAULT SERIAL

CREATE TABLE bad (a INT DEFAULT SERIAL(0));
--! 22023 DEFAULT SERIAL must start above 0

CREATE TABLE bad (a FIXED(5,1) DEFAULT SERIAL);
--! 42804

CREATE TABLE bad (a STRING IDENTITY);
--! 22023

-- PostgreSQL allows these, and the Lakehouse dialect does not.
CREATE TABLE lenient (a VARCHAR(10) DEFAULT USER, b INT NOT NULL DEFAULT NULL, c TEXT DEFAULT TRUE);
SET dialect = 'lakehouse';
CREATE TABLE bad (a VARCHAR(10) DEFAULT USER);
--! 42804

CREATE TABLE bad (b INT NOT NULL DEFAULT NULL);
--! 42804 column "b" cannot have DEFAULT NULL, which needs a column that may be NULL

CREATE TABLE bad (c STRING DEFAULT FALSE);
--! 42804

CREATE TABLE bad (c STRING DEFAULT 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx');
--! 22001 the default of column "c" is longer than 254 characters
