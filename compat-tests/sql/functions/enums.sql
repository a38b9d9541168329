CREATE TYPE depth AS ENUM ('shallow', 'middling', 'deep');

SELECT enum_first(NULL::depth), enum_last(NULL::depth), enum_range(NULL::depth), enum_range('middling'::depth, NULL), enum_range('deep'::depth, 'shallow');
--> shallow | deep | {shallow,middling,deep} | {middling,deep} | {}
SELECT min(d), max(d) FROM unnest('{deep,middling}'::depth[]) d;
--> middling | deep
