CREATE TABLE grids (id int, cells int[]);
INSERT INTO grids VALUES (1, '{{1,2,3},{4,5,6}}'), (2, '[0:2]={7,NULL,9}'), (3, '{}'), (4, NULL);

SELECT id, cells[0], cells[2][1], cells[NULL], cells[2:], cells[:1], cells[1:2][2:9], cells[3:1] FROM grids ORDER BY id;
--> 1 | NULL | 4 | NULL | {{4,5,6}} | {{1,2,3}} | {{2,3},{5,6}} | {}
--> 2 | 7 | NULL | NULL | {9} | {7,NULL} | {} | {}
--> 3 | NULL | NULL | NULL | {} | {} | {} | {}
--> 4 | NULL | NULL | NULL | NULL | NULL | NULL | NULL
SELECT ARRAY[[1, 2], [3, NULL]], ARRAY[ARRAY[]::int[]], ARRAY[NULL::int[]], ARRAY[1, 2.5], ARRAY['[0:0]={1}'::int[]];
--> {{1,2},{3,NULL}} | {} | {} | {1,2.5} | [1:1][0:0]={{1}}
SELECT ARRAY[[1, 2], [3]];
--! 2202E multidimensional arrays must have array expressions with matching dimensions
SELECT ARRAY[[[[[[[1]]]]]]];
--! 54000 number of array dimensions (7) exceeds the maximum allowed (6)
SELECT ARRAY(SELECT id FROM grids ORDER BY id DESC), ARRAY(SELECT id FROM grids WHERE false);
--> {4,3,2,1} | {}
SELECT ARRAY(SELECT generate_series(1, 100)) @> ARRAY(SELECT generate_series(1, 100, 9)), ARRAY(SELECT generate_series(1.0, 100)) && ARRAY[0, 0.5, 7.000];
--> t | t
SELECT ROW(1, 'a b', NULL), (ROW(1, 'x'::text)).f2;
--> (1,"a b",) | x
SELECT greatest(1, 2.50, NULL), least(1.0, 1.00), greatest('NaN'::float8, 1), least(NULL::int, NULL), greatest(ARRAY[1, 2], ARRAY[1, 3]);
--: greatest numeric | least numeric | greatest float8 | least int4 | greatest int4[]
--> 2.50 | 1.0 | NaN | NULL | {1,3}
