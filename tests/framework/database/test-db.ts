import { openDatabase, type DatabaseOptions } from 'plinth-mvc/database';
import { createTestDatabase } from 'plinth-mvc/testing';
import { onTestFinished } from 'vitest';

/** An empty database: SQLite, or PostgreSQL under `npm run test:postgres`. */
export async function testDb(options: Omit<DatabaseOptions, 'url'> = {}) {
  const { url, drop } = await createTestDatabase();
  onTestFinished(drop);
  const db = await openDatabase({ url, ...options });
  onTestFinished(() => db.dispose());
  return db;
}
