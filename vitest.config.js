import { defineConfig } from 'vitest/config';

const timeouts = { testTimeout: 90_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.js'], exclude: ['test/real/**'], ...timeouts } },
      { test: { name: 'real', include: ['test/real/**/*.test.js'], ...timeouts } },
    ],
  },
});
