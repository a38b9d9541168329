CREATE TABLE t (a int PRIMARY KEY);

COMMIT;
--* there is no transaction in progress
--= COMMIT

SAVEPOINT s;
--! 25P01 SAVEPOINT can only be used in transaction blocks

ROLLBACK AND CHAIN;
--! 25P01 ROLLBACK AND CHAIN can only be used in transaction blocks

-- The statements of one message stand or fall together.
INSERT INTO t VALUES (1); INSERT INTO t VALUES (1);
--! 23505 duplicate key value violates unique constraint "t_pkey"

INSERT INTO t VALUES (2); COMMIT; INSERT INTO t VALUES (3); SELECT 1 / 0;
--! 22012 division by zero

INSERT INTO t VALUES (4); BEGIN; INSERT INTO t VALUES (5);

ROLLBACK;

SELECT 1; VACUUM t;
--! 25001 VACUUM cannot run inside a transaction block

SELECT * FROM t;
--> 2

START TRANSACTION;
--= START TRANSACTION

BEGIN;
--* there is already a transaction in progress

INSERT INTO t VALUES (10);

SELECT 1 / 0;
--! 22012 division by zero

SELECT 1;
--! 25P02 current transaction is aborted, commands ignored until end of transaction block

SHOW search_path;
--! 25P02 current transaction is aborted, commands ignored until end of transaction block

ROLLBACK TO nope;
--! 3B001 savepoint "nope" does not exist

COMMIT;
--= ROLLBACK

BEGIN;

INSERT INTO t VALUES (10);

SAVEPOINT s;

INSERT INTO t VALUES (11);

CREATE TABLE u (a int);

SET LOCAL statement_timeout = '1min';

SAVEPOINT s;

DROP TABLE t;

SELECT * FROM t;
--! 42P01 relation "t" does not exist

RELEASE s;
--! 25P02 current transaction is aborted, commands ignored until end of transaction block

ROLLBACK TO s;
--= ROLLBACK

SELECT * FROM t;
--> 2
--> 10
--> 11

RELEASE s;
--= RELEASE

ROLLBACK TO s;

SHOW statement_timeout;
--> 0

SELECT * FROM u;
--! 42P01 relation "u" does not exist

ROLLBACK TO s;

TRUNCATE t;

ROLLBACK TO SAVEPOINT s;

END;
--= COMMIT

SELECT * FROM t;
--> 2
--> 10

-- Modes.
BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY;

SHOW transaction_isolation;
--> repeatable read

COMMIT AND CHAIN;

SELECT current_setting('transaction_isolation'), current_setting('transaction_read_only');
--> repeatable read | on

SAVEPOINT s;

DELETE FROM t;
--! 25006 cannot execute DELETE in a read-only transaction

ROLLBACK TO s;

SELECT * FROM t FOR UPDATE;
--! 25006 cannot execute SELECT FOR UPDATE in a read-only transaction

ROLLBACK TO s;

CREATE TABLE u (a int);
--! 25006 cannot execute CREATE TABLE in a read-only transaction

ROLLBACK TO s;

SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;
--! 25001 SET TRANSACTION ISOLATION LEVEL must be called before any query

ROLLBACK;

SET TRANSACTION READ ONLY;
--* SET TRANSACTION can only be used in transaction blocks

SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL SERIALIZABLE, READ ONLY;

SHOW TRANSACTION ISOLATION LEVEL;
--: transaction_isolation text
--> serializable

TRUNCATE t;
--! 25006 cannot execute TRUNCATE TABLE in a read-only transaction

BEGIN READ WRITE;

TRUNCATE t;

COMMIT;

RESET ALL;

BEGIN READ ONLY;

SELECT 1;
--> 1

SET TRANSACTION READ WRITE;
--! 25001 transaction read-write mode must be set before any query

ROLLBACK;

-- A deferred check that fails takes the commit with it.
CREATE TABLE child (a int CONSTRAINT later REFERENCES t DEFERRABLE INITIALLY DEFERRED CONSTRAINT now CHECK (a > 0));

BEGIN;

INSERT INTO child VALUES (1);

SET application_name = 'lost';

COMMIT;
--! 23503 insert or update on table "child" violates foreign key constraint "later"

SELECT count(*), current_setting('application_name') = 'lost' FROM child;
--> 0 | f

BEGIN;

INSERT INTO child VALUES (1);

SAVEPOINT s;

SET CONSTRAINTS later IMMEDIATE;
--! 23503 insert or update on table "child" violates foreign key constraint "later"

ROLLBACK TO s;

SET CONSTRAINTS now DEFERRED;
--! 42809 constraint "now" is not deferrable

ROLLBACK TO s;

SET CONSTRAINTS nope DEFERRED;
--! 42704 constraint "nope" does not exist

ROLLBACK TO s;

INSERT INTO t VALUES (1);

COMMIT;

INSERT INTO child VALUES (2);
--$
--! 23503 insert or update on table "child" violates foreign key constraint "later"

SELECT * FROM child;
--> 1
