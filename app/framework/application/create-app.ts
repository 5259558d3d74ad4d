import type { Container } from '../container/container.js';
import { ErrorResponder } from '../controllers/error-responder.js';
import { DEFAULT_LIMITS, mergeLimits } from '../http/incoming/limits.js';
import { trustProxies } from '../http/incoming/proxies.js';
import { mediaTypeOf } from '../http/message/media-type.js';
import { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { defaultMiddleware } from '../middleware/default-middleware.js';
import { PlinthError } from '../plinth-error.js';
import { ChainBuilder } from '../routing/chain.js';
import { Dispatcher } from '../routing/dispatcher.js';
import { MethodOverride } from '../routing/method-override.js';
import { assertNoDuplicates, namedPatterns } from '../routing/route-checks.js';
import { knownControllers } from '../routing/route-plan.js';
import { linkRouters } from '../routing/router.js';
import { serveRouters } from '../routing/serve-routers.js';
import { Site } from '../urls/site.js';
import { UrlGenerator } from '../urls/url-generator.js';
import { ExcessFilesError } from '../validation/excess-files-error.js';
import { PublicFiles } from '../views/public-files.js';
import { appContainer } from './app-container.js';
import { appFolders } from './app-folders.js';
import type { AppOptions } from './app-options.js';
import { Application } from './application.js';
import { Kernel } from './kernel.js';
import { Languages } from './languages.js';
import { counted, handOutQueryLog, traced, withRequestLog } from './watching.js';

/** `plinth dev` sets this variable for the app that it starts. */
export const DEV_VARIABLE = 'PLINTH_DEV';

/**
 * Checks the routes, services and views, builds the singletons, and gives an app that is ready to answer.
 *
 * @example
 * const app = await createApp({ routes });
 * const { url } = await app.listen({ port: 3000 });
 */
export async function createApp(options: AppOptions): Promise<Application> {
  if (typeof options?.routes?.collect !== 'function') {
    throw new PlinthError('E_INVALID_OPTION', 'createApp() needs { routes }, made by defineRoutes().');
  }
  const { debug = process.env.NODE_ENV === 'development', middleware = defaultMiddleware() } = options;
  if (typeof middleware?.[Symbol.iterator] !== 'function') {
    throw new PlinthError('E_INVALID_OPTION', 'middleware must be a list. Leave it out for the default one.');
  }
  const site = new Site(options.url);
  const limits = mergeLimits(DEFAULT_LIMITS, options.limits);
  const { viewsDir, publicDir, tempDir } = appFolders(options);
  const files = new PublicFiles(publicDir, site.basePath, debug ? 0 : 1000);
  const override = options.methodOverride === false ? undefined : new MethodOverride(options.methodOverride);
  const routers = linkRouters(options.routes.collect());
  assertNoDuplicates(routers);
  const urls = new UrlGenerator(site, namedPatterns(routers));

  const container = appContainer(options, { debug, site, routers, urls, files, override, viewsDir });
  const errors = new ErrorResponder(container, options.errorsController, debug);
  const chains = new ChainBuilder(container);
  const controllers = knownControllers(routers, options);
  const map = serveRouters(routers, { container, controllers, chains, errors, limits, site, urls });
  const dispatcher = new Dispatcher({ map, site, files, override, limits, errors });
  const isDevServer = debug && process.env[DEV_VARIABLE];
  const steps = isDevServer
    ? [
        (await import('./live-reload.js')).liveReload(container, viewsDir, publicDir),
        ...withRequestLog([...middleware]),
      ]
    : middleware;
  const dispatch = dispatcher.dispatch.bind(dispatcher);
  let way = chains.build([...steps], dispatch, dispatcher.recover, "the app's middleware");
  if (container.has(Languages)) way = container.resolve(Languages).around(way);
  if (debug) way = counted(way);

  const parsers = new Map(
    Object.entries(options.parsers ?? {}).map(([type, parser]) => [mediaTypeOf(type), parser]),
  );
  const kernel = new Kernel({
    container,
    way: traced(way),
    errors,
    limits,
    cookieSite: { path: site.basePath || '/', secure: site.secure },
    settings: {
      parsers,
      trusts: trustProxies(options.trustedProxies ?? []),
      tempDir,
      refuseFiles: (excess) => new ExcessFilesError(excess),
      rulesFor: (exchange) => dispatcher.rulesFor(ServerRequest.from(exchange, '1.1')),
    },
  });

  await start(container);
  handOutQueryLog(container);
  if (middleware.length === 0) {
    container
      .resolve(Logger)
      .warn('The default middleware is off: no security headers, and no check of Host or Origin');
  }
  // The dev server kills an app that takes half a second to stop, which would cost its jobs an attempt.
  const timeForJobs = process.env[DEV_VARIABLE] ? 200 : limits.shutdownTimeout;
  return new Application({ container, kernel, dispatcher, urls, site, limits, parsers, timeForJobs });
}

async function start(container: Container): Promise<void> {
  try {
    await container.start();
  } catch (error) {
    // What was opened before the failure is closed again. The failure itself is the one to report.
    await container.stop(() => {});
    throw error;
  }
}
