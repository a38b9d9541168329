CREATE TABLE forms (id int PRIMARY KEY, numeric_answers bool);
CREATE TABLE answers (form int, value text, weight int);
INSERT INTO forms VALUES (1, true), (2, false), (3, true), (4, true);
INSERT INTO answers VALUES (1, '7', 2), (1, '3', 5), (2, 'maybe', 0), (3, '9', 1), (5, 'lost', 0);

-- The rows that would fail belong to no form that is asked about.
SELECT id, (SELECT count(*) FROM answers WHERE form = f.id AND value::int > 5) FROM forms f WHERE numeric_answers;
--> 1 | 1
--> 3 | 1
--> 4 | 0
SELECT id, (SELECT value FROM answers WHERE form = f.id AND 10 / weight > 2) FROM forms f WHERE numeric_answers;
--> 1 | 7
--> 3 | 9
--> 4 | NULL
SELECT id, CASE WHEN numeric_answers THEN (SELECT max(value) FROM answers WHERE form = f.id AND 10 / weight > 2) END
FROM forms f;
--> 1 | 7
--> 2 | NULL
--> 3 | 9
--> 4 | NULL
SELECT id, EXISTS (SELECT FROM answers WHERE form = f.id AND value::int > 8 OFFSET 0) FROM forms f WHERE numeric_answers;
--> 1 | f
--> 3 | t
--> 4 | f
SELECT id, (SELECT count(*) FROM answers WHERE form = f.id AND value::int > 5) FROM forms f;
--! 22P02 invalid input syntax for type integer: "maybe"
