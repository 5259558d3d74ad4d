import { defineConfig } from 'vitest/config';

export default defineConfig({
  // `plinth-mvc` resolves to the framework's source, so tests need no build.
  ssr: { resolve: { conditions: ['plinth-source'] } },
  test: { include: ['tests/{app,framework}/**/*.test.ts'], testTimeout: 30_000 },
});
