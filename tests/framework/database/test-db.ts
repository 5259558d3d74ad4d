import { openDatabase, type DatabaseOptions } from 'plinth-mvc/database';
import { createTestDatabase } from 'plinth-mvc/testing';
import { onTestFinished } from 'vitest';

/** The URL of an empty database: SQLite, or PostgreSQL under `npm run test:postgres`. */
export async function newDatabase() {
  const { url, drop } = await createTestDatabase();
  onTestFinished(drop);
  return url;
}

/** Opens a database until the test ends: by default, a new one. */
export async function testDb(options: Partial<DatabaseOptions> = {}) {
  const db = await openDatabase({ ...options, url: options.url ?? (await newDatabase()) });
  onTestFinished(() => db.dispose());
  return db;
}

/** A PostgreSQL URL whose connections have one more setting. */
export function withSetting(address: string, setting: string) {
  const url = new URL(address);
  url.searchParams.set('options', `${url.searchParams.get('options') ?? ''} -c ${setting}`);
  return url.href.replaceAll('+', '%20');
}
