CREATE TABLE accounts (id int PRIMARY KEY, balance int NOT NULL);
INSERT INTO accounts VALUES (1, 100), (2, 100), (3, 100), (4, 100);

-- READ COMMITTED loses no update, and judges WHERE by the newer row.
BEGIN;
UPDATE accounts SET balance = balance + 10 WHERE id = 1;
--@ connection b
--@ blocks
UPDATE accounts SET balance = balance * 2 WHERE id <= 2 AND balance = 100 RETURNING *;
--> 2 | 200
--@ connection a
COMMIT;
--@ connection b
SELECT * FROM accounts ORDER BY id;
--> 1 | 110
--> 2 | 200
--> 3 | 100
--> 4 | 100

-- REPEATABLE READ sees no phantom, by scan or by key, and may not change a newer row.
--@ connection a
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT count(*) FROM accounts;
--> 4
--@ connection b
INSERT INTO accounts VALUES (5, 5);
UPDATE accounts SET id = 6 WHERE id = 3;
DELETE FROM accounts WHERE id = 4;
--@ connection a
SELECT * FROM accounts ORDER BY id;
--> 1 | 110
--> 2 | 200
--> 3 | 100
--> 4 | 100
SELECT * FROM accounts WHERE id IN (3, 5, 6) ORDER BY id;
--> 3 | 100
SAVEPOINT s;
UPDATE accounts SET balance = 0 WHERE id = 3;
--! 40001 could not serialize access due to concurrent update
ROLLBACK TO s;
UPDATE accounts SET balance = 0 WHERE id = 4;
--! 40001 could not serialize access due to concurrent delete
ROLLBACK TO s;
INSERT INTO accounts VALUES (5, 0);
--! 23505 duplicate key value violates unique constraint "accounts_pkey"
ROLLBACK TO s;
INSERT INTO accounts VALUES (4, 44);
SELECT * FROM accounts WHERE id = 4;
--> 4 | 100
--> 4 | 44
COMMIT;

-- Write skew passes under REPEATABLE READ, and not under SERIALIZABLE.
CREATE TABLE doctors (name text PRIMARY KEY, on_call bool);
INSERT INTO doctors VALUES ('ada', true), ('bo', true);
BEGIN ISOLATION LEVEL REPEATABLE READ;
UPDATE doctors SET on_call = false WHERE name = 'ada' AND (SELECT count(*) FROM doctors WHERE on_call) = 2;
--@ connection b
BEGIN ISOLATION LEVEL REPEATABLE READ;
UPDATE doctors SET on_call = false WHERE name = 'bo' AND (SELECT count(*) FROM doctors WHERE on_call) = 2;
--@ connection a
COMMIT;
--@ connection b
COMMIT;
UPDATE doctors SET on_call = NOT on_call RETURNING *;
--> ada | t
--> bo | t
BEGIN ISOLATION LEVEL SERIALIZABLE;
UPDATE doctors SET on_call = false WHERE name = 'bo' AND (SELECT count(*) FROM doctors WHERE on_call) = 2;
--@ connection a
BEGIN ISOLATION LEVEL SERIALIZABLE;
UPDATE doctors SET on_call = false WHERE name = 'ada' AND (SELECT count(*) FROM doctors WHERE on_call) = 2;
COMMIT;
--@ connection b
COMMIT;
--! 40001 could not serialize access due to read/write dependencies among transactions
SELECT * FROM doctors ORDER BY name;
--> ada | f
--> bo | t

-- Of three racing inserts of one key, the first that commits wins.
--@ connection a
BEGIN;
INSERT INTO accounts VALUES (9, 1);
--@ connection b
BEGIN;
--@ blocks
INSERT INTO accounts VALUES (9, 2);
--@ connection a
ROLLBACK;
--@ await b
--@ connection c
--@ blocks
INSERT INTO accounts VALUES (9, 3);
--! 23505 duplicate key value violates unique constraint "accounts_pkey"
--@ connection b
COMMIT;
--@ connection c
SELECT balance FROM accounts WHERE id = 9;
--> 2

-- A savepoint can be returned to twice.
BEGIN;
INSERT INTO accounts VALUES (20, 0);
SAVEPOINT s;
UPDATE accounts SET balance = 1 WHERE id = 20;
ROLLBACK TO s;
TRUNCATE accounts;
ROLLBACK TO s;
UPDATE accounts SET balance = balance + 2 WHERE id = 20 RETURNING *;
--> 20 | 2
COMMIT;

-- A load meets keys in segments, in the row store, and among its own rows.
CREATE TABLE loaded ("Id" bigint PRIMARY KEY, code text UNIQUE);
INSERT INTO loaded SELECT i, CASE WHEN i % 2 = 0 THEN 'c' || i END FROM generate_series(1, 17000) i;
INSERT INTO loaded VALUES (-1, 'recent');
INSERT INTO loaded SELECT i, NULL FROM generate_series(17000, 34000) i;
--! 23505 duplicate key value violates unique constraint "loaded_pkey"
--! detail: Key ("Id")=(17000) already exists.
INSERT INTO loaded SELECT i, CASE i WHEN 27000 THEN 'recent' END FROM generate_series(17001, 34000) i;
--! 23505 duplicate key value violates unique constraint "loaded_code_key"
--! detail: Key (code)=(recent) already exists.
UPDATE loaded SET code = 'd' || least("Id", 16999);
--! 23505 duplicate key value violates unique constraint "loaded_code_key"
--! detail: Key (code)=(d16999) already exists.
UPDATE loaded SET code = 'd' || "Id";
SELECT count(*), count(DISTINCT code), sum("Id") FROM loaded;
--> 17001 | 17001 | 144508499
SELECT * FROM loaded WHERE code = 'd4321';
--> 4321 | d4321

-- An index's expression is not asked about rows that are gone.
CREATE TABLE ratios (n int);
INSERT INTO ratios SELECT generate_series(0, 17000);
CREATE INDEX ON ratios ((100000 / n));
--! 22012 division by zero
DELETE FROM ratios WHERE n = 0;
CREATE INDEX ON ratios ((100000 / n));
INSERT INTO ratios VALUES (0);
--! 22012 division by zero
SELECT n FROM ratios WHERE 100000 / n = 50000;
--> 2

-- The wait that completes a deadlock is the one that fails. In PostgreSQL, the timers make it so.
--@ connection a
BEGIN;
SET LOCAL deadlock_timeout = '1min';
UPDATE accounts SET balance = 1 WHERE id = 1;
--@ connection b
BEGIN;
SET LOCAL deadlock_timeout = '10ms';
UPDATE accounts SET balance = 2 WHERE id = 2;
--@ connection a
--@ blocks
UPDATE accounts SET balance = 1 WHERE id = 2;
--@ connection b
UPDATE accounts SET balance = 2 WHERE id = 1;
--! 40P01 deadlock detected
--@ connection a
COMMIT;
