export { sql, type Generated } from 'kysely';
export { BaseModel, type Row } from './base-model.js';
export { Database, type Tables } from './database.js';
export { Migrator, type Migration, type Migrations, type MigrationStatus } from './migrator.js';
export { openDatabase, type DatabaseOptions } from './open-database.js';
export type { Page, PageRequest } from './paginate.js';
export { provideDatabaseRateLimits } from './database-rate-limits.js';
export { provideDatabaseSessions } from './database-sessions.js';
export { isReferenceViolation, isUniqueViolation } from './violations.js';
