import { join } from 'node:path';
import { provide, type Provider } from 'plinth-mvc';
import { Database, openDatabase } from 'plinth-mvc/database';
import { migrations } from '../app/migrations/index.js';
import { seed } from '../app/migrations/seed.js';
import type { Env } from './env.js';

/** The services that the container cannot build from a class alone. */
export function providers(env: Env): Provider[] {
  return [
    provide(Database, {
      useFactory: () =>
        openDatabase({
          url: env.DATABASE_URL ?? `sqlite:${join(env.DATA_DIR, 'app.sqlite')}`,
          migrations,
          seed: env.NODE_ENV === 'production' ? undefined : seed,
        }),
    }),
  ];
}
