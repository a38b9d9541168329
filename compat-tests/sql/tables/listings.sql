--@ script lakewire
CREATE SCHEMA shop COMMENT 'selling';
ALTER SCHEMA shop SET COMMENT 'sales';
ALTER SCHEMA shop SET PROPERTIES ('team' = 'north');
SHOW PROPERTIES IN SCHEMA shop;
--> team | north

SHOW SCHEMAS EXTENDED LIKE 's%';
--: schema_name | type
--> shop | managed

USE nowhere;
--! 3F000

USE SCHEMA shop;
CREATE TABLE sales (id BIGINT NOT NULL COMMENT 'receipt') PARTITIONED BY (yr INT, mo STRING)
  CLUSTERED BY (id) COMMENT 'all sales' PROPERTIES ('data_lifecycle' = 45, 'k' = 'v');
CREATE VIEW recent AS SELECT id FROM sales;
INSERT INTO sales VALUES (1, 2031, '04'), (2, 2031, '04'), (3, 2031, NULL), (4, 2032, '01');

SHOW TABLES WHERE NOT is_view LIMIT 1;
--: schema_name | table_name | is_view | is_materialized_view | is_external | is_dynamic
--> shop | sales | f | f | f | f

SELECT count(*) FROM (SHOW TABLES IN shop);
--> 2

SHOW COLUMNS FROM sales IN shop LIKE 'i%';
--> shop | sales | id | bigint not null | receipt

SELECT column_name, data_type FROM (DESC sales);
--> id | bigint not null
--> yr | int
--> mo | string
--> # Partition Information | ""
--> # col_name | data_type
--> yr | int
--> mo | string

SELECT data_type FROM (DESC TABLE EXTENDED sales) WHERE column_name IN ('creator', 'comment', 'properties');
--> postgres
--> all sales
--> (("data_lifecycle","45"),("k","v"))

SHOW PROPERTIES IN TABLE sales;
--> data_lifecycle | 45
--> k | v

SHOW CREATE TABLE recent;
--> CREATE VIEW shop.recent (id) AS SELECT id FROM sales

SHOW PARTITIONS sales;
--> yr=2031/mo=NULL
--> yr=2031/mo=04
--> yr=2032/mo=01

SELECT partitions, total_rows, last_data_time >= created_time FROM (SHOW PARTITIONS EXTENDED sales PARTITION (yr = 2031) WHERE total_rows > 1);
--> yr=2031/mo=04 | 2 | t

SELECT id FROM sales WHERE yr = max_pt('shop.sales');
--> 4

SELECT row_count, is_partitioned, is_clustered, comment, data_lifecycle, last_modify_time >= create_time
FROM information_schema.tables WHERE table_name = 'sales';
--> 4 | t | t | all sales | 45 | t

SELECT is_clustering_column, is_primary_key, comment FROM information_schema.columns WHERE table_name = 'sales' AND column_name = 'id';
--> t | f | receipt

ALTER TABLE sales SET PROPERTIES ('data_lifecycle' = 0);
--! 22023

CREATE VIEW listed AS SELECT * FROM (SHOW TABLES);
--! 0A000

CREATE TABLE times (at TIMESTAMP, d DATE, n INT, price DECIMAL(5,2), s STRING)
PARTITIONED BY (years(d), months(d), days(at), hours(at), truncate(n, 10), truncate(price, 50), truncate(s, 2), bucket(1, s));
INSERT INTO times VALUES ('1969-12-31 23:30', '1971-02-03', -1, 10.65, 'wren');
SHOW PARTITIONS times;
--> years(d)=1/months(d)=13/days(at)=-1/hours(at)=-1/truncate(n, 10)=-10/truncate(price, 50)=10.50/truncate(s, 2)=wr/bucket(1, s)=0
