SELECT pg_advisory_lock(1), pg_advisory_lock(1), pg_advisory_lock_shared(0, 2);
--> "" | "" | ""

--@ connection b
SELECT pg_try_advisory_lock(1), pg_try_advisory_xact_lock(0, 1), pg_try_advisory_lock_shared(0, 2), pg_try_advisory_lock(0, 2);
--> f | t | t | f

SELECT pg_advisory_unlock(1);
--* you don't own a lock of type ExclusiveLock
--> f

--@ blocks
SELECT pg_advisory_lock(1);
--> ""

--@ connection a
SELECT pg_advisory_unlock(1), pg_advisory_unlock(1);
--> t | t

--@ await b
-- A lock of the session ignores a rollback, and one of the transaction ends with it.
BEGIN;

SELECT pg_advisory_lock(3), pg_advisory_xact_lock(4), pg_advisory_xact_lock(3);
--> "" | "" | ""

ROLLBACK;

--@ connection b
SELECT pg_try_advisory_lock(3), pg_try_advisory_lock(4);
--> f | t

SELECT pg_advisory_unlock_all();
--> ""

--@ connection a
SELECT pg_try_advisory_lock(1), pg_try_advisory_lock(0, 2);
--> t | t
