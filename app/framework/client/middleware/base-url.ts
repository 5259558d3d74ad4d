import { Uri } from '../../http/message/uri.js';
import { PlinthError } from '../../plinth-error.js';
import { HttpClientError, withoutSecrets } from '../errors.js';
import type { ClientMiddleware } from '../http-client.js';
import { isSameOrigin } from '../redirects.js';

/**
 * Puts a relative address under `url`, whose path and query are kept. An address on another origin is
 * refused, so that the client's credentials stay with this one, and so is a `..` that leaves the path.
 *
 * @example baseUrl('https://api.example/v2') // '/users' is https://api.example/v2/users
 */
export function baseUrl(url: string | URL | Uri): ClientMiddleware {
  const base = new Uri(String(url));
  const shown = withoutSecrets(base);
  if (!/^https?:\/\//.test(shown)) {
    throw new PlinthError(
      'E_INVALID_OPTION',
      `baseUrl() needs an http:// or https:// address, not "${shown}".`,
    );
  }
  return async (request, next) => {
    const uri = request.getUri();
    if (isSameOrigin(uri, base)) return next(request);
    if (uri.getScheme() || uri.getHost()) {
      const problem = `is not on the origin of ${shown}. Send it with a client that has no baseUrl().`;
      throw new HttpClientError('E_INVALID_REQUEST', request, problem);
    }
    if (climbsOut(uri.getPath(), base)) {
      throw new HttpClientError('E_INVALID_REQUEST', request, `has a ".." that leads out of ${shown}.`);
    }
    const path = uri.getPath() && `${base.getPath().replace(/\/$/, '')}/${uri.getPath().replace(/^\//, '')}`;
    const query = [base.getQuery(), uri.getQuery()].filter(Boolean).join('&');
    return next(request.withUri(base.withPath(path || base.getPath()).withQuery(query)));
  };
}

function climbsOut(path: string, base: Uri): boolean {
  const folder = base.withPath(base.getPath().replace(/\/?$/, '/')).withQuery('').withFragment('').toString();
  const leaves = (relative: string): boolean =>
    !new URL(folder + relative.replace(/^\//, '')).href.startsWith(new URL(folder).href);
  // Some servers take an encoded slash or backslash for a slash, and "..;" for "..".
  return leaves(path) || leaves(path.replaceAll(/(?:\/|%2f|%5c)+/gi, '/').replaceAll(/;[^/]*/g, ''));
}
