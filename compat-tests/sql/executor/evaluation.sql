-- What is guarded, deleted or past a limit is never evaluated.
CREATE TABLE readings (id int, raw text, pad char(5));
INSERT INTO readings SELECT n, (ARRAY['1', '2', 'oops', NULL])[n % 4 + 1], (ARRAY['a', 'a b', 'é'])[n % 3 + 1] FROM generate_series(1, 40) n;
SELECT count(*) FROM readings WHERE CASE WHEN id % 4 <> 2 THEN raw::int > 1 END;
--> 10
SELECT count(*) FROM readings WHERE raw::int > 1;
--! 22P02 invalid input syntax for type integer: "oops"
DELETE FROM readings WHERE raw = 'oops';
SELECT raw::int > 1, count(*) FROM readings GROUP BY 1;
--> f | 10
--> NULL | 10
--> t | 10
SELECT sum(100 / (id - 1)) FILTER (WHERE id > 1), count(DISTINCT 100 / (id - 1)) FILTER (WHERE id > 1) FROM readings;
--> 251 | 15
SELECT 100 / (id - 3) FROM (SELECT id FROM readings ORDER BY id) sorted LIMIT 1;
--> -50
SELECT raw, pad, count(*), min(pad), max(raw) FROM readings GROUP BY raw, pad;
--> NULL | "a b  " | 3 | "a b  " | NULL
--> 1 | "é    " | 3 | "é    " | 1
--> NULL | "a    " | 4 | "a    " | NULL
--> NULL | "é    " | 3 | "é    " | NULL
--> 1 | "a b  " | 4 | "a b  " | 1
--> 2 | "a    " | 3 | "a    " | 2
--> 2 | "a b  " | 4 | "a b  " | 2
--> 1 | "a    " | 3 | "a    " | 1
--> 2 | "é    " | 3 | "é    " | 2
SELECT count(*) FILTER (WHERE pad LIKE 'a%'), count(*) FILTER (WHERE pad LIKE '%b'), count(*) FILTER (WHERE pad LIKE '%é% '),
  count(*) FILTER (WHERE pad LIKE 'a%%b%'), count(*) FILTER (WHERE pad = 'a'), count(*) FILTER (WHERE pad > 'a') FROM readings;
--> 21 | 0 | 9 | 11 | 10 | 20
SELECT id FROM readings ORDER BY pad DESC, raw NULLS FIRST, id LIMIT 4 OFFSET 9;
--> 7
--> 19
--> 31
--> 4
SELECT string_agg(DISTINCT raw, ','), array_agg(id ORDER BY raw DESC, id DESC) FILTER (WHERE id < 9) FROM readings;
--> 1,2 | {7,3,5,1,8,4}
SELECT id FROM readings LIMIT -1;
--! 2201W LIMIT must not be negative
SELECT id FROM readings OFFSET -1;
--! 2201X OFFSET must not be negative
-- Text that would be code if it were ever pasted into a loop.
SELECT "`${process.exit()}`" FROM (SELECT raw || '*/ `); throw 1; //' FROM readings WHERE id = 1) v ("`${process.exit()}`");
--> 2*/ `); throw 1; //
