import { join } from 'node:path';
import Sqlite from 'better-sqlite3';

/** The session that Fastify's copy of the example starts with. */
export const FASTIFY_LOGIN = { id: 'the-writer', secret: 'a secret for nothing but this benchmark' };

/** As Plinth opens it: a write is synced to disk before it is answered. */
export function openExample() {
  const db = new Sqlite(join(process.env.DATA_DIR, 'app.sqlite'));
  return db.exec('pragma journal_mode = WAL; pragma synchronous = FULL; pragma foreign_keys = ON');
}
