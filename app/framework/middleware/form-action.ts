import { departure } from '../controllers/departure.js';
import type { HttpResponse } from '../http/http-response.js';
import { isFromOwnPage, isNavigation } from '../http/incoming/page-requests.js';
import type { ServerRequest } from '../http/server-request.js';
import type { Logger } from '../logging/logger.js';
import type { Site } from '../urls/site.js';

/** Browsers hold the redirects that follow a form to `form-action` too, and tell the visitor nothing. */
export class FormAction {
  #hasWarned = false;

  constructor(
    private readonly sources: string | undefined,
    private readonly site: Site,
    private readonly logger: Logger,
  ) {}

  /** Turns a form's redirect to another site into a page that goes there. It takes none of the form's values along. */
  letThrough(request: ServerRequest, response: HttpResponse): HttpResponse {
    const status = response.getStatusCode();
    if (status < 301 || status > 308 || !isFromOwnPage(request) || !isNavigation(request)) return response;
    const to = URL.parse(response.getHeaderLine('Location'));
    if (!to || !this.#blocks(to, request)) return response;
    if (request.getOriginalMethod() === 'POST' && status <= 303 && /^https?:$/.test(to.protocol))
      return response.withoutHeader('Location').filledWith(departure(request, to.href));
    // This may as well be a link, which the policy lets through.
    if (!this.#hasWarned) {
      this.logger.warn(
        { path: request.getPath(), to: to.origin },
        "If a form led to this redirect, browsers block it. Add its origin to contentSecurityPolicy['form-action']",
      );
    }
    this.#hasWarned = true;
    return response;
  }

  #blocks(to: URL, request: ServerRequest): boolean {
    if (this.sources === undefined || to.origin === this.site.origin) return false;
    const allowing = ['*', to.protocol, to.origin, to.host];
    return (
      to.host !== request.getHeaderLine('Host') &&
      !this.sources.split(/\s+/).some((source) => allowing.includes(source))
    );
  }
}
