import type { Awaitable } from '../async.js';
import type { Container } from '../container/container.js';
import { HttpError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import { prefersJson } from '../http/incoming/negotiation.js';
import type { ServerRequest } from '../http/server-request.js';
import { findSession } from '../session/session.js';
import type { Site } from '../urls/site.js';
import { Context, type Stage } from './context.js';
import { referringPath } from './redirects.js';

/** An error for which a browser with a session is sent to another page, while any other client gets the status. */
export abstract class DivertingError extends HttpError {
  /** @internal */
  divertPage(
    request: ServerRequest,
    container: Container,
    stage: Stage,
  ): Awaitable<HttpResponse | undefined> {
    if (!findSession(request) || stage.renderer.in(container).renderError || prefersJson(request))
      return undefined;
    return this.divert(
      Context.attach(new Context(), request, container, stage),
      referringPath(request, stage.site),
      stage.site,
    );
  }

  /** @internal `referrer` is the app's page that the request came from. With no response, the error page shows. */
  protected abstract divert(
    context: Context,
    referrer: string | undefined,
    site: Site,
  ): Awaitable<HttpResponse | undefined>;
}
