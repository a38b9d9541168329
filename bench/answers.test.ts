import { expect, test } from 'vitest';
import { differenceBetween } from './answers.ts';

const answer = (text) => ({ columns: ['k', 'v'], rows: text.split(';').map((row) => row.split(',')) });

test.each([
  ['', '1,a;2,b', '2,b;1,a', 'exact', true],
  ['', '1,a;1,a;2,b', '1,a;2,b;2,b', 'exact', false],
  ['ORDER BY k', '1,a;2,b', '2,b;1,a', 'exact', false],
  ['ORDER BY k DESC', '2,a;2,b;1,c', '2,b;2,a;1,c', 'exact', true],
  ['ORDER BY k LIMIT 2', '1,a;2,b', '1,a;2,c', 'exact', true],
  ['ORDER BY k LIMIT 2', '1,a;2,b', '1,a;3,b', 'exact', false],
  ['ORDER BY k LIMIT 2', '1,a;2,b', '1,c;2,b', 'exact', false],
  ['ORDER BY k LIMIT 3', '1,a;2,b', '1,a;2,c', 'exact', false],
  ['', '0.33333333333333333333,a  ', '0.3333333333333333,a', 'loose', true],
  ['', '0.33333333333333333333,a', '0.3333333333333333,a', 'exact', false],
  ['', '1000000.01,a', '1000000.02,a', 'loose', false],
  ['', '1,a', '1,a;1,a', 'loose', false],
])('under "%s", %s and %s (%s) agree: %s', (clause, ours, theirs, strictness, agree) => {
  const difference = differenceBetween(`SELECT k, v FROM t ${clause}`, answer(ours), answer(theirs), strictness);
  expect(difference === null).toBe(agree);
});
