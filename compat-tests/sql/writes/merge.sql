CREATE TABLE stock (item text PRIMARY KEY, count int NOT NULL DEFAULT 0);

INSERT INTO stock VALUES ('bolt', 5), ('nut', 2), ('pin', 1);

MERGE INTO stock s USING (VALUES ('bolt', 3), ('nut', -2), ('cog', 4), ('gear', -1), ('pin', 0)) d (item, change)
ON s.item = d.item
WHEN MATCHED AND d.change = 0 THEN DO NOTHING
WHEN MATCHED AND s.count + d.change = 0 THEN DELETE
WHEN MATCHED THEN UPDATE SET count = s.count + d.change
WHEN NOT MATCHED AND d.change > 0 THEN INSERT VALUES (d.item, d.change);
--= MERGE 3

MERGE INTO stock USING (VALUES ('bolt'), ('bolt')) d (item) ON stock.item = d.item WHEN MATCHED THEN UPDATE SET count = 0;
--! 21000 MERGE command cannot affect row a second time

MERGE INTO stock USING (VALUES ('bolt', true), ('bolt', false)) d (item, gone) ON stock.item = d.item
WHEN MATCHED AND gone THEN DELETE WHEN MATCHED THEN UPDATE SET count = 0;
--! 21000 MERGE command cannot affect row a second time

MERGE INTO stock USING (VALUES ('new'), ('new')) d (item) ON stock.item = d.item WHEN NOT MATCHED THEN INSERT VALUES (d.item);
--! 23505 duplicate key value violates unique constraint "stock_pkey"

MERGE INTO stock USING (VALUES ('pin')) d (item) ON stock.item = d.item WHEN MATCHED THEN UPDATE SET count = NULL;
--! 23502 null value in column "count" of relation "stock" violates not-null constraint

SELECT * FROM stock ORDER BY item;
--> bolt | 8
--> cog | 4
--> pin | 1
