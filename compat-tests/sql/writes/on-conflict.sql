CREATE TABLE users (id int PRIMARY KEY, email text UNIQUE, visits int NOT NULL DEFAULT 1 CHECK (visits < 10));

INSERT INTO users VALUES (1, 'a'), (2, 'b');

INSERT INTO users VALUES (1, 'x'), (3, 'b'), (4, NULL), (5, NULL), (4, 'y'), (6, 'y') ON CONFLICT DO NOTHING RETURNING id;
--> 4
--> 5
--> 6
--= INSERT 0 3

-- Only the named key is forgiven.
INSERT INTO users VALUES (7, 'a') ON CONFLICT (id) DO NOTHING;
--! 23505 duplicate key value violates unique constraint "users_email_key"

WITH written AS (
  INSERT INTO users AS u VALUES (8, 'h'), (2, 'b2'), (9, 'i'), (1, 'a2')
  ON CONFLICT (id) DO UPDATE SET email = excluded.email, visits = u.visits + 1
  RETURNING *
) SELECT string_agg(id || email || visits, ' ') FROM written;
--> 8h1 2b22 9i1 1a22

INSERT INTO users VALUES (1, 'no'), (8, 'yes'), (1, 'no') ON CONFLICT ON CONSTRAINT users_pkey
DO UPDATE SET email = excluded.email WHERE users.visits = 1 RETURNING *;
--> 8 | yes | 1
--= INSERT 0 1

INSERT INTO users VALUES (1), (1) ON CONFLICT (id) DO UPDATE SET visits = 3;
--! 21000 ON CONFLICT DO UPDATE command cannot affect row a second time

INSERT INTO users VALUES (20), (20) ON CONFLICT (id) DO UPDATE SET visits = 3;
--! 21000 ON CONFLICT DO UPDATE command cannot affect row a second time

-- An update that moves a key frees it for a later row.
INSERT INTO users VALUES (9), (9) ON CONFLICT (id) DO UPDATE SET id = 90 RETURNING id, email;
--> 90 | i
--> 9 | NULL

INSERT INTO users VALUES (1) ON CONFLICT (id) DO UPDATE SET visits = 10;
--! 23514 new row for relation "users" violates check constraint "users_visits_check"

INSERT INTO users VALUES (1, 'a', NULL) ON CONFLICT DO NOTHING;
--! 23502 null value in column "visits" of relation "users" violates not-null constraint

INSERT INTO users VALUES (1) ON CONFLICT (id) DO UPDATE SET email = 'b2';
--! 23505 duplicate key value violates unique constraint "users_email_key"

SELECT * FROM users ORDER BY id;
--> 1 | a2 | 2
--> 2 | b2 | 2
--> 4 | NULL | 1
--> 5 | NULL | 1
--> 6 | y | 1
--> 8 | yes | 1
--> 9 | NULL | 1
--> 90 | i | 1

INSERT INTO users SELECT 100 + n % 300 FROM generate_series(1, 1000) n ON CONFLICT DO NOTHING;
--= INSERT 0 300

INSERT INTO users SELECT n FROM generate_series(250, 549) n ON CONFLICT (id) DO UPDATE SET visits = 5;
--= INSERT 0 300

SELECT visits, count(*) FROM users GROUP BY 1 ORDER BY 1;
--> 1 | 306
--> 2 | 2
--> 5 | 150

-- A key that another transaction is inserting is waited for.
BEGIN;

INSERT INTO users VALUES (1000);

--@ connection b
--@ blocks
INSERT INTO users VALUES (1000) ON CONFLICT (id) DO UPDATE SET visits = users.visits + 1 RETURNING visits;
--> 2

--@ connection a
COMMIT;

--@ connection b
SELECT visits FROM users WHERE id = 1000;
--> 2

-- Keys that are computed, that cover some rows, or that take NULL as a value.
CREATE TABLE logins (name text, active bool, uses int DEFAULT 1, slot int UNIQUE NULLS NOT DISTINCT, ticket serial);

CREATE UNIQUE INDEX ON logins (lower(name)) WHERE active;

INSERT INTO logins (name, active, slot) VALUES ('Ann', true, 1), ('ANN', true, 2), ('ann', false, NULL), ('bob', true, NULL)
ON CONFLICT DO NOTHING;

INSERT INTO logins (name, active, slot) VALUES ('aNN', true, 3), ('ann', false, 4)
ON CONFLICT (lower(name)) WHERE active DO UPDATE SET uses = logins.uses + 1;

INSERT INTO logins (name) VALUES ('cy') ON CONFLICT (slot) DO UPDATE SET name = excluded.name, ticket = DEFAULT;

SELECT * FROM logins ORDER BY slot;
--> Ann | t | 2 | 1 | 1
--> ann | f | 1 | 4 | 6
--> cy | f | 1 | NULL | 8
