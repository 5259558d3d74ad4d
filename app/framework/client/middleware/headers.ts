import type { Awaitable } from '../../async.js';
import { HeaderBag, type HeaderRecord } from '../../http/message/header-bag.js';
import { PlinthError } from '../../plinth-error.js';
import type { ClientMiddleware } from '../http-client.js';

/** Adds those of `headers` that a request does not set itself. */
export function defaultHeaders(headers: HeaderRecord): ClientMiddleware {
  const defaults = Object.entries(HeaderBag.from(headers).toRecord());
  return (request, next) => {
    const missing = defaults.filter(([name]) => !request.hasHeader(name));
    return next(missing.reduce((filled, [name, values]) => filled.withHeader(name, values), request));
  };
}

/** Sends a user name and a password, as UTF-8. */
export function basicAuth(user: string, password: string): ClientMiddleware {
  if (typeof user !== 'string' || typeof password !== 'string') {
    throw new PlinthError(
      'E_INVALID_OPTION',
      'basicAuth() needs a user name and a password. Are their variables set?',
    );
  }
  if (user.includes(':')) {
    throw new PlinthError('E_INVALID_OPTION', 'The user name for basicAuth() cannot contain a colon.');
  }
  return defaultHeaders({ Authorization: `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}` });
}

/** Sends a token. A function is asked for each request, so it can renew one that expires. */
export function bearerAuth(token: string | (() => Awaitable<string>)): ClientMiddleware {
  if (typeof token !== 'function') return defaultHeaders({ Authorization: bearer(token) });
  return async (request, next) =>
    next(
      request.hasHeader('Authorization')
        ? request
        : request.withHeader('Authorization', bearer(await token())),
    );
}

function bearer(token: string): string {
  if (token) return `Bearer ${token}`;
  throw new PlinthError('E_INVALID_OPTION', 'The token for bearerAuth() is empty. Is its variable set?');
}
