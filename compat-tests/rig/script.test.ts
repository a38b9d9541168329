import { expect, test } from 'vitest';
import { agrees } from './expectations.ts';
import { formatRow, parseRow, parseScript } from './script.ts';

test('every row has a spelling of its own', () => {
  const row = [null, 'NULL', '', ' a', 'a | b', '|', 'a|b', '"x"', 'x\ny', '\\', '{"a": 1}'];
  expect(parseRow(formatRow(row))).toEqual(row);
});

test('a semicolon in quotes ends no statement', () => {
  const steps = parseScript("SELECT 'a;\nb', E'\\';\n', $$;\n$$; -- why\n--> x\nSELECT 2;\n");
  expect(steps.map(({ start, expected }) => [start, expected])).toEqual([
    [0, ['--> x']],
    [5, []],
  ]);
});

test.each([
  ['SELECT a FROM t;', ['--> 2', '--> 1'], true],
  ['SELECT rank() OVER (ORDER BY a) FROM t;', ['--> 2', '--> 1'], true],
  ['SELECT a FROM t ORDER BY (a);', ['--> 2', '--> 1'], false],
  ['SELECT a FROM t;', ['--> 1'], false],
  ['SELECT a FROM t;', ['--> 1', '--> 2', '--> 2'], false],
  ['SELECT a FROM t;', ['--! 42P01 no'], false],
])('%s giving %j agrees with rows 1 and 2: %s', (sql, actual, verdict) => {
  expect(agrees(parseScript(`${sql}\n--> 1\n--> 2`)[0], actual)).toBe(verdict);
});

test.each(['--@ olny rows\nSELECT 1;', '--@ only row\nSELECT 1;', 'SELECT 1;\n\n--> 1', 'SELECT 1'])(
  'a slip in a script is refused: %j',
  (text) => expect(() => parseScript(text)).toThrow(),
);
