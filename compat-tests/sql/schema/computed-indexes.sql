CREATE TABLE users (id int, email text, gone boolean NOT NULL DEFAULT false, team int, seat int, UNIQUE NULLS NOT DISTINCT (team, seat));

INSERT INTO users VALUES (1, 'Ann@x', false, 1, NULL), (2, 'ann@X', true, 2, NULL);

INSERT INTO users VALUES (3, 'bob@x', false, 1, NULL);
--! 23505 duplicate key value violates unique constraint "users_team_seat_key"
--! detail: Key (team, seat)=(1, null) already exists.

CREATE UNIQUE INDEX ON users (lower(email));
--! 23505 could not create unique index "users_lower_idx"

CREATE UNIQUE INDEX ON users (lower(email)) WHERE NOT gone;

CREATE INDEX ON users ((id + 1), team);

INSERT INTO users VALUES (3, 'ANN@x', false, 3);
--! 23505 duplicate key value violates unique constraint "users_lower_idx"
--! detail: Key (lower(email))=(ann@x) already exists.

INSERT INTO users VALUES (3, 'ANN@x', true, 3);

INSERT INTO users VALUES (4, 'ANN@x', false, 4) ON CONFLICT (lower(email)) WHERE NOT gone DO UPDATE SET seat = 9 RETURNING id;
--> 1

UPDATE users SET gone = false WHERE id = 2;
--! 23505 duplicate key value violates unique constraint "users_lower_idx"

SELECT id FROM users WHERE lower(email) = 'ann@x';
--> 2
--> 3
--> 1

SELECT id FROM users WHERE lower(email) = 'ann@x' AND NOT gone;
--> 1

CREATE INDEX ON users ((id + random()));
--! 42P17 functions in index expression must be marked IMMUTABLE

CREATE INDEX ON users (id) WHERE now() > '2031-01-01';
--! 42P17 functions in index predicate must be marked IMMUTABLE

CREATE INDEX ON users ((1 / (id - 1)));
--! 22012 division by zero

-- A partial index can be no parent, and finds no children.
CREATE UNIQUE INDEX ON users (id) WHERE NOT gone;

CREATE TABLE posts (author int REFERENCES users (id));
--! 42830 there is no unique constraint matching given keys for referenced table "users"

CREATE TABLE teams AS SELECT generate_series(1, 3) AS id;

ALTER TABLE teams ADD PRIMARY KEY (id);

CREATE TABLE desks (team int REFERENCES teams, free boolean);

CREATE INDEX ON desks (team) WHERE free;

INSERT INTO desks VALUES (1, false);

DELETE FROM teams WHERE id = 1;
--! 23503 update or delete on table "teams" violates foreign key constraint "desks_team_fkey" on table "desks"

-- They follow their columns.
ALTER TABLE users RENAME email TO address;

ALTER TABLE users ALTER address TYPE varchar(20), ALTER id TYPE bigint;

INSERT INTO users VALUES (5, 'aNN@x', false, 5);
--! 23505 duplicate key value violates unique constraint "users_lower_idx"

SELECT address FROM users WHERE id + 1 = 3;
--> ann@X

DROP INDEX users_expr_team_idx;

ALTER TABLE users DROP gone;

INSERT INTO users VALUES (1, 'aNN@x', 5);
