import { defineConfig } from 'vitest/config';

const project = (name: string, include: string[], more = {}) => ({
  extends: true as const,
  test: { name, include, ...more },
});

export default defineConfig({
  // `plinth-mvc` resolves to the framework's source. Only tests that start a process use the build.
  ssr: { resolve: { conditions: ['plinth-source'] } },
  test: {
    testTimeout: 60_000,
    setupFiles: ['tests/app/matchers.ts'],
    projects: [
      project('app', ['tests/app/**/*.test.ts']),
      // The framework has no module-level state, so its test files can share one loaded copy.
      project('framework', ['tests/framework/**/*.test.ts'], { isolate: false }),
      project('browser', ['tests/browser/**/*.test.ts']),
      project('install', ['tests/framework/cli/install.ts'], { testTimeout: 900_000, hookTimeout: 900_000 }),
      // Whatever touches a database runs again on PostgreSQL, with the tests that only it can pass.
      project(
        'postgres',
        ['tests/{app,framework/{auth,database,session}}/**/*.test.ts', 'tests/framework/**/*.postgres.ts'],
        {
          globalSetup: ['tests/framework/postgres-setup.ts'],
        },
      ),
    ],
  },
});
