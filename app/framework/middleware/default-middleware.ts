import type { MiddlewareEntry } from '../http/middleware.js';
import { ApiVersion } from './api-version.js';
import { Cors } from './cors.js';
import { HostGuard } from './host-guard.js';
import { SecurityHeaders } from './security-headers.js';

/**
 * What an app runs if it names no middleware.
 *
 * @example const middleware = [RequestLog, ...defaultMiddleware().filter((entry) => entry !== Cors)];
 */
export function defaultMiddleware(): MiddlewareEntry[] {
  return [SecurityHeaders, Cors, HostGuard, ApiVersion];
}
