-- With segments of three rows, these read only one end of the table.
CREATE TABLE events (id bigint, seen date, kind int);
INSERT INTO events SELECT n, CASE WHEN n % 20 <> 0 THEN DATE '2031-01-01' + n / 4 END, n % 7 FROM generate_series(1, 60) n;
INSERT INTO events VALUES (9007199254740993, 'infinity', 1), (9007199254740992, '-infinity', 2), (NULL, NULL, 3);

SELECT id FROM events ORDER BY id LIMIT 2;
--> 1
--> 2
SELECT id FROM events ORDER BY id DESC LIMIT 2;
--> NULL
--> 9007199254740993
SELECT id FROM events ORDER BY id DESC NULLS LAST LIMIT 1;
--> 9007199254740993
SELECT id FROM events ORDER BY id NULLS FIRST LIMIT 2;
--> NULL
--> 1
SELECT id FROM events WHERE id > $1 ORDER BY id LIMIT 2 OFFSET 1;
--$ 29
--> 31
--> 32
SELECT id FROM events WHERE id < 31 ORDER BY id DESC LIMIT 2;
--> 30
--> 29
SELECT id FROM events WHERE id > 59 ORDER BY id LIMIT 5;
--> 60
--> 9007199254740992
--> 9007199254740993
SELECT id FROM events WHERE id * kind % 29 = 27 ORDER BY id LIMIT 2;
--> 38
--> 48
SELECT id, seen FROM events ORDER BY seen, id DESC LIMIT 3;
--> 9007199254740992 | -infinity
--> 3 | 2031-01-01
--> 2 | 2031-01-01
SELECT id, seen FROM events ORDER BY seen DESC, id LIMIT 6;
--> 20 | NULL
--> 40 | NULL
--> 60 | NULL
--> NULL | NULL
--> 9007199254740993 | infinity
--> 56 | 2031-01-15
SELECT id FROM events WHERE (seen, id) > ('2031-01-08', 29) ORDER BY seen, id LIMIT 3;
--> 30
--> 31
--> 32
SELECT id FROM events WHERE (seen, id) <= ('2031-01-08', 29) ORDER BY seen DESC, id DESC LIMIT 3;
--> 29
--> 28
--> 27
SELECT id FROM events WHERE id < 3 OR (id > 3 AND kind = 0) ORDER BY id LIMIT 3;
--> 1
--> 2
--> 7
SELECT k, (SELECT id FROM events WHERE id > k * 20 ORDER BY id LIMIT 1) FROM generate_series(0, 2) k;
--> 0 | 1
--> 1 | 21
--> 2 | 41

-- Rows that have gone, moved or are not committed yet.
DELETE FROM events WHERE id < 20;
UPDATE events SET id = 100 - id WHERE id IN (20, 59);
BEGIN;
INSERT INTO events VALUES (5, NULL, 0), (55, NULL, 0);
DELETE FROM events WHERE id = 22;
SELECT id FROM events ORDER BY id LIMIT 3;
--> 5
--> 21
--> 23
SELECT id FROM events WHERE id > 39 ORDER BY id LIMIT 3;
--> 40
--> 41
--> 41
ROLLBACK;
ALTER TABLE events ADD COLUMN rank int NOT NULL DEFAULT 5;
INSERT INTO events SELECT n, NULL, 0, n FROM generate_series(3, 30) n;
SELECT rank FROM events ORDER BY rank LIMIT 4;
--> 3
--> 4
--> 5
--> 5
