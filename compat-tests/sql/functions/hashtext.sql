-- Every length of the last block, with none to three whole blocks before it.
SELECT sum(hashtext(left('the quick brown fox jumps over the lazy dog', n))) FROM generate_series(0, 43) n;
--> -9832004159
SELECT hashtext(''), hashtext('żółć and 日本語');
--> -1477818771 | -818727487
