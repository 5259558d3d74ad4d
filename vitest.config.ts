import { defaultExclude, defineConfig } from 'vitest/config';

const SLOW = { testTimeout: 900_000, hookTimeout: 900_000 };
const WITH_POSTGRES = { globalSetup: ['tests/framework/postgres-setup.ts'] };
// These start compilers, servers and new apps, or move gigabytes.
const CLI = 'tests/framework/cli/**/*.test.ts';
const MEMORY = 'tests/framework/*/memory.test.ts';

const project = (name: string, include: string[], more = {}) => ({
  extends: true as const,
  test: { name, include, ...more },
});

export default defineConfig({
  // `plinth-mvc` resolves to the framework's source. Only tests that start a process use the build.
  ssr: { resolve: { conditions: ['plinth-source'] } },
  test: {
    maxWorkers: '100%',
    testTimeout: 60_000,
    setupFiles: ['tests/app/matchers.ts'],
    projects: [
      project('app', ['tests/app/**/*.test.ts']),
      // The framework has no module-level state, so its test files can share one loaded copy.
      project('framework', ['tests/framework/**/*.test.ts'], {
        isolate: false,
        exclude: [...defaultExclude, CLI, MEMORY],
      }),
      project('cli', [CLI], SLOW),
      project('memory', [MEMORY]),
      project('s3', ['tests/framework/**/*.s3.ts'], { hookTimeout: 120_000 }),
      project('crashes', ['tests/crashes/**/*.test.ts'], { ...SLOW, maxConcurrency: 6 }),
      project('browser', ['tests/browser/**/*.test.ts']),
      project('docs', ['tests/docs/**/*.test.ts'], SLOW),
      project('install', ['tests/framework/cli/install.ts'], SLOW),
      project('released', ['tests/released/**/*.test.ts'], { ...SLOW, ...WITH_POSTGRES }),
      // Whatever touches a database runs again on PostgreSQL, with the tests that only it can pass.
      project(
        'postgres',
        [
          'tests/{app,framework/{auth,database,jobs,live,monitoring,resources,session}}/**/*.test.ts',
          'tests/framework/**/*.postgres.ts',
        ],
        WITH_POSTGRES,
      ),
    ],
  },
});
