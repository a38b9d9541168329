--@ script lakewire
CREATE TABLE sales (id int, shop string, amount int);
INSERT INTO sales VALUES (1, 'a', 10), (2, 'a', 30), (3, 'b', 20), (4, NULL, NULL);
CREATE TABLE shops (shop string, city string);
INSERT INTO shops VALUES ('a', 'Oslo'), ('a', 'Bergen'), (NULL, 'Nowhere');

SELECT id FROM sales QUALIFY row_number() OVER (PARTITION BY shop ORDER BY amount DESC) = 1;
--> 2
--> 3
--> 4
SELECT id, rank() OVER (ORDER BY id DESC) AS r FROM sales s WHERE id < 4 QUALIFY r <= 2 ORDER BY r LIMIT 1;
--> 3 | 1
SELECT shop, sum(amount) AS total FROM sales GROUP BY ALL HAVING total > 0 QUALIFY rank() OVER (ORDER BY total DESC) = 1;
--> a | 40
SELECT DISTINCT shop FROM sales QUALIFY count(*) OVER (PARTITION BY shop) = 2;
--> a
SELECT id FROM sales GROUP BY shop QUALIFY rank() OVER () = 1;
--! 42803
SELECT rank() OVER () AS r FROM sales HAVING r = 1;
--! 42P20
SELECT random() AS r FROM sales QUALIFY r < 0.5;
--! 0A000
SELECT id AS k FROM sales WHERE k = 1;
--! 42703
SELECT upper(shop), 'x', count(*) + 1 FROM sales GROUP BY ALL;
--> A | x | 3
--> B | x | 2
--> NULL | x | 2
SELECT 1, count(*) FROM sales WHERE false GROUP BY ALL;
--> 1 | 0
SELECT count(*) FROM sales GROUP BY ALL shop;
--> 2
--> 1
--> 1

SELECT * EXCEPT (shop, amount), s.* EXCEPT (id), FROM sales s WHERE id = 1;
--: id | shop | amount
--> 1 | a | 10
SELECT * EXCEPT (nothing) FROM sales;
--! 42703
SELECT /*+ MAPJOIN(h) */ * FROM sales s LEFT SEMI JOIN shops h ON s.shop = h.shop;
--> 1 | a | 10
--> 2 | a | 30
SELECT id FROM sales ANTI JOIN shops USING (shop);
--> 3
--> 4
SELECT id FROM sales s LEFT ANTI JOIN sales t ON t.amount > s.amount;
--> 2
--> 4
SELECT id FROM sales NATURAL SEMI JOIN shops;
--> 1
--> 2
SELECT city FROM sales SEMI JOIN shops USING (shop);
--! 42703
SELECT shop FROM sales MINUS SELECT shop FROM shops;
--> b
SELECT 1 MINUS (SELECT 2);
--> 1
SELECT id FROM sales ORDER BY id LIMIT 1, 2;
--> 2
--> 3
SELECT * FROM VALUES (1, 'a'), (2, 'b') AS v(n, s), (SELECT 3) WHERE n = 2;
--> 2 | b | 3

CREATE VIEW best AS SELECT * EXCEPT (shop) FROM sales QUALIFY rank() OVER (ORDER BY id) = 1;
SELECT pg_get_viewdef('best');
--> " SELECT * EXCEPT (shop) FROM sales QUALIFY rank() OVER (ORDER BY id) = 1;"

-- The new keywords are still names.
SELECT qualify.id, minus.n FROM sales qualify LEFT JOIN (SELECT 1) minus (n) ON true WHERE id = 1;
--> 1 | 1
SELECT n FROM (SELECT 1) qualify (n);
--> 1

SELECT count(*) FROM sales TABLESAMPLE (100);
--> 4
SELECT count(*) FROM sales s TABLESAMPLE SYSTEM (0);
--> 0
SELECT count(DISTINCT s.id) FROM sales TABLESAMPLE ROW (3 ROWS) s;
--> 3
CREATE TABLE many AS SELECT n FROM generate_series(1, 2000) n;
SELECT count(*) BETWEEN 300 AND 700, max(n) > 1000 FROM many TABLESAMPLE ROW (25 PERCENT);
--> t | t
SELECT max(n) > 1000, count(*) FROM many TABLESAMPLE (100 ROWS);
--> t | 100
SELECT * FROM sales TABLESAMPLE (101);
--! 2202H
SELECT * FROM sales TABLESAMPLE BERNOULLI (5) REPEATABLE (1);
--! 0A000
--@ only rows
EXPLAIN EXTENDED SELECT 1 + 1 AS n;
--> Logical plan
--> LogicalProject(1 + 1 AS n)
--> "  LogicalValues()"
--> ""
--> Physical plan
--> PhysicalProject(2 AS n)  (rows=1)
--> "  PhysicalValues()  (rows=1)"

SELECT amount FROM sales ORDER BY amount;
--> 10
--> 20
--> 30
--> NULL
SELECT count(*), 1 + 1;
--: count | ?column?
--> 1 | 2
SET dialect = lakehouse;
SELECT amount FROM sales ORDER BY amount;
--> NULL
--> 10
--> 20
--> 30
SELECT id AS k FROM sales ORDER BY -k LIMIT 1;
--> 4
SELECT amount FROM sales ORDER BY amount DESC;
--> 30
--> 20
--> 10
--> NULL
SELECT amount FROM sales ORDER BY amount NULLS LAST LIMIT 1;
--> 10
SELECT first_value(id) OVER (ORDER BY amount), id FROM sales ORDER BY id LIMIT 1;
--> 4 | 1
SELECT group_concat(id ORDER BY amount) FROM sales;
--> 4,1,3,2
SELECT k FROM VALUES (1, NULL), (2, '[1,1]'::vector) t(k, v) ORDER BY v <=> '[1,0]';
--> 2
--> 1
SELECT k FROM VALUES (1, NULL), (2, '[1,1]'::vector) t(k, v) ORDER BY l2_distance(v, '[1,0]');
--> 2
--> 1
SELECT count(*), 1 + 1, max(s.id) top FROM sales s;
--: count(*) | 1 + 1 | top
--> 4 | 2 | 4
