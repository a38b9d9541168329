CREATE TABLE lists (id int, words text[], numbers int[]);
INSERT INTO lists VALUES (1, '{a,b}', '{1,2,3}'), (2, '{k,NULL}', '{{1},{2}}'), (3, '{}', '{}'), (4, NULL, NULL);

SELECT concat(VARIADIC words), concat_ws('-', VARIADIC numbers), num_nulls(VARIADIC words) FROM lists ORDER BY id;
--> ab | 1-2-3 | 0
--> k | 1-2 | 1
--> "" | "" | 0
--> NULL | NULL | NULL
SELECT json_build_array(VARIADIC numbers), jsonb_build_object(VARIADIC words) FROM lists ORDER BY id;
--> [1, 2, 3] | {"a": "b"}
--> [1, 2] | {"k": null}
--> [] | {}
--> NULL | NULL
SELECT format('%s/%L', VARIADIC words) FROM lists WHERE id < 3 ORDER BY id;
--> a/'b'
--> k/NULL
SELECT format('plain', VARIADIC words) FROM lists WHERE id > 2;
--> plain
--> plain
SELECT jsonb_extract_path('{"a": {"b": 1}}', VARIADIC words) FROM lists ORDER BY id;
--> 1
--> NULL
--> {"a": {"b": 1}}
--> NULL
SELECT jsonb_extract_path_text('{"a": [5, 6]}', VARIADIC '{a,1}');
--> 6
SELECT jsonb_extract_path_text('{"a": [5, 6]}', VARIADIC $1);
--$ {a,0}
--> 5
SELECT concat(VARIADIC id) FROM lists;
--! 42804 VARIADIC argument must be an array
SELECT upper(VARIADIC words) FROM lists;
--! 42883 function upper(text[]) does not exist
