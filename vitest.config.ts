import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/fresh-build.ts',
    // Generous, because a slow machine must not fail a test. Speed is measured by the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
    expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 25 } },
    server: { deps: { external: [/\/dist\//] } },
  },
});
