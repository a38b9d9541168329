CREATE TABLE t AS SELECT generate_series(1, 6) AS a;

DECLARE c CURSOR FOR SELECT 1;
--! 25P01 DECLARE CURSOR can only be used in transaction blocks

BEGIN;

DECLARE c NO SCROLL CURSOR FOR SELECT a FROM t WHERE a > $1 ORDER BY a;
--$ 0

DELETE FROM t WHERE a = 2;

FETCH 2 FROM c;
--: a int4
--> 1
--> 2
--= FETCH 2

MOVE c;
--= MOVE 1

FETCH RELATIVE 2 FROM c;
--> 5

SAVEPOINT s;

DECLARE c CURSOR FOR SELECT 1;
--! 42P03 cursor "c" already exists

ROLLBACK TO s;

DECLARE inner_cursor CURSOR FOR SELECT 1;

DROP TABLE t;
--! 55006 cannot DROP TABLE "t" because it is being used by active queries in this session

ROLLBACK TO s;

FETCH inner_cursor;
--! 34000 cursor "inner_cursor" does not exist

ROLLBACK TO s;

FETCH ALL FROM c;
--> 6

FETCH c;
--= FETCH 0

FETCH PRIOR FROM c;
--! 55000 cursor can only scan forward

ROLLBACK;

BEGIN;

DECLARE s SCROLL CURSOR FOR SELECT a FROM t ORDER BY a;

FETCH LAST FROM s;
--> 6

FETCH BACKWARD 2 FROM s;
--> 5
--> 4

FETCH 0 FROM s;
--> 4

FETCH ABSOLUTE 9 FROM s;

FETCH PRIOR FROM s;
--> 6

MOVE BACKWARD ALL IN s;
--= MOVE 5

FETCH RELATIVE 0 FROM s;

FETCH NEXT FROM s;
--> 1

FETCH ABSOLUTE -9 FROM s;

FETCH FIRST FROM s;
--> 1

DECLARE held CURSOR WITH HOLD FOR SELECT a FROM t ORDER BY a;

FETCH held;
--> 1

COMMIT;

FETCH s;
--! 34000 cursor "s" does not exist

DROP TABLE t;

FETCH 2 FROM held;
--> 2
--> 3

BEGIN;

DECLARE lost CURSOR WITH HOLD FOR SELECT 1;

ROLLBACK;

FETCH lost;
--! 34000 cursor "lost" does not exist

FETCH ALL FROM held;
--> 4
--> 5
--> 6

CLOSE held;
--= CLOSE CURSOR

CLOSE held;
--! 34000 cursor "held" does not exist

CLOSE ALL;
--= CLOSE CURSOR ALL
