--@ script rows
CREATE TABLE birds (id int, name text);
EXPLAIN (VERBOSE, BUFFERS, WAL OFF, COSTS OFF) SELECT name FROM birds WHERE id > 1;
--* EXPLAIN option BUFFERS has nothing to report
--> PhysicalProject(name, output=[name])
--> "  PhysicalFilter(id > 1, output=[id, name])"
--> "    PhysicalTableScan(birds, columns=[id, name], bounds=[id > 1], output=[id, name])"
