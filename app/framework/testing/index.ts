export { alone, type AloneOptions } from './controller-alone.js';
export type { FormValues } from './filled-form.js';
export { matchers, type Matchers } from './matchers.js';
export { createTestApp, type TestApp, type TestAppOptions } from './test-app.js';
export { createTestDatabase, type TestDatabase } from './test-database.js';
export type { TestJobs } from './test-jobs.js';
export type { Visitor } from './visitor.js';
