--@ script lakewire
CREATE TABLE source (s STRING, b BINARY) COMMENT 'original' PROPERTIES ('team' = 'yard', 'cz.storage.write.max.binary.bytes' = 2, 'change_tracking' = 'true');
--* change_tracking has no effect in CREATE TABLE

COPY source FROM STDIN (FORMAT csv);
--< long enough,ab

COPY source FROM STDIN (FORMAT csv);
--< x,abc
--! 54000 value for column "b" has more than 2 bytes

CREATE TABLE bare LIKE source;
SHOW PROPERTIES IN TABLE bare;

CREATE TABLE heir LIKE source INCLUDING TBLPROPERTIES TBLPROPERTIES ('team' = 'depot');
ALTER TABLE heir UNSET PROPERTIES ('absent');
SHOW PROPERTIES IN TABLE heir;
--> cz.storage.write.max.binary.bytes | 2
--> team | depot

SELECT comment, row_count FROM information_schema.tables WHERE table_name = 'heir';
--> original | 0

-- A failed replacement leaves the table as it was.
CREATE OR REPLACE TABLE source AS SELECT 1 / (length(b) - 2) AS n FROM source;
--! 22012

CREATE VIEW reader AS SELECT s, syskey FROM source;
CREATE OR REPLACE TABLE source (n INT);
--! 2BP01

SELECT s FROM reader;
--> long enough

ALTER TABLE heir ADD COLUMN id BIGINT IDENTITY(7);
INSERT INTO heir (s) VALUES ('x') RETURNING id;
--> 7

SET dialect = 'lakehouse';
ALTER TABLE heir SET COMMENT 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx';
--! 22001 a comment can have at most 1024 characters
