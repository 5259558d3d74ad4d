import type { AppOptions } from 'plinth-mvc';
import { ErrorsController } from '../app/controllers/errors-controller.js';
import { providers } from './container.js';
import type { Env } from './env.js';
import { middleware } from './middleware.js';
import { routes } from './routes.js';
import { viewHelpers } from './views.js';

export function appOptions(env: Env): AppOptions {
  return {
    routes,
    middleware,
    providers: providers(env),
    errorsController: ErrorsController,
    viewHelpers,
    errorSummary: true,
    openApi: { title: 'Articles API', version: '1.0.0' },
    url: env.APP_URL,
    allowedHosts: env.ALLOWED_HOSTS,
    corsOrigins: env.CORS_ORIGINS,
    trustedProxies: env.TRUSTED_PROXIES,
    debug: env.NODE_ENV === 'development',
    logLevel: env.LOG_LEVEL,
  };
}
