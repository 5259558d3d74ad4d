import { Container } from '../container/container.js';
import { provide, type Provider } from '../container/provider.js';
import { createLogger, Logger } from '../logging/logger.js';
import { QueryLog } from '../logging/query-log.js';
import { MemoryRateLimitStore, RateLimitStore } from '../middleware/rate-limit-store.js';
import { StackSettings } from '../middleware/stack-settings.js';
import { MemorySubmissionStore, SubmissionStore } from '../middleware/submission-store.js';
import { PublishedDocument } from '../openapi/published-document.js';
import { MetadataProvider, NO_METADATA } from '../presenter/metadata-provider.js';
import type { MethodOverride } from '../routing/method-override.js';
import type { Router } from '../routing/router.js';
import { MemorySessionStore } from '../session/memory-session-store.js';
import { SessionStore } from '../session/session-store.js';
import type { Site } from '../urls/site.js';
import { UrlGenerator } from '../urls/url-generator.js';
import { formHelpers } from '../validation/form-helpers.js';
import { builtInHelpers } from '../views/built-in-helpers.js';
import type { PublicFiles } from '../views/public-files.js';
import { Views } from '../views/views.js';
import type { AppOptions } from './app-options.js';
import { formRoutes } from './form-routes.js';

interface Wiring {
  debug: boolean;
  site: Site;
  routers: readonly Router[];
  urls: UrlGenerator;
  files: PublicFiles;
  override: MethodOverride | undefined;
  viewsDir: string | undefined;
}

/** The framework's services and then the app's, which may replace them. All are checked, and none is built yet. */
export function appContainer(options: AppOptions, wiring: Wiring): Container {
  const own = (options.providers ?? []).map((entry) =>
    typeof entry === 'function' ? provide(entry, { useClass: entry }) : entry,
  );
  const providers = [...frameworkProviders(options, wiring), ...own];
  const container = new Container(providers);
  for (const { token } of providers) container.bind(token, 'The providers');
  return container;
}

function frameworkProviders(
  options: AppOptions,
  { debug, site, routers, urls, files, override, viewsDir }: Wiring,
): Provider[] {
  const { errorSummary } = options;
  const methodField = override?.fields[0];
  const helpers = {
    ...builtInHelpers(urls, files),
    ...formHelpers({ site, urls, methodField, errorSummary, ...formRoutes(routers, options) }),
    ...options.viewHelpers,
  };
  return [
    provide(Logger, { useFactory: () => createLogger({ level: options.logLevel, pretty: debug }) }),
    provide(QueryLog, { inject: [Logger], useFactory: (logger) => new QueryLog(logger) }),
    provide(Views, { useFactory: (root) => new Views(viewsDir, helpers, root) }),
    provide(UrlGenerator, { useValue: urls }),
    provide(StackSettings, { useValue: new StackSettings(options, site) }),
    provide(PublishedDocument, { useValue: new PublishedDocument(options, routers) }),
    provide(MetadataProvider, { useValue: NO_METADATA }),
    provide(SessionStore, { useValue: new MemorySessionStore() }),
    provide(RateLimitStore, { useValue: new MemoryRateLimitStore() }),
    provide(SubmissionStore, { useValue: new MemorySubmissionStore() }),
  ];
}
