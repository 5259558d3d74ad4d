import { SAFE_METHODS } from '../http/http-request.js';
import type { MiddlewareEntry } from '../http/middleware.js';
import { ApiVersion } from '../middleware/api-version.js';
import { HostGuard } from '../middleware/host-guard.js';
import { Once } from '../middleware/once.js';
import { RateLimit } from '../middleware/rate-limit.js';
import type { StackOptions } from '../middleware/stack-settings.js';
import { KEY_HEADER, LONGEST_KEY } from '../middleware/submission-identity.js';
import { Csrf } from '../session/csrf.js';

/** What a middleware adds to the operations behind it. It says so in a static `openApi` property. */
export interface MiddlewareDescription {
  /** The credentials that it asks for, as OpenAPI security schemes by name. */
  security?: Readonly<Record<string, object>>;
  /** Whether a request without those credentials passes too. */
  optional?: boolean;
  /** The errors that it raises, by status, each with its cause. */
  errors?: Readonly<Record<number, string>>;
}

export interface Guard extends MiddlewareDescription {
  parameters?: readonly object[];
}

const ONCE: Guard = {
  parameters: [
    {
      name: KEY_HEADER,
      in: 'header',
      description:
        'Makes a retry safe. The same request with the same key, from the same caller, gets the answer of the ' +
        'first that succeeded, until the key expires. Use a new UUID for each change.',
      schema: { type: 'string', minLength: 1, maxLength: LONGEST_KEY },
    },
  ],
  errors: { 409: `A request with this ${KEY_HEADER} is still running.` },
};

export function guardOf(entry: MiddlewareEntry, method: string, path: string, options: StackOptions): Guard {
  const kind: object = typeof entry === 'function' ? entry : entry.constructor;
  const own = (Reflect.get(entry, 'openApi') ?? Reflect.get(kind, 'openApi')) as Guard | undefined;
  if (own) return own;

  const is = (other: object): boolean => kind === other || Object.prototype.isPrototypeOf.call(other, kind);
  const { apiVersions = [], apiVersionHeader = 'Api-Version', healthPath = '/health' } = options;
  if (is(RateLimit)) return { errors: { 429: 'There were too many requests.' } };
  if (is(HostGuard) && path !== healthPath)
    return { errors: { 403: 'The host or the origin is not allowed.' } };
  if (is(Csrf) && !SAFE_METHODS.has(method)) {
    return {
      security: { csrf: { type: 'apiKey', in: 'header', name: 'X-CSRF-Token' } },
      errors: { 403: 'The CSRF token is missing or has expired.' },
    };
  }
  if (is(Once) && !SAFE_METHODS.has(method)) return ONCE;
  if (is(ApiVersion) && apiVersions.length > 0) {
    return {
      parameters: [
        { name: apiVersionHeader, in: 'header', schema: { type: 'string', enum: [...apiVersions] } },
      ],
      errors: { 400: 'The version is not supported.' },
    };
  }
  return {};
}
