import { expect, test } from 'vitest';
import { examplesIn, serverOfManual } from './manual.ts';

test('the TypeScript examples of the manual do what it says', async () => {
  const { run, orders } = await serverOfManual();
  const [changes, failure] = examplesIn('ts');
  await run(process.execPath, '--input-type=module', '-e', changes);
  const printed = await run(process.execPath, '--input-type=module', '-e', failure);
  expect(failure).toContain(`; // ${printed}`);
  expect(printed).toContain('row 2');
  expect(await orders()).toEqual(['1,placed,19.50', '2,paid,19.50', '4,placed,7.25']);
});
