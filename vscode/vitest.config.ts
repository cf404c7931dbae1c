import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['vscode/test/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts', 'vscode/test/support/global-setup.ts'],
    // Every wait is for a condition. The limits only have to outlast a busy machine.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
    fileParallelism: false,
    reporters: ['verbose'],
  },
});
