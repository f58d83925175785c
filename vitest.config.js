import { defineConfig } from 'vitest/config';

const HOUR = 3_600_000;
const common = {
  testTimeout: 120_000,
  hookTimeout: 300_000,
  // Tests run against the built package as Node itself loads it.
  server: { deps: { external: [/\/dist\//] } },
};

function project(name, settings) {
  return { test: { ...common, name, ...settings } };
}

export default defineConfig({
  test: {
    // Most tests wait for a process of their own, so no core need be kept for vitest itself.
    maxWorkers: '100%',
    projects: [
      project('unit', {
        include: ['test/**/*.test.js'],
        exclude: ['test/browser/**', 'test/install/**', 'test/spark/**', 'test/tools/**'],
      }),
      project('fuzz', {
        include: ['test/**/*.property.test.js'],
        exclude: ['test/tools/**'],
        testTimeout: HOUR,
        env: {
          FUZZ_SCALE: process.env.FUZZ_SCALE ?? '50',
          FUZZ_SEED: process.env.FUZZ_SEED ?? String(Date.now() % 2 ** 31),
        },
      }),
      project('browser', { include: ['test/browser/*.test.js'] }),
      project('install', { include: ['test/install/*.test.js'], testTimeout: 600_000 }),
      project('tools', { include: ['test/tools/*.test.js'], testTimeout: 300_000 }),
      project('spark', { include: ['test/spark/*.test.js'], testTimeout: 600_000 }),
    ],
  },
});
