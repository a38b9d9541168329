-- The manual's examples show each function's usual case. These are the edges.
--@ script lakewire
SET dialect = lakehouse;

SELECT size([1, NULL]), size(map('a', 1)), size(NULL::array<int>), cardinality([[1, 2], [3]]), array_size(array());
--> 2 | 1 | NULL | 2 | 0
SELECT element_at([7, 8], 1), element_at([7, 8], -2), try_element_at([7], 2), try_element_at([7], 0), element_at(map(1, 2), 5);
--> 7 | 7 | NULL | NULL | NULL
SELECT size(NULL), array_sort(NULL), arrays_zip([1], NULL), transform(NULL, x -> 1), array_contains(NULL, 1);
--> NULL | NULL | NULL | NULL | NULL
SELECT element_at([7, 8], 3);
--! 2202E array index 3 is out of range
SELECT element_at([7, 8], 0);
--! 2202E

SELECT array_contains([1], NULL), array_contains([1, NULL], 2), array_contains([1], 2.5), array_contains([[1]], [1]);
--> NULL | NULL | f | t
SELECT array_position([7, 8], 8), array_position([7], 9), array_remove([1, NULL], NULL), array_prepend([1], 0), array_append([1], NULL);
--> 2 | 0 | NULL | [0,1] | [1,null]
SELECT arrays_overlap([1], [2]), arrays_overlap([1, NULL], [2]), arrays_overlap([1, NULL], [1]), arrays_overlap(array(), [NULL]);
--> f | NULL | t | f
SELECT array_append(array(), 1), array_compact([NULL, 1]), array_repeat(NULL, 2), array_repeat([1], 2), array_repeat(1, -1);
--> [1] | [1] | [null,null] | [[1],[1]] | []
SELECT array_repeat(1, 2000000000);
--! 54000

SELECT array_distinct([3, 1, 3, NULL, 1, NULL]), array_distinct([1.0, 1.00]), array_distinct([struct(1), struct(1)]);
--> [3,1,null] | [1.00] | [{"col1":1}]
SELECT array_union([2, 2], [1, 2]), array_intersect([3, NULL, 1, 3], [1, 3, NULL]), array_except([3, NULL, 1, 3], [1]);
--> [2,1] | [3,null,1] | [3,null]
SELECT array_distinct([map(1, 1)]);
--! 42883
SELECT array_sort([2, NULL, 1]), sort_array([2, NULL, 1]), sort_array([2, NULL, 1], false), array_min([NULL, 2]), array_max(array());
--> [1,2,null] | [null,1,2] | [2,1,null] | 2 | NULL
SELECT flatten([[1], array(), [2]]), flatten([[1], NULL]), slice([1, 2, 3], 2, 9), slice([1, 2, 3], -2, 1), slice([1], -2, 1);
--> [1,2] | NULL | [2,3] | [2] | []
SELECT slice([1], 0, 1);
--! 22023 the start of a slice must not be 0
SELECT arrays_zip([1, 2], ['a']), arrays_zip([1], [2])[0].`1`, array_join(['a', NULL, 'b'], '-'), array_join([true, NULL], '', '?');
--> [{"0":1,"1":"a"},{"0":2,"1":null}] | 2 | a-b | true?

SELECT sequence(1, 3), sequence(3, 1), sequence(1, 6, 2), sequence(9223372036854775806, 9223372036854775807);
--> [1,2,3] | [3,2,1] | [1,3,5] | [9223372036854775806,9223372036854775807]
SELECT sequence(DATE '2031-01-31', DATE '2031-03-31', INTERVAL '1' MONTH);
--> ["2031-01-31","2031-02-28","2031-03-31"]
SELECT sequence(1, 3, -1);
--! 22023 the step of a sequence must lead to its end
SELECT sequence(1, 3, 0);
--! 22023
SELECT sequence(1, 2000000000);
--! 54000

SELECT map_keys(m), map_values(m), map_entries(m), map_contains_key(m, 'b'), map_contains_key(m, 'c'), map_from_entries(map_entries(m))
FROM (SELECT map('b', NULL, 'a', 1) AS m);
--> ["b","a"] | [null,1] | [{"key":"b","value":null},{"key":"a","value":1}] | t | f | {"b":null,"a":1}
SELECT map_concat(map(1, 1), map(), map(2, 2.5, 1, 3)), map_from_arrays([1, 1], ['a', 'b']);
--> {"1":3.0,"2":2.5} | {"1":"b"}
SELECT map_from_arrays([1], [1, 2]);
--! 22023 a map needs as many keys as values
SELECT map_from_entries([1]);
--! 42804

-- Lambdas.
CREATE TABLE t (id INT, x INT, a ARRAY<INT>, m MAP<STRING,INT>, s ARRAY<STRUCT<k:INT, v:STRING>>);
INSERT INTO t VALUES
  (1, 100, [1, NULL, 3], map('a', 1, 'b', 2), [struct(2, 'b'), NULL, struct(1, 'a')]),
  (2, 200, [], map(), []),
  (3, 300, NULL, NULL, NULL);

SELECT transform(a, x -> x + id), transform(a, (e, i) -> i), filter(a, e -> e > 1), filter(a, (e, i) -> i < 2), transform(a, e -> x)
FROM t ORDER BY id;
--> [2,null,4] | [0,1,2] | [3] | [1,null] | [100,100,100]
--> [] | [] | [] | [] | []
--> NULL | NULL | NULL | NULL | NULL
SELECT exists(a, e -> e = 3), exists(a, e -> e = 9), forall(a, e -> e < 2), forall(a, e -> e < 9) FROM t ORDER BY id;
--> t | NULL | f | NULL
--> f | f | t | t
--> NULL | NULL | NULL | NULL
SELECT transform(array_sort_by_key(s, t -> t.k), t -> t.v), zip_with(a, ['p'], (l, r) -> struct(l, r))[2] FROM t WHERE id = 1;
--> ["a","b",null] | {"col1":3,"col2":null}
SELECT map_filter(m, (k, v) -> v > id), transform_keys(m, (k, v) -> 0), transform_values(m, (k, v) -> [v]) FROM t WHERE id = 1;
--> {"b":2} | {"0":2} | {"a":[1],"b":[2]}
SELECT transform([1, 2], x -> transform([10, 20], y -> x + y)), transform([[1]], x -> transform(x, x -> -x)), transform([1], x -> NULL);
--> [[11,21],[12,22]] | [[-1]] | [null]
SELECT transform([1, 2], x -> CASE x WHEN 1 THEN 0.5 ELSE 1.5 END), transform([parse_json('{"k":1}')], j -> j -> 'k');
--> [0.5,1.5] | [1]
SELECT size(filter(a, e -> e > 0)), count(*) FROM t GROUP BY size(filter(a, other -> other > 0));
--> 2 | 1
--> 0 | 1
--> NULL | 1
SELECT u.id FROM t JOIN (SELECT id, transform(a, e -> e + 1) AS b FROM t) u ON exists(u.b, e -> e = t.id);
--> 1
SELECT transform(a, e -> e + $1) FROM t WHERE id = 1;
--$ 5
--> [6,null,8]

SELECT filter(a, e -> e) FROM t;
--! 42804
SELECT transform(id, e -> e) FROM t;
--! 42804 a lambda applies to an array or a map, not to type integer
SELECT map_filter(m, k -> true) FROM t;
--! 42601 this lambda must have two arguments
SELECT transform(a, (e, e) -> e) FROM t;
--! 42601
SELECT transform(a, e -> (SELECT e)) FROM t;
--! 0A000
SELECT transform(a, e -> sum(e)) FROM t;
--! 42803
SELECT transform_keys(m, (k, v) -> NULL) FROM t;
--! 22004
SELECT aggregate(a, 0) FROM t;
--! 42883

-- Generators.
SELECT id, explode(a) FROM t;
--: id | col
--> 1 | 1
--> 1 | NULL
--> 1 | 3
SELECT explode(m) FROM t;
--: key | value
--> a | 1
--> b | 2
SELECT posexplode(a) AS (i, e) FROM t;
--: i | e
--> 0 | 1
--> 1 | NULL
--> 2 | 3
SELECT inline(s) FROM t;
--: k | v
--> 2 | b
--> NULL | NULL
--> 1 | a
SELECT stack(2, 1, 'a', 2);
--: col0 int4 | col1 text
--> 1 | a
--> 2 | NULL
SELECT * FROM unnest([1, 2], ['a']);
--> 1 | a
--> 2 | NULL
SELECT id, e.item.v FROM t LATERAL VIEW OUTER explode(s) e AS item WHERE item.k IS DISTINCT FROM 2;
--> 1 | NULL
--> 1 | a
--> 2 | NULL
--> 3 | NULL
SELECT pos, col, k FROM t LATERAL VIEW posexplode(a) LATERAL VIEW explode(m) AS k, v WHERE col = v;
--> 0 | 1 | a
SELECT * FROM (SELECT 1) LATERAL VIEW explode([[5], [6]]) AS inner_list LATERAL VIEW OUTER explode(inner_list) AS n;
--> 1 | [5] | 5
--> 1 | [6] | 6
SELECT explode(m) AS one FROM t;
--! 42P10 the generator has 2 columns but 1 names are specified
SELECT abs(1) AS (a, b);
--! 42601
SELECT stack(id, 1) FROM t;
--! 42804
SELECT inline(a) FROM t;
--! 42804 inline needs an array of structs, not type integer[]

SET dialect = postgres;
SELECT array_position([7], 9), array_remove([1, NULL], NULL), array_prepend(0, [1]), array_prepend([1], 0);
--> NULL | {1} | {0,1} | {0,1}
