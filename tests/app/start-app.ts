import { createTestApp, type TestAppOptions } from 'plinth-mvc/testing';
import { onTestFinished } from 'vitest';
import { appOptions } from '../../config/app.js';
import { readEnv } from '../../config/env.js';

/** The real app on a database of its own, closed when the test ends. */
export async function startApp(options?: TestAppOptions) {
  const app = await createTestApp((variables) => appOptions(readEnv({ file: false, variables })), options);
  onTestFinished(app.close);
  return app;
}
