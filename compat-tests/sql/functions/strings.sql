SELECT format('%s|%5s|%-5s|%*s|%%|%2$s|%s', 'a', 'é😀', true, -3, NULL), format('%I.%I %L %L %L', 'a b', 'c', 'x''\', NULL, 1.50), format(NULL, 1);
--> "a|   é😀|t    |   |%|é😀|t" | "\"a b\".c E'x''\\\\' NULL '1.50'" | NULL
SELECT format('%3$*2$s|%1$s', 'a', 4, 'b'), format('plain');
--> "   b|a" | plain
SELECT format('%s %s', 1);
--! 22023 too few arguments for format()
SELECT format('%d', 1);
--! 22023 unrecognized format() type specifier "d"
SELECT format('100%');
--! 22023 unterminated format() type specifier
SELECT format('%0$s', 1);
--! 22023 format specifies argument 0, but arguments are numbered from 1
SELECT format('%I', NULL);
--! 22004 null values cannot be formatted as an SQL identifier

SELECT concat(true, 1.50, ARRAY[1, 2], NULL, 'a'::char(3), '|'), true || '!', 'n' || 1.50, 'a'::char(3) || 'b', concat_ws(NULL, 'a'), concat_ws(',', NULL, '', 'a');
--> "t1.50{1,2}a  |" | true! | n1.50 | ab | NULL | ,a
SELECT quote_ident('plain'), quote_ident('Mixed'), quote_ident('a"b'), quote_ident('user'), quote_literal(true), quote_nullable(NULL::int);
--> plain | "\"Mixed\"" | "\"a\"\"b\"" | "\"user\"" | 'true' | "NULL"
SELECT length('a  '::char(5)), octet_length('a'::char(5)), upper('ᾳǆß'), lower('ΟΔΟΣ İ'), initcap('o''neil 2nd_éa');
--> 1 | 5 | ᾼǄß | οδοσ i | O'Neil 2nd_Éa

SELECT encode(repeat('x', 60)::bytea, 'base64'), decode(E'YW\nJj', 'base64'), decode('61 62', 'HEX'), encode('\x00ff5c41', 'escape'), decode('\000\\a', 'escape');
--> "eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4\neHh4" | \x616263 | \x6162 | \000\377\\A | \x005c61
SELECT decode('abc', 'hex');
--! 22023 invalid hexadecimal data: odd number of digits
SELECT decode('YQ', 'base64');
--! 22023 invalid base64 end sequence
SELECT decode('\9', 'escape');
--! 22P02 invalid input syntax for type bytea
SELECT convert_to('€', 'LATIN1');
--! 22P05 character with byte sequence 0xe2 0x82 0xac in encoding "UTF8" has no equivalent in encoding "LATIN1"

--@ script lakewire
-- A result past the size limit is an error, and the server carries on.
SELECT length(repeat('ab', 2000000000));
--! 54000 requested length too large

SELECT length(lpad('a', 2000000000));
--! 54000 requested length too large

SELECT length(replace(repeat('a', 30000), 'a', repeat('b', 30000)));
--! 54000 requested length too large

SELECT length(format('%2000000000s', 'a'));
--! 54000 requested length too large

SELECT cardinality(array_fill(0, ARRAY[100000, 100000]));
--! 54000 array size exceeds the maximum allowed (16777216)

SELECT cardinality(array_fill(repeat('x', 1000000), ARRAY[100000]));
--! 54000 requested length too large
