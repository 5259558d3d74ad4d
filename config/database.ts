import { join } from 'node:path';
import type { DatabaseOptions } from 'plinth-mvc/database';
import { migrations } from '../app/migrations/index.js';
import { seed } from '../app/migrations/seed.js';
import type { Env } from './env.js';

export function databaseOptions(env: Env): DatabaseOptions {
  return {
    url: env.DATABASE_URL ?? `sqlite:${join(env.DATA_DIR, 'app.sqlite')}`,
    queryTimeout: 10_000,
    shareCommits: true,
    migrations,
    seed: env.NODE_ENV === 'production' ? undefined : seed,
  };
}
