import { expect, test } from 'vitest';
import { judge } from './judge.ts';
import { parseRecords } from './records.ts';

const FILE = `# A comment
statement error
SELECT nonsense

onlyif mysql # and not us
statement ok
SELECT 1 DIV 2

query IRT rowsort label-1
SELECT a, b, c
FROM t
----
-2
0.500
(empty)
10
NULL
x

query I nosort
SELECT 1
----
1 values hashing to b026324c6904b2a9cb4b88d6d61c81d1

skipif postgresql
halt

statement ok
SELECT 2

halt

statement ok
SELECT 3
`;

const [refused, listed, hashed] = parseRecords(FILE);

function answer(...rows) {
  return { columns: rows[0].map(() => ({ dataTypeID: 25 })), rows, error: null };
}

test('reads the records that apply, up to a halt', () => {
  expect(parseRecords(FILE).map((record) => record.line)).toEqual([2, 9, 20, 28]);
});

test('renders and sorts values before comparing them', () => {
  expect(judge(listed, answer(['10', null, 'x'], ['-2.9', '0.5', '']))).toBeNull();
  expect(judge(listed, answer(['10', '0', 'x'], ['-2.9', '0.5', '']))).toMatch(/^expected/);
});

test('compares hashes', () => {
  expect(judge(hashed, answer(['1']))).toBeNull();
  expect(judge(hashed, answer(['2']))).toMatch(/^expected/);
});

test('takes only a real refusal as the error that a record wants', () => {
  const failing = (code) => ({ columns: [], rows: [], error: { code, message: 'no' } });
  expect(judge(refused, failing('42703'))).toBeNull();
  expect(judge(refused, failing('XX000'))).toBe('XX000 no');
  expect(judge(refused, answer(['1']))).toBe('succeeded, but should fail');
});
