import { injectable } from '../container/decorators.js';
import type { HttpResponse } from '../http/http-response.js';
import { HeaderBag } from '../http/message/header-bag.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { FormAction } from './form-action.js';
import { StackSettings } from './stack-settings.js';

const CSP = 'Content-Security-Policy';

const POLICY: Record<string, string | false> = {
  'default-src': "'self'",
  'img-src': "'self' data:",
  'object-src': "'none'",
  'base-uri': "'none'",
  'form-action': "'self'",
  'frame-ancestors': "'none'",
};

const HEADERS = {
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Referrer-Policy': 'strict-origin-when-cross-origin',
  'Cross-Origin-Opener-Policy': 'same-origin',
};

/** Sets a strict Content-Security-Policy and the other protective headers, unless inner code has set its own. */
@injectable()
export class SecurityHeaders implements Middleware {
  readonly #policy: Record<string, string>;
  readonly #headers: HeaderBag;
  readonly #ownsPolicy: boolean;
  readonly #formAction: FormAction;

  /** @internal */
  constructor({ options, site }: StackSettings, logger: Logger) {
    const changes = Object.entries(options.securityHeaders ?? {});
    const directives = Object.entries({ ...POLICY, ...options.contentSecurityPolicy });
    this.#policy = Object.fromEntries(
      directives.filter((entry): entry is [string, string] => entry[1] !== false),
    );
    this.#ownsPolicy = !changes.some(([name]) => name.toLowerCase() === CSP.toLowerCase());

    this.#formAction = new FormAction(
      this.#ownsPolicy ? this.#policy['form-action'] : undefined,
      site,
      logger,
    );

    const hsts = site.secure && { 'Strict-Transport-Security': 'max-age=31536000' };
    this.#headers = changes.reduce(
      (headers, [name, value]) => (value === false ? headers.without(name) : headers.set(name, value)),
      HeaderBag.from({ [CSP]: format(this.#policy), ...HEADERS, ...hsts }),
    );
  }

  async process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const response = this.#formAction.letThrough(request, await next(request));
    const { nonce } = request.state.exchange;
    const headers =
      nonce && this.#ownsPolicy ? this.#headers.set(CSP, this.#policyWith(nonce)) : this.#headers;
    return response.withDefaultHeaders(headers);
  }

  #policyWith(nonce: string): string {
    const policy = { ...this.#policy };
    for (const directive of ['script-src', 'style-src', 'script-src-elem', 'style-src-elem']) {
      const sources = policy[directive] ?? (directive.endsWith('-elem') ? undefined : policy['default-src']);
      // A nonce would switch 'unsafe-inline' off, and 'none' must stand alone.
      if (sources === undefined || sources.includes("'unsafe-inline'")) continue;
      policy[directive] = `${sources.replace("'none'", '')} 'nonce-${nonce}'`.trim();
    }
    return format(policy);
  }
}

function format(policy: Record<string, string>): string {
  return Object.entries(policy)
    .map(([directive, sources]) => `${directive} ${sources}`.trim())
    .join('; ');
}
