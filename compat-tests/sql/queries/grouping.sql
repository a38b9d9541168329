CREATE TABLE shops (id int PRIMARY KEY, city text);
CREATE TABLE sales (shop int, item text, amount int);
INSERT INTO shops VALUES (1, 'Oslo'), (2, 'Lima');
INSERT INTO sales VALUES (1, 'tea', 3), (1, 'tea', 4), (1, 'jam', 10), (2, 'tea', 5), (2, NULL, NULL);

-- What may be selected
SELECT upper(item) || '!', sum(amount) + count(*) FROM sales GROUP BY upper(item);
--> NULL | NULL
--> TEA! | 15
--> JAM! | 11
SELECT city, sum(amount) FROM shops JOIN sales ON shop = id GROUP BY id;
--> Lima | 5
--> Oslo | 17
SELECT s, count(*) FROM shops s GROUP BY id;
--> (2,Lima) | 1
--> (1,Oslo) | 1
SELECT shop, (SELECT city FROM shops WHERE id = shop) FROM sales GROUP BY shop HAVING shop IN (SELECT id FROM shops);
--> 2 | Lima
--> 1 | Oslo
SELECT 'all', 1, count(*) + 1 FROM sales GROUP BY 1, 2;
--> all | 1 | 6
SELECT 1 FROM sales HAVING true;
--> 1
SELECT count(*) FROM sales WHERE false GROUP BY ();
--> 0
SELECT shop FROM sales GROUP BY shop ORDER BY max(amount);
--> 2
--> 1
SELECT shop + 1, shop FROM sales GROUP BY shop + 1;
--! 42803 column "sales.shop" must appear in the GROUP BY clause or be used in an aggregate function
--! position: 18
SELECT sum(amount), amount FROM sales s;
--! 42803 column "s.amount" must appear in the GROUP BY clause or be used in an aggregate function
--! position: 21
SELECT * FROM sales GROUP BY shop;
--! 42803 column "sales.item" must appear in the GROUP BY clause or be used in an aggregate function
--! position: 8
SELECT shop FROM sales GROUP BY shop HAVING amount > 1;
--! 42803 column "sales.amount" must appear in the GROUP BY clause or be used in an aggregate function
--! position: 45
SELECT (SELECT item) FROM sales GROUP BY shop;
--! 42803 subquery uses ungrouped column "sales.item" from outer query
--! position: 16
SELECT city FROM (SELECT * FROM shops) s GROUP BY id;
--! 42803 column "s.city" must appear in the GROUP BY clause or be used in an aggregate function
--! position: 8

-- Where aggregates may stand
SELECT * FROM sales WHERE count(*) > 1;
--! 42803 aggregate functions are not allowed in WHERE
--! position: 27
SELECT count(*) FROM sales GROUP BY 1;
--! 42803 aggregate functions are not allowed in GROUP BY
--! position: 8
SELECT sum(count(*)) FROM sales;
--! 42803 aggregate function calls cannot be nested
--! position: 12
SELECT count(*) FILTER (WHERE sum(amount) > 1) FROM sales;
--! 42803 aggregate functions are not allowed in FILTER
--! position: 31
SELECT count() FROM sales;
--! 42809 count(*) must be used to call a parameterless aggregate function
--! position: 8
SELECT upper(DISTINCT item) FROM sales;
--! 42809 DISTINCT specified, but upper is not an aggregate function
--! position: 8

-- An aggregate belongs to the query whose columns it reads
SELECT (SELECT max(amount)) FROM sales;
--> 10
SELECT shop FROM sales GROUP BY shop HAVING EXISTS (SELECT FROM shops WHERE id * 10 = max(amount));
--> 1
SELECT amount, (SELECT sum(id + amount) FROM shops) FROM sales WHERE item = 'jam';
--> 10 | 23
SELECT * FROM sales WHERE (SELECT max(amount)) > 1;
--! 42803 aggregate functions are not allowed in WHERE
--! position: 35

-- DISTINCT, FILTER and order
SELECT count(DISTINCT item), sum(amount) FILTER (WHERE item = 'tea'), array_agg(amount ORDER BY item DESC, amount) FROM sales;
--> 2 | 12 | {NULL,3,4,5,10}
SELECT string_agg(DISTINCT item, ',' ORDER BY item) FROM sales;
--> jam,tea
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY amount), percentile_disc(0.25) WITHIN GROUP (ORDER BY amount DESC), mode() WITHIN GROUP (ORDER BY item) FROM sales;
--: percentile_cont float8 | percentile_disc int4 | mode text
--> 4.5 | 10 | tea
SELECT array_agg(DISTINCT item ORDER BY amount) FROM sales;
--! 42P10 in an aggregate with DISTINCT, ORDER BY expressions must appear in argument list
--! position: 41
SELECT percentile_cont(0.5, amount) FROM sales;
--! 42809 WITHIN GROUP is required for ordered-set aggregate percentile_cont
--! position: 8

-- Grouping sets
SELECT shop, item, grouping(shop, item), sum(amount) FROM sales GROUP BY ROLLUP (shop, item);
--> NULL | NULL | 3 | 22
--> 1 | jam | 0 | 10
--> 2 | NULL | 0 | NULL
--> 2 | tea | 0 | 5
--> 1 | tea | 0 | 7
--> 2 | NULL | 1 | 5
--> 1 | NULL | 1 | 17
SELECT shop, item, count(*) FROM sales GROUP BY CUBE (shop, item) HAVING grouping(shop) = 1;
--> NULL | NULL | 5
--> NULL | NULL | 1
--> NULL | jam | 1
--> NULL | tea | 3
SELECT shop, item, max(shop) FROM sales GROUP BY GROUPING SETS (shop, item, shop);
--> 2 | NULL | 2
--> 1 | NULL | 1
--> 2 | NULL | 2
--> 1 | NULL | 1
--> NULL | NULL | 2
--> NULL | jam | 1
--> NULL | tea | 2
SELECT shop, count(*) FROM sales GROUP BY DISTINCT ROLLUP (shop), ROLLUP (shop);
--> NULL | 5
--> 2 | 2
--> 1 | 3
SELECT shop, count(*), sum(1) FROM sales WHERE false GROUP BY GROUPING SETS (shop, (), ());
--> NULL | 0 | NULL
--> NULL | 0 | NULL
SELECT shop, (SELECT city FROM shops WHERE id = shop), grouping(shop) FROM sales GROUP BY ROLLUP (shop) ORDER BY 3, 1;
--> 1 | Oslo | 0
--> 2 | Lima | 0
--> NULL | NULL | 1
SELECT grouping(shop) FROM sales GROUP BY shop;
--> 0
--> 0
SELECT grouping(item) FROM sales GROUP BY shop;
--! 42803 arguments to GROUPING must be grouping expressions of the associated query level
--! position: 17
SELECT city FROM shops GROUP BY ROLLUP (id);
--! 42803 column "shops.city" must appear in the GROUP BY clause or be used in an aggregate function
--! position: 8

-- DISTINCT and DISTINCT ON
SELECT DISTINCT shop, item FROM sales ORDER BY item NULLS FIRST, shop DESC;
--> 2 | NULL
--> 1 | jam
--> 2 | tea
--> 1 | tea
SELECT DISTINCT ON (shop) shop, amount FROM sales ORDER BY shop DESC, amount DESC NULLS LAST;
--> 2 | 5
--> 1 | 10
SELECT DISTINCT ON (item IS NULL) amount FROM sales ORDER BY item IS NULL, amount LIMIT 1;
--> 3
SELECT DISTINCT shop FROM sales ORDER BY amount;
--! 42P10 for SELECT DISTINCT, ORDER BY expressions must appear in select list
--! position: 42
SELECT DISTINCT ON (shop) amount FROM sales ORDER BY amount;
--! 42P10 SELECT DISTINCT ON expressions must match initial ORDER BY expressions
--! position: 21

-- LIMIT
SELECT amount FROM sales ORDER BY amount LIMIT 1.5 OFFSET '1';
--> 4
--> 5
SELECT amount FROM sales ORDER BY amount LIMIT NULL OFFSET (SELECT count(*) + 1 FROM shops);
--> 10
--> NULL
SELECT shop FROM sales ORDER BY shop FETCH FIRST 1 ROW WITH TIES;
--> 1
--> 1
--> 1
SELECT shop FROM sales ORDER BY shop OFFSET 2 FETCH FIRST 2 ROWS WITH TIES;
--> 1
--> 2
--> 2
SELECT * FROM sales LIMIT amount;
--! 42P10 argument of LIMIT must not contain variables
--! position: 27
SELECT * FROM sales LIMIT true;
--! 42804 argument of LIMIT must be type bigint, not type boolean
--! position: 27

-- Windows
SELECT shop, sum(amount), rank() OVER (ORDER BY sum(amount)), sum(sum(amount)) OVER () FROM sales GROUP BY shop;
--> 2 | 5 | 1 | 22
--> 1 | 17 | 2 | 22
SELECT amount, sum(amount) OVER (w ORDER BY amount), count(*) OVER w FROM sales WINDOW w AS (PARTITION BY shop);
--> 3 | 3 | 3
--> 4 | 7 | 3
--> 10 | 17 | 3
--> 5 | 5 | 2
--> NULL | 5 | 2
SELECT amount, sum(amount) OVER (ORDER BY amount DESC RANGE BETWEEN 1 PRECEDING AND 2 FOLLOWING) FROM sales;
--> NULL | NULL
--> 10 | 10
--> 5 | 12
--> 4 | 12
--> 3 | 7
SELECT amount FROM sales ORDER BY row_number() OVER (ORDER BY amount DESC);
--> NULL
--> 10
--> 5
--> 4
--> 3
SELECT rank() FROM sales;
--! 42809 window function rank requires an OVER clause
--! position: 8
SELECT upper(item) OVER () FROM sales;
--! 42809 OVER specified, but upper is not a window function nor an aggregate function
--! position: 8
SELECT * FROM sales WHERE rank() OVER () = 1;
--! 42P20 window functions are not allowed in WHERE
--! position: 27
SELECT sum(rank() OVER ()) FROM sales;
--! 42803 aggregate function calls cannot contain window function calls
--! position: 12
SELECT sum(rank() OVER ()) OVER () FROM sales;
--! 42P20 window function calls cannot be nested
--! position: 12
SELECT rank() OVER w FROM sales;
--! 42704 window "w" does not exist
--! position: 20
SELECT rank() OVER (w PARTITION BY item) FROM sales WINDOW w AS ();
--! 42P20 cannot override PARTITION BY clause of window "w"
--! position: 20
SELECT rank() OVER (ORDER BY amount) FROM sales GROUP BY shop;
--! 42803 column "sales.amount" must appear in the GROUP BY clause or be used in an aggregate function
--! position: 30
SELECT count(*) OVER (ORDER BY item RANGE 1 PRECEDING) FROM sales;
--! 0A000 RANGE with offset PRECEDING/FOLLOWING is not supported for column type text
--! position: 43
SELECT count(*) OVER (ROWS amount PRECEDING) FROM sales;
--! 42P10 argument of ROWS must not contain variables
--! position: 28

-- A subquery that is written twice is one expression
SELECT (SELECT city FROM shops WHERE id = shop), count(*) FROM sales GROUP BY (SELECT city FROM shops WHERE id = shop);
--> Lima | 2
--> Oslo | 3
SELECT DISTINCT (SELECT -shop) FROM sales ORDER BY (SELECT -shop);
--> -2
--> -1

-- The count of WITH TIES
SELECT shop FROM sales ORDER BY shop OFFSET (SELECT 1) FETCH FIRST (SELECT 1) ROWS WITH TIES;
--> 1
--> 1
SELECT shop FROM sales ORDER BY shop FETCH FIRST -1 ROWS WITH TIES;
--! 2201W LIMIT must not be negative
SELECT shop FROM sales ORDER BY shop FETCH FIRST NULL ROWS WITH TIES;
--! 2201W row count cannot be null in FETCH FIRST ... WITH TIES clause
