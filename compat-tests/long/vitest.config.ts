import { defineConfig } from 'vitest/config';

/** These tests take minutes or need more than Node, so each has a command of its own. */
export default defineConfig({
  test: { include: ['compat-tests/long/*.test.ts'], maxWorkers: 1, testTimeout: 600_000, hookTimeout: 600_000 },
});
