import { afterAll, describe, expect, test } from 'vitest';
import { loadScript, manualPaths, ScriptRunner, scriptPaths } from './rig/script-runner.ts';

const runner = new ScriptRunner();
afterAll(() => runner.close());

for (const script of [...scriptPaths(), ...manualPaths()].map(loadScript)) {
  describe(script.path, () => {
    test.each(script.configurations)('%s', async (configuration) => {
      expect((await runner.check(script, configuration)).join('\n\n')).toBe('');
    });
  });
}
