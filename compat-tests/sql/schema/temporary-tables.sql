CREATE TABLE lasting (a int PRIMARY KEY);

CREATE TEMP TABLE mine (id serial, a int);

INSERT INTO mine (a) VALUES (1);

CREATE VIEW over_mine AS SELECT a FROM mine;
--* view "over_mine" will be a temporary view

CREATE TEMP TABLE public.bad (a int);
--! 42P16 cannot create temporary relation in non-temporary schema

CREATE TEMP TABLE bad (a int REFERENCES lasting);
--! 42P16 constraints on temporary tables may reference only temporary tables

CREATE TABLE bad (a int) ON COMMIT DROP;
--! 42P16 ON COMMIT can only be used on temporary tables

--@ connection b
SELECT * FROM mine;
--! 42P01 relation "mine" does not exist

CREATE TEMP TABLE mine (b text);

--@ connection a
BEGIN READ ONLY;

INSERT INTO mine (a) VALUES (2);

COMMIT;

SELECT * FROM mine ORDER BY id;
--> 1 | 1
--> 2 | 2

BEGIN;

CREATE TEMP TABLE brief (a int) ON COMMIT DROP;

CREATE TEMP TABLE emptied ON COMMIT DELETE ROWS AS SELECT 1 AS a;

SELECT * FROM emptied;
--> 1

COMMIT;

SELECT * FROM brief;
--! 42P01 relation "brief" does not exist

INSERT INTO emptied VALUES (2);

SELECT * FROM emptied;

DISCARD TEMP;
--= DISCARD TEMP

SELECT * FROM over_mine;
--! 42P01 relation "over_mine" does not exist

CREATE TEMP TABLE mine (a int);
