import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/live/*.live.ts'],
    globalSetup: ['test/live/require-endpoints.ts', 'test/support/global-setup.ts'],
    reporters: 'verbose',
    // A local model may have to load first.
    testTimeout: 300_000,
  },
});
