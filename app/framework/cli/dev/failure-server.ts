import { randomUUID } from 'node:crypto';
import type { Application } from '../../application/application.js';
import { createApp } from '../../application/create-app.js';
import { reloadingPages } from '../../application/live-reload.js';
import { plainErrorPage } from '../../controllers/error-view.js';
import { loadEnv } from '../../environment/load-env.js';
import type { HttpResponse } from '../../http/http-response.js';
import { maskText } from '../../logging/mask-text.js';
import { HostGuard } from '../../middleware/host-guard.js';
import { defineRoutes } from '../../routing/define-routes.js';

/** Stands in for an app that cannot start, so that the browser shows why and reloads once that is fixed. */
export async function showFailure(report: string): Promise<Application | undefined> {
  const version = randomUUID();
  const view = {
    status: 500,
    title: 'The app cannot start',
    message: 'Save a fix, and this page reloads.',
    details: maskText(report),
  };
  const page = (): HttpResponse => plainErrorPage(view).withStatus(500);
  try {
    const { PORT = '3000', HOST } = readVariables();
    const app = await createApp({
      routes: defineRoutes(() => {}),
      middleware: [HostGuard, reloadingPages(() => version), page],
      viewsDir: import.meta.dirname,
    });
    await app.listen({ port: Number(PORT), host: HOST, manageProcess: false });
    return app;
  } catch {
    // The failure may be the port or `.env` itself. The terminal has the report already.
    return undefined;
  }
}

function readVariables(): Partial<Record<string, string>> {
  return loadEnv({
    '~standard': { version: 1, vendor: 'plinth', validate: (value) => ({ value }) },
  }) as Record<string, string>;
}
