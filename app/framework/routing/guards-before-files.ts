import { MULTIPART_TYPE } from '../http/message/media-type.js';
import type { MiddlewareEntry } from '../http/middleware.js';
import { Csrf, needsFilesForToken } from '../session/csrf.js';
import type { Step } from './chain.js';

type Join = (middleware: readonly MiddlewareEntry[], last: Step) => Step;

/**
 * Joins a route's middleware. A CSRF token may come after a form's files, and `Csrf` then takes them in to find it.
 * For such a form, the guard right behind `Csrf` goes first, if it says that it may.
 */
export function withGuardsBeforeFiles(middleware: readonly MiddlewareEntry[], last: Step, join: Join): Step {
  const at = middleware.indexOf(Csrf);
  const guard = middleware[at + 1];
  // A subclass may do more than refuse, so it does not inherit the permission.
  if (at < 0 || !guard || !Object.hasOwn(guard, 'mayPrecedeCsrf')) return join(middleware, last);

  const rest = middleware.slice(at + 2);
  const usual = join([Csrf, guard, ...rest], last);
  const swapped = join([guard, Csrf, ...rest], last);
  return join(middleware.slice(0, at), (request, container) =>
    request.getMediaType() === MULTIPART_TYPE
      ? needsFilesForToken(request).then((needs) => (needs ? swapped : usual)(request, container))
      : usual(request, container),
  );
}
