import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SETTINGS } from './declarations.ts';

test('the manual lists every setting as it is declared', () => {
  const manual = readFileSync(new URL('../../../docs/settings.md', import.meta.url), 'utf8');
  const declared = [...SETTINGS.values()].map(
    ({ name, format, initial, summary }) => `| \`${name}\` | \`${format.show(initial) || "''"}\` | ${summary} |`,
  );
  expect(
    manual
      .split('\n')
      .filter((line) => line.startsWith('| `'))
      .sort(),
  ).toEqual(declared.sort());
});
