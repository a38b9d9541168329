CREATE TABLE words (id int, word text, code char(4));
INSERT INTO words VALUES (1, 'lakehouse', 'ab'), (2, '50%_off', 'abcd'), (3, 'É😀a', NULL), (4, '', ''), (5, NULL, 'a%'), (6, 'ababa', 'b');

SELECT id, word LIKE '%a', word LIKE '__a', word LIKE '%\%\_%', word LIKE 'aba%aba', word LIKE '%a_e%s_', word ILIKE 'é%', word NOT LIKE '', word LIKE word
FROM words ORDER BY id;
--> 1 | f | f | f | f | t | f | t | t
--> 2 | f | f | t | f | f | f | t | t
--> 3 | t | t | f | f | f | t | t | t
--> 4 | f | f | f | f | f | f | f | t
--> 5 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
--> 6 | t | f | f | f | f | f | t | t

-- A char(n) is matched with its padding.
SELECT id, code LIKE 'ab', code LIKE 'ab__', code ~ ' $', code LIKE 'a!%%' ESCAPE '!' FROM words ORDER BY id;
--> 1 | f | t | t | f
--> 2 | f | t | f | f
--> 3 | NULL | NULL | NULL | NULL
--> 4 | f | f | t | f
--> 5 | f | f | t | t
--> 6 | f | f | t | f
SELECT 'a\b' LIKE 'a\b' ESCAPE '', 'a\b' LIKE 'a\b' ESCAPE '#', 'a#' LIKE 'a##' ESCAPE '#';
--> t | t | t
SELECT 'ab' LIKE 'a\';
--! 22025 LIKE pattern must not end with escape character
SELECT 'ab' LIKE 'a' ESCAPE '##';
--! 22025 invalid escape string

SELECT id, word SIMILAR TO '(lake|aba)%', word SIMILAR TO '[0-9]{2}\%%', word NOT SIMILAR TO '_*a', word SIMILAR TO 'lake.ouse' FROM words ORDER BY id;
--> 1 | t | f | t | f
--> 2 | f | t | t | f
--> 3 | f | f | f | f
--> 4 | f | f | t | f
--> 5 | NULL | NULL | NULL | NULL
--> 6 | t | f | f | f
SELECT substring('foobarbar' SIMILAR '%#"b%#"' ESCAPE '#'), substring('foobar' SIMILAR '#"o_b#"%' ESCAPE '#');
--> barbar | NULL

-- The longest match wins, unless the first quantifier is lazy.
SELECT substring('weeknights' FROM 'wee|week|weekn'), substring('XY1234Z' FROM 'Y*([0-9]{1,3})'), substring('XY1234Z' FROM 'Y*?([0-9]{1,3})');
--> weekn | 123 | 1
SELECT regexp_match('abc01234xyz', '(.*?)(\d+)(.*)'), regexp_match('abc01234xyz', '^(.*?)(\d+)(\D*)$'), regexp_match('b', '(a)|(b)');
--> {abc,0,""} | {abc,01234,xyz} | {NULL,b}

SELECT regexp_replace('abc', 'b*', '-', 'g'), regexp_replace('😀é', '', '-', 'g'), regexp_replace('a.b', '(\w)\.', '\&\\\1\2'), regexp_replace('aAaA', 'a', '-', 2, 2, 'i');
--> -a--c- | -😀-é- | a.\ab | aA-A
SELECT regexp_replace('é foo éfoo foo_ foo', '\yfoo\y', '-', 'g'), regexp_replace('naïve one', '\m(\w)', '<\1', 'g'), regexp_replace('naïve one', '\M', '>', 'g');
--> é - éfoo foo_ - | <naïve <one | naïve> one>
SELECT E'a\nb' ~ '^a.b$', E'a\nb' ~ '(?n)^b$', regexp_like(E'a\nb', 'a[^x]b', 'n'), 'a+' ~ '***=a+', 'ab' ~ '(?x) a  b # both', 'xb' ~ '(?<!a)b';
--> t | t | f | t | t | t
SELECT regexp_split_to_array(' a  b', '\s*'), regexp_split_to_array('a,b,', ','), regexp_instr('😀a1b22', '([a-z])(\d+)', 1, 2, 1, '', 1), regexp_count('aaa', 'a*');
--> {"",a,b} | {a,b,""} | 5 | 2

SELECT 'a' ~ '(a';
--! 2201B invalid regular expression: parentheses () not balanced
SELECT 'a' ~ '[b-a]';
--! 2201B invalid regular expression: invalid character range
SELECT 'a' ~ 'a**';
--! 2201B invalid regular expression: quantifier operand invalid
SELECT 'a' ~ '\q';
--! 2201B invalid regular expression: invalid escape \ sequence
SELECT regexp_match('a', 'a', 'g');
--! 22023 regexp_match() does not support the "global" option
SELECT regexp_like('a', 'a', 'z');
--! 22023 invalid regular expression option: "z"

--@ script lakewire
-- A matcher that backtracks would not finish these.
SELECT (repeat('a', 50000) || '!') ~ '^(a+)+$', repeat('a', 50000) LIKE repeat('%a', 50) || '%b%';
--> f | f

SELECT 'aa' ~ '(a)\1';
--! 0A000 a back-reference in a regular expression is not supported

SELECT 'ab' ~ 'a(?=b)';
--! 0A000 a lookahead constraint in a regular expression is not supported

SELECT 'un café' ~ '\ycafé\y';
--! 0A000

SELECT 'a' ~ repeat('\w{255}', 4000);
--! 2201B invalid regular expression: regular expression is too complex
