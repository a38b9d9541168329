--@ script lakewire
CREATE TABLE parcels (id BIGINT PRIMARY KEY COMMENT 'label number', carrier STRING NOT NULL DEFAULT 'post') COMMENT 'one row a parcel' PROPERTIES ('team' = 'depot', '__proto__' = 1);

CREATE VIEW carriers AS SELECT DISTINCT carrier FROM parcels;

CREATE SCHEMA other;

CREATE TABLE other.vans (id int);

SHOW TABLES;
--: schema_name text | table_name text | is_view bool | is_materialized_view bool | is_external bool | is_dynamic bool
--> public | carriers | t | f | f | f
--> public | parcels | f | f | f | f

SHOW TABLES IN other LIKE 'v%';
--> other | vans | f | f | f | f

SHOW TABLES WHERE NOT is_view LIMIT 5;
--> public | parcels | f | f | f | f

SHOW TABLES IN nowhere;
--! 3F000 schema "nowhere" does not exist

COMMENT ON COLUMN parcels.carrier IS 'who brings it';

ALTER TABLE parcels SET PROPERTIES ('team' = 'yard');

SELECT * FROM (DESC EXTENDED parcels) WHERE column_name NOT LIKE '%time';
--> id | bigint not null | label number
--> carrier | string not null | who brings it
--> # detailed table information | "" | ""
--> schema | public | ""
--> name | parcels | ""
--> creator | postgres | ""
--> comment | one row a parcel | ""
--> properties | (("team","yard"),("__proto__","1")) | ""
--> type | TABLE | ""
--> format | LAKEWIRE | ""
--> statistics | 0 rows 0 bytes | ""

DESCRIBE carriers;
--> carrier | string | ""

DESC nothing;
--! 42P01

-- A new column leaves the rows that were there NULL, unless it cannot.
INSERT INTO parcels VALUES (1);

ALTER TABLE parcels ADD COLUMN grams int DEFAULT 100, ADD COLUMN zone int NOT NULL DEFAULT 3;
--* column "grams" is NULL in the rows that "parcels" already has

INSERT INTO parcels VALUES (2);

OPTIMIZE parcels;
--= OPTIMIZE

SELECT * FROM parcels;
--> 1 | post | NULL | 3
--> 2 | post | 100 | 3
