import { randomUUID } from 'node:crypto';
import type { Container } from '../container/container.js';
import { pathsIn, stampOf } from '../files.js';
import { HttpResponse } from '../http/http-response.js';
import type { MiddlewareFunction } from '../http/middleware.js';
import { digestOf } from '../secrets.js';
import { Views } from '../views/views.js';

const VERSION_PATH = '/__plinth/version';
const SCRIPT_PATH = '/__plinth/reload.js';

// It asks instead of listening, since open event streams would use up the browser's six connections.
const SCRIPT = `{
  const version = document.currentScript.dataset.version;
  setInterval(async () => {
    const response = !document.hidden && (await fetch('${VERSION_PATH}').catch(() => {}));
    if (response?.ok && (await response.text()) !== version) location.reload();
  }, 300);
}`;

/** Makes each page reload itself once `version()` changes. */
export function reloadingPages(version: () => string): MiddlewareFunction {
  return async (request, next) => {
    const current = version();
    const headers = { 'Cache-Control': 'no-store' };
    if (request.getPath() === VERSION_PATH) return HttpResponse.text(current, { headers });
    if (request.getPath() === SCRIPT_PATH)
      return HttpResponse.text(SCRIPT, { headers: { ...headers, 'Content-Type': 'text/javascript' } });

    const response = await next(request);
    const { content } = response.getBody().source;
    // Reloading the answer to a form would send the form again.
    const isPage = request.getMethod() === 'GET' && response.getMediaType() === 'text/html';
    if (!isPage || typeof content !== 'string' || !/^\s*<(?:!doctype|html)/i.test(content)) return response;
    return response.withBody(`${content}<script src="${SCRIPT_PATH}" data-version="${current}"></script>`);
  };
}

/** Changes when a file is saved that `plinth dev` restarts the app for. */
export function codeStamp(): string {
  return stampOf([...pathsIn('app'), ...pathsIn('config'), '.env', 'tsconfig.json']);
}

/** Under `plinth dev`: a saved view is compiled again, and pages reload after that, a saved asset or a restart. */
export function liveReload(
  container: Container,
  viewsDir: string | undefined,
  publicDir: string | undefined,
): MiddlewareFunction {
  const boot = randomUUID();
  const code = codeStamp();
  let compiled = stampOf(pathsIn(viewsDir));
  return reloadingPages(() => {
    const stamp = stampOf(pathsIn(viewsDir));
    // A view that is saved with code may need that code, so it waits for the restart.
    if (stamp !== compiled && codeStamp() === code) {
      container.resolve(Views).reload();
      compiled = stamp;
    }
    return digestOf(boot + compiled + stampOf(pathsIn(publicDir)));
  });
}
