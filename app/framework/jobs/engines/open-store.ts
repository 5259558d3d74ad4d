import type { Database } from '../../database/database.js';
import type { Logger } from '../../logging/logger.js';
import type { JobStore } from '../job-store.js';
import { SqliteJobStore } from './sqlite-job-store.js';

export async function openJobStore(db: Database, logger: Logger): Promise<JobStore> {
  return db.kind === 'sqlite'
    ? SqliteJobStore.open(db)
    : (await import('./pg-boss-job-store.js')).PgBossJobStore.open(db, logger);
}
