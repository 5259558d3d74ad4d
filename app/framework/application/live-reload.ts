import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { BUILD_FAILURE, MANIFEST, serverCode } from '../asset-paths.js';
import type { Container } from '../container/container.js';
import { plainErrorPage } from '../controllers/error-view.js';
import { pathsIn, stampOf } from '../files.js';
import { HttpResponse } from '../http/http-response.js';
import type { MiddlewareFunction } from '../http/middleware.js';
import { maskText } from '../logging/mask-text.js';
import { digestOf } from '../secrets.js';
import { Views } from '../views/views.js';

const VERSION_PATH = '/__plinth/version';
const SCRIPT_PATH = '/__plinth/reload.js';

// It asks instead of listening, since open event streams would use up the browser's six connections.
// Turbo and htmx run it again with each page that they fetch, and the first run is the one that knows what is loaded.
const SCRIPT = `{
  const version = document.currentScript.dataset.version;
  window.plinthReload ??= setInterval(async () => {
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
  return stampOf([...serverCode(pathsIn('app')), ...pathsIn('config'), '.env', 'tsconfig.json']);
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
  const reloading = reloadingPages(() => {
    const stamp = stampOf(pathsIn(viewsDir));
    // A view that is saved with code may need that code, so it waits for the restart.
    if (stamp !== compiled && codeStamp() === code) {
      container.resolve(Views).reload();
      compiled = stamp;
    }
    return digestOf(boot + compiled + stampOf([...pathsIn(publicDir), `public/${MANIFEST}`, BUILD_FAILURE]));
  });
  return (request, next) => reloading(request, async (passed) => withBuildFailure(await next(passed)));
}

/** While the assets do not build, a page says why. A refusal stays one, since it may be that of a foreign host. */
function withBuildFailure(response: HttpResponse): HttpResponse {
  const isShown = response.getMediaType() === 'text/html' && [200, 500].includes(response.getStatusCode());
  if (!isShown || !existsSync(BUILD_FAILURE)) return response;
  return plainErrorPage({
    status: 500,
    title: 'The assets do not build',
    message: 'Save a fix, and this page reloads.',
    details: maskText(readFileSync(BUILD_FAILURE, 'utf8')),
  }).withStatus(500);
}
