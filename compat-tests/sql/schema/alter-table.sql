--@ only lakewire
SET lakewire.add_column_backfill = on;

CREATE TABLE t (id int PRIMARY KEY, amount text CHECK (amount::numeric > 0), code varchar(3) UNIQUE DEFAULT 'new');

INSERT INTO t VALUES (1, '10', 'a'), (2, '20', 'b'), (3, '30', 'c'), (4, NULL, NULL);

ALTER TABLE t ADD flag boolean DEFAULT true, ADD n serial, ADD plain date;

INSERT INTO t (id, flag) VALUES (5, NULL);

SELECT id, flag, plain FROM t ORDER BY id;
--> 1 | t | NULL
--> 2 | t | NULL
--> 3 | t | NULL
--> 4 | t | NULL
--> 5 | NULL | NULL

SELECT count(DISTINCT n), max(n), count(*) FILTER (WHERE flag) FROM t;
--> 5 | 5 | 4

ALTER TABLE t ALTER flag SET DEFAULT false;

SELECT id FROM t WHERE flag ORDER BY id;
--> 1
--> 2
--> 3
--> 4

ALTER TABLE t ADD flag int;
--! 42701 column "flag" of relation "t" already exists

ALTER TABLE t ADD IF NOT EXISTS flag int;
--* column "flag" of relation "t" already exists, skipping

ALTER TABLE t ADD required int NOT NULL;
--! 23502 column "required" of relation "t" contains null values

ALTER TABLE t ADD same int DEFAULT 1 UNIQUE;
--! 23505 could not create unique index "t_same_key"

ALTER TABLE t ADD negative int DEFAULT -1 CHECK (negative > 0);
--! 23514 check constraint "t_negative_check" of relation "t" is violated by some row

ALTER TABLE t DROP n, DROP flag, DROP plain, DROP IF EXISTS nope;
--* column "nope" of relation "t" does not exist, skipping

ALTER TABLE t ADD flag text;

SELECT * FROM t ORDER BY id;
--> 1 | 10 | a | NULL
--> 2 | 20 | b | NULL
--> 3 | 30 | c | NULL
--> 4 | NULL | NULL | NULL
--> 5 | NULL | new | NULL

ALTER TABLE t DROP nope;
--! 42703 column "nope" of relation "t" does not exist

ALTER TABLE t RENAME nope TO x;
--! 42703 column "nope" does not exist

ALTER TABLE t RENAME flag TO id;
--! 42701 column "id" of relation "t" already exists

ALTER TABLE t ALTER amount SET NOT NULL;
--! 23502 column "amount" of relation "t" contains null values

ALTER TABLE nope ADD a int;
--! 42P01 relation "nope" does not exist

ALTER TABLE IF EXISTS nope ADD a int;
--* relation "nope" does not exist, skipping

ALTER TABLE t OWNER TO postgres;

-- Types.
ALTER TABLE t ALTER amount TYPE int;
--! 42804 column "amount" cannot be cast automatically to type integer
--! hint: You might need to specify "USING amount::integer".

ALTER TABLE t RENAME amount TO price;

ALTER TABLE t ALTER price TYPE int USING price::int - 10;
--! 23514 check constraint "t_amount_check" of relation "t" is violated by some row

ALTER TABLE t ALTER price TYPE numeric(6,2) USING price::int / 4.0, ALTER id TYPE bigint;

ALTER TABLE t ALTER code TYPE varchar(2);
--! 22001 value too long for type character varying(2)

ALTER TABLE t ALTER code TYPE text;

ALTER TABLE t ALTER code TYPE int USING length(code);
--! 42804 default for column "code" cannot be cast automatically to type integer

ALTER TABLE t ALTER id TYPE int USING id / 2;
--! 23505 could not create unique index "t_pkey"

ALTER TABLE t ALTER id TYPE int USING NULLIF(id, 1);
--! 23502 column "id" of relation "t" contains null values

SELECT * FROM t ORDER BY id;
--: id int8 | price numeric(6,2) | code text | flag text
--> 1 | 2.50 | a | NULL
--> 2 | 5.00 | b | NULL
--> 3 | 7.50 | c | NULL
--> 4 | NULL | NULL | NULL
--> 5 | NULL | new | NULL

SELECT code FROM t WHERE id = 2;
--> b

INSERT INTO t VALUES (1, 1, 'longer');
--! 23505 duplicate key value violates unique constraint "t_pkey"

INSERT INTO t VALUES (9, -1, 'longer');
--! 23514 new row for relation "t" violates check constraint "t_amount_check"

INSERT INTO t VALUES (9, 1, 'a');
--! 23505 duplicate key value violates unique constraint "t_code_key"

-- Constraints.
ALTER TABLE t ADD CONSTRAINT cheap CHECK (price < 5);
--! 23514 check constraint "cheap" of relation "t" is violated by some row

ALTER TABLE t ADD CONSTRAINT cheap CHECK (price < 5) NOT VALID;

ALTER TABLE t ADD CONSTRAINT cheap CHECK (true);
--! 42710 constraint "cheap" for relation "t" already exists

INSERT INTO t VALUES (9, 6, 'z');
--! 23514 new row for relation "t" violates check constraint "cheap"

ALTER TABLE t VALIDATE CONSTRAINT cheap;
--! 23514 check constraint "cheap" of relation "t" is violated by some row

ALTER TABLE t RENAME CONSTRAINT cheap TO modest;

ALTER TABLE t DROP CONSTRAINT cheap;
--! 42704 constraint "cheap" of relation "t" does not exist

ALTER TABLE t DROP CONSTRAINT modest, DROP CONSTRAINT IF EXISTS cheap;
--* constraint "cheap" of relation "t" does not exist, skipping

ALTER TABLE t DROP price, DROP code;

INSERT INTO t VALUES (9, 'z');

-- All of it can be taken back.
BEGIN;

INSERT INTO t VALUES (10, 'own');

ALTER TABLE t ALTER id TYPE text, ADD extra int NOT NULL DEFAULT 7;

SELECT * FROM t WHERE id >= '10' ORDER BY id;
--> 10 | own | 7
--> 2 | NULL | 7
--> 3 | NULL | 7
--> 4 | NULL | 7
--> 5 | NULL | 7
--> 9 | z | 7

ROLLBACK;

SELECT * FROM t ORDER BY id;
--: id int8 | flag text
--> 1 | NULL
--> 2 | NULL
--> 3 | NULL
--> 4 | NULL
--> 5 | NULL
--> 9 | z

-- Foreign keys follow a column into its new type.
CREATE TABLE child (parent int);

INSERT INTO child VALUES (1), (77);

ALTER TABLE child ADD FOREIGN KEY (parent) REFERENCES t;
--! 23503 insert or update on table "child" violates foreign key constraint "child_parent_fkey"
--! detail: Key (parent)=(77) is not present in table "t".

DELETE FROM child WHERE parent = 77;

ALTER TABLE child ADD FOREIGN KEY (parent) REFERENCES t (flag);
--! 42830 there is no unique constraint matching given keys for referenced table "t"

ALTER TABLE child ADD FOREIGN KEY (nope) REFERENCES t;
--! 42703 column "nope" referenced in foreign key constraint does not exist

ALTER TABLE child ADD FOREIGN KEY (parent) REFERENCES child;
--! 42704 there is no primary key for referenced table "child"

ALTER TABLE child ADD FOREIGN KEY (parent) REFERENCES t;

ALTER TABLE t ALTER id TYPE text;
--! 42804 foreign key constraint "child_parent_fkey" cannot be implemented
--! detail: Key columns "parent" and "id" are of incompatible types: integer and text.

ALTER TABLE t ALTER id TYPE smallint USING id + 100;
--! 23503 insert or update on table "child" violates foreign key constraint "child_parent_fkey"

ALTER TABLE t ALTER id TYPE smallint;

ALTER TABLE child ALTER parent TYPE bigint;

DELETE FROM t WHERE id = 1;
--! 23503 update or delete on table "t" violates foreign key constraint "child_parent_fkey" on table "child"

INSERT INTO child VALUES (77);
--! 23503 insert or update on table "child" violates foreign key constraint "child_parent_fkey"

TRUNCATE t;
--! 0A000 cannot truncate a table referenced in a foreign key constraint
--! detail: Table "child" references "t".

ALTER TABLE t DROP CONSTRAINT t_pkey;
--! 2BP01 cannot drop constraint t_pkey on table t because other objects depend on it
--! detail: constraint child_parent_fkey on table child depends on index t_pkey

DROP TABLE t;
--! 2BP01 cannot drop table t because other objects depend on it
--! detail: constraint child_parent_fkey on table child depends on table t

TRUNCATE t CASCADE;
--* truncate cascades to table "child"

DROP TABLE t CASCADE;
--* drop cascades to constraint child_parent_fkey on table child

INSERT INTO child VALUES (77);

-- Django settles its deferred checks, and then changes the column that they were about.
CREATE TABLE authors (id int PRIMARY KEY);

CREATE TABLE books (author int REFERENCES authors DEFERRABLE INITIALLY DEFERRED);

BEGIN;

INSERT INTO books VALUES (1);

INSERT INTO authors VALUES (1);

SET CONSTRAINTS ALL IMMEDIATE;

ALTER TABLE authors ALTER id TYPE bigint USING id + 0;

ALTER TABLE books ALTER author TYPE bigint;

COMMIT;

BEGIN;

INSERT INTO books VALUES (2);

ALTER TABLE books ALTER author TYPE int USING author + 1;
--! 55006 cannot ALTER TABLE "books" because it has pending trigger events

ROLLBACK;
