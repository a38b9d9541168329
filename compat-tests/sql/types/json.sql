CREATE TABLE orders (id int, doc jsonb);

INSERT INTO orders VALUES
  (1, '{"customer": "Ada", "lines": [{"sku": 9007199254740993, "qty": 2}, {"sku": 7, "qty": 1, "tags": ["a", "b"]}]}'),
  (2, '{"customer": null, "lines": []}'),
  (3, NULL);

SELECT id, doc ->> 'customer', doc #> '{lines,0,sku}' FROM orders ORDER BY id;
--> 1 | Ada | 9007199254740993
--> 2 | NULL | NULL
--> 3 | NULL | NULL

SELECT id FROM orders WHERE doc @> '{"lines": [{"tags": ["b"]}]}';
--> 1

SELECT id, line ->> 'sku', value -> 'qty' FROM orders, jsonb_array_elements(doc -> 'lines') line ORDER BY 2;
--> 1 | 7 | 1
--> 1 | 9007199254740993 | 2

SELECT l.* FROM orders, jsonb_to_recordset(doc -> 'lines') l(sku bigint, qty int, tags text[]) ORDER BY sku;
--> 7 | 1 | {a,b}
--> 9007199254740993 | 2 | NULL

SELECT * FROM json_populate_recordset((SELECT o FROM orders o WHERE id = 3), '[{"id": 4, "doc": {"a": 1}}, {"id": "5"}]') ORDER BY id;
--> 4 | {"a": 1}
--> 5 | NULL

SELECT json_agg(o ORDER BY id) FROM orders o WHERE id > 1;
--> "[{\"id\":2,\"doc\":{\"lines\": [], \"customer\": null}}, \n {\"id\":3,\"doc\":null}]"

SELECT json_agg(id), jsonb_object_agg(id, doc) FROM orders WHERE false;
--> NULL | NULL

UPDATE orders SET doc = jsonb_set(doc, '{customer}', '"Grace"') - 'lines' WHERE id = 2 RETURNING doc;
--> {"customer": "Grace"}

SELECT doc['lines'][0]['qty'] FROM orders WHERE id = 1;
--> 2

SELECT jsonb_set_lax('{"a": 1}', '{a}', NULL), jsonb_set('{}', '{a}', '1', create_if_missing => false);
--> {"a": null} | {}

SELECT '{"__proto__": 1, "constructor": 2}'::jsonb || '{"toString": 3}';
--> {"toString": 3, "__proto__": 1, "constructor": 2}

SELECT length((repeat('[', 1000) || repeat(']', 1000))::jsonb::text);
--> 2000

--@ script lakewire
SELECT repeat('[', 1001)::json;
--! 54001 JSON is nested more than 1000 levels deep

SELECT ('[' || repeat('1e131071,', 1000) || '1]')::jsonb;
--! 54000

SELECT id FROM orders WHERE doc @? '$.lines';
--! 0A000 jsonpath is not supported
