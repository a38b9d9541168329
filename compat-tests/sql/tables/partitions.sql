--@ script lakewire
CREATE TABLE sales (amount INT) PARTITIONED BY (yr INT, mo STRING);
INSERT INTO TABLE sales PARTITION (yr = 2031, mo = '04') VALUES (1), (2);
INSERT INTO sales PARTITION (yr = 2031, mo) VALUES (3, '05'), (4, NULL);
INSERT INTO sales VALUES (5, 2032, '04');

-- Only the partitions that receive rows are replaced, and the query may read them.
INSERT OVERWRITE sales SELECT sum(amount), yr, mo FROM sales WHERE yr = 2031 AND mo IS DISTINCT FROM '05' GROUP BY yr, mo;
SELECT * FROM sales ORDER BY yr, mo;
--> 3 | 2031 | 04
--> 3 | 2031 | 05
--> 4 | 2031 | NULL
--> 5 | 2032 | 04

-- One that is named in full is replaced even by no rows.
INSERT OVERWRITE TABLE sales PARTITION (yr = $1, mo = '05') SELECT 1 WHERE false;
--$ 2031

INSERT OVERWRITE sales PARTITION (yr = 2031, mo) VALUES (9, '04');
SELECT * FROM sales ORDER BY yr, mo;
--> 9 | 2031 | 04
--> 4 | 2031 | NULL
--> 5 | 2032 | 04

UPDATE sales SET yr = 2033 WHERE mo IS NULL;
ALTER TABLE sales DROP PARTITION (yr = 2032, mo = '04');
ALTER TABLE sales DROP IF EXISTS PARTITION (yr = 1), PARTITION (yr = 2);
ALTER TABLE sales DROP PARTITION (yr = 2032);
--! 42704 table "sales" has no such partition

TRUNCATE TABLE sales PARTITION (yr < 2032 AND mo LIKE '0%'), PARTITION (yr = 1, mo = 'x');
SELECT * FROM sales;
--> 4 | 2033 | NULL

TRUNCATE sales PARTITION (amount = 4);
--! 42P10 "amount" is not a partition column of table "sales"

INSERT INTO sales PARTITION (amount = 1) VALUES (1, 'a');
--! 42P10

INSERT INTO sales PARTITION (days(yr)) VALUES (1);
--! 42601 a partition transform cannot be named in a PARTITION clause

CREATE TABLE plain (k INT PRIMARY KEY);
INSERT INTO plain VALUES (1), (2);
INSERT OVERWRITE plain SELECT k + 1 FROM plain;
SELECT * FROM plain;
--> 2
--> 3

TRUNCATE plain PARTITION (k = 1);
--! 42809 table "plain" is not partitioned

CREATE TABLE visits (at TIMESTAMP, n INT) PARTITIONED BY (days(at));
INSERT INTO visits VALUES ('2031-04-09 01:00', 1), ('2031-04-09 23:00', 2), ('2031-04-10', 3);
INSERT OVERWRITE visits VALUES ('2031-04-09 12:00', 4);
SELECT n FROM visits;
--> 3
--> 4
