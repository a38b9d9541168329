--@ script lakewire
CREATE TABLE shops (id int PRIMARY KEY);
INSERT INTO shops VALUES (1), (2);
CREATE TABLE mirror (id int PRIMARY KEY, shop int REFERENCES shops ON DELETE CASCADE) PROPERTIES ('ingest_only' = 'true');

COPY mirror FROM STDIN (FORMAT csv, MODE cdc);
--< UPSERT,1,1

COPY mirror FROM STDIN (FORMAT csv, MODE append_only);
--< 2,1

INSERT INTO mirror VALUES (3, 1);
--! 42809 cannot run INSERT on table "mirror" because it is ingest_only

UPDATE mirror SET shop = 2;
--! 42809

WITH gone AS (DELETE FROM mirror RETURNING id) SELECT * FROM gone;
--! 42809

MERGE INTO mirror USING shops ON shop = shops.id WHEN MATCHED THEN DELETE;
--! 42809

COPY mirror FROM STDIN;
--! 42809

TRUNCATE mirror;
--! 42809

TRUNCATE shops CASCADE;
--! 42809

DELETE FROM shops WHERE id = 1;
--! 42809

ALTER TABLE mirror ADD COLUMN note text;
--! 42809

ALTER TABLE mirror DROP COLUMN shop;
--! 42809

ALTER TABLE mirror RENAME COLUMN shop TO store;
--! 42809

ALTER TABLE mirror ALTER COLUMN shop TYPE bigint;
--! 42809

DELETE FROM shops WHERE id = 2;
CREATE INDEX ON mirror (shop);

SELECT * FROM mirror ORDER BY id FOR SHARE;
--> 1 | 1
--> 2 | 1

ALTER TABLE mirror SET PROPERTIES ('ingest_only' = 'maybe');
--! 22023

ALTER TABLE mirror SET PROPERTIES ('ingest_only' = 'false');
DELETE FROM mirror;
--= DELETE 2
