import { provide, type Provider } from '../container/provider.js';
import { createLogger, Logger } from '../logging/logger.js';
import { MemoryRateLimitStore, RateLimitStore } from '../middleware/rate-limit-store.js';
import { MetadataProvider, NO_METADATA } from '../presenter/metadata-provider.js';
import { MemorySessionStore } from '../session/memory-session-store.js';
import { SessionStore } from '../session/session-store.js';
import type { AppOptions } from './app-options.js';

/** The services that an app has until it provides its own. */
export function defaultProviders({ logLevel }: AppOptions, debug: boolean): Provider[] {
  return [
    provide(Logger, { useFactory: () => createLogger({ level: logLevel, pretty: debug }) }),
    provide(MetadataProvider, { useValue: NO_METADATA }),
    provide(SessionStore, { useValue: new MemorySessionStore() }),
    provide(RateLimitStore, { useValue: new MemoryRateLimitStore() }),
  ];
}
