-- A schema with one of everything, and some rows. It runs on PostgreSQL too.
CREATE SCHEMA archive;
COMMENT ON SCHEMA archive IS 'Old loans';
CREATE TYPE format AS ENUM ('paper', 'audio', 'e''book');
COMMENT ON TYPE format IS 'How a book comes';
CREATE SEQUENCE card_numbers AS integer START 500 INCREMENT 5 MAXVALUE 9000 CYCLE;

CREATE TABLE authors (
  id serial PRIMARY KEY,
  name varchar(80) NOT NULL UNIQUE CHECK (name <> ''),
  scrap int,
  born date DEFAULT '1900-01-01',
  country char(2) DEFAULT 'GB',
  aliases text[] DEFAULT '{}',
  facts jsonb NOT NULL DEFAULT '{"alive": true}'
);
ALTER TABLE authors DROP COLUMN scrap;
COMMENT ON TABLE authors IS 'Who wrote it';
COMMENT ON COLUMN authors.born IS 'Or a guess';

CREATE TABLE books (
  id bigint GENERATED ALWAYS AS IDENTITY (START 100) PRIMARY KEY,
  author int NOT NULL REFERENCES authors ON DELETE CASCADE,
  title text NOT NULL,
  format format NOT NULL DEFAULT 'paper',
  also format[],
  cost numeric(8, 2) DEFAULT 0 CHECK (cost >= 0 AND cost < 1000.5),
  weight real DEFAULT 1.5 CHECK (weight > 0),
  shelf smallint DEFAULT -1,
  state varchar(10) DEFAULT 'in' CONSTRAINT known_state CHECK (state IN ('in', 'out')),
  added timestamptz(3) DEFAULT now(),
  seen timestamp DEFAULT CURRENT_TIMESTAMP,
  tag uuid DEFAULT gen_random_uuid(),
  cover bytea,
  initial text GENERATED ALWAYS AS (left(title, 1)) STORED,
  UNIQUE (author, title)
) WITH (fillfactor = 70);
ALTER TABLE books RENAME cost TO price;
CREATE INDEX books_by_title ON books (lower(title), added DESC NULLS LAST) WHERE shelf > 0 OR title LIKE 'A%';
CREATE INDEX books_by_state ON books (state varchar_pattern_ops) INCLUDE (price);
CREATE UNIQUE INDEX books_by_sum ON books ((id + 1), tag);
COMMENT ON INDEX books_by_state IS 'For the desk';
COMMENT ON CONSTRAINT known_state ON books IS 'No others';

CREATE TABLE archive."Loans" (
  card int DEFAULT nextval('card_numbers'),
  author int,
  title text,
  "from" date NOT NULL DEFAULT CURRENT_DATE,
  length interval DEFAULT '14 days',
  late boolean DEFAULT false,
  PRIMARY KEY (card, "from"),
  FOREIGN KEY (title, author) REFERENCES books (title, author) MATCH FULL ON UPDATE SET NULL DEFERRABLE INITIALLY DEFERRED
);

CREATE VIEW prices AS
  SELECT a.name, count(*) AS books, sum(price) FROM authors a LEFT JOIN books b ON b.author = a.id
  WHERE format <> 'audio' GROUP BY 1 HAVING count(*) > 0 ORDER BY books DESC, a.name LIMIT 10;
CREATE VIEW archive.everyone AS SELECT * FROM authors WHERE id IN (SELECT author FROM books);
CREATE VIEW dear (who) AS SELECT name FROM prices WHERE sum > 10 UNION ALL SELECT title FROM archive."Loans";
COMMENT ON VIEW prices IS 'By author';

INSERT INTO authors (name, aliases) VALUES ('Eliot', '{"Mary Ann",NULL}'), (E'O''Brien\t\\', NULL);
INSERT INTO books (author, title, price, also, added, seen, tag, cover) VALUES
  (1, 'Middlemarch', 12.5, '{audio,e''book}', '2031-04-09 10:00:00.123+02', '2031-04-09', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '\x00ff'),
  (2, E'At Swim\nTwo Birds', NULL, NULL, 'infinity', NULL, NULL, NULL);
INSERT INTO archive."Loans" (author, title, "from") VALUES (1, 'Middlemarch', '2031-05-01');
