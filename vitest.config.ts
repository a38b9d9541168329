import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{core,storage,index,engine,server,client,compat-tests,bench}/**/*.test.ts'],
    exclude: ['compat-tests/long/**', 'compat-tests/clients/{programs,drivers}/**'],
    // Each server has threads of its own, so two test processes already fill a small machine.
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Compiled code is loaded by Node itself, as it is for users and in worker threads.
    server: { deps: { external: [/\/dist\//] } },
  },
});
