import type * as Flexible from 'rate-limiter-flexible';
import { load } from '../commonjs.js';
import { provide, type Provider } from '../container/provider.js';
import { RateLimitStore, type LimiterOptions } from '../middleware/rate-limit-store.js';
import { Database } from './database.js';
import { FrameworkTable } from './framework-table.js';
import type { Migrations } from './migrator.js';

interface Count {
  points: number;
  expiresAt: number;
}
type Table = FrameworkTable<{ plinthRateLimits: Count }>;

const migrations: Migrations = {
  'plinth/rate-limits-1': {
    up: ({ schema }) =>
      schema
        .createTable('plinthRateLimits')
        .addColumn('key', 'text', (column) => column.primaryKey())
        .addColumn('points', 'bigint', (column) => column.notNull())
        .addColumn('expiresAt', 'bigint', (column) => column.notNull())
        .execute(),
  },
};

/** Has `RateLimit` count in the app's `Database`, so that a restart resets nothing and all instances share a count. */
export function provideDatabaseRateLimits(): Provider {
  return provide(RateLimitStore, {
    inject: [Database],
    useFactory: async (db) => {
      const table: Table = await FrameworkTable.open(db, 'plinthRateLimits', migrations);
      return { createLimiter: (options: LimiterOptions) => createLimiter(table, options) };
    },
  });
}

// The package's own SQL stores each want a connection of their own kind, and would bypass open transactions.
function createLimiter(table: Table, options: LimiterOptions): Flexible.RateLimiterAbstract {
  const Store = load('rate-limiter-flexible/lib/RateLimiterStoreAbstract.js');
  const Result = load('rate-limiter-flexible/lib/RateLimiterRes.js');

  class DatabaseLimiter extends Store {
    _upsert(key: string, points: number, duration: number): Promise<Count> {
      return addPoints(table, key, points, duration);
    }

    _getRateLimiterRes(_key: string, added: number, { points, expiresAt }: Count): Flexible.RateLimiterRes {
      return new Result(
        Math.max(options.points - points, 0),
        Math.max(expiresAt - Date.now(), 0),
        points,
        points === added,
      );
    }
  }
  return new DatabaseLimiter(options);
}

/** One statement, so that requests which count at the same moment lose nothing. */
async function addPoints(table: Table, key: string, points: number, duration: number): Promise<Count> {
  await table.sweep();
  const now = Date.now();
  const [count] = await table.database.raw<Count>`
    insert into "plinthRateLimits" as kept ("key", "points", "expiresAt")
    values (${key}, ${Math.max(points, 0)}, ${now + Math.ceil(duration)})
    on conflict ("key") do update set
      "points" = case when kept."expiresAt" > ${now} then kept."points" + ${points} else excluded."points" end,
      "expiresAt" = case when kept."expiresAt" > ${now} then kept."expiresAt" else excluded."expiresAt" end
    returning "points", "expiresAt"`;
  return count!;
}
