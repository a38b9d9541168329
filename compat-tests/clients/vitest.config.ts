import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['compat-tests/clients/**/*.test.ts'], maxWorkers: 1, testTimeout: 120_000, hookTimeout: 120_000 },
});
