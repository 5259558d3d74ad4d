import { injectable } from '../container/decorators.js';
import { HttpResponse } from '../http/http-response.js';
import { HeaderBag } from '../http/message/header-bag.js';
import type { Middleware, Next } from '../http/middleware.js';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import { AllowedOrigins } from './allowed-origins.js';
import { StackSettings } from './stack-settings.js';

/** Lets scripts from the `corsOrigins` call the app. It answers their preflights itself, before any login check. */
@injectable()
export class Cors implements Middleware {
  readonly #origins: AllowedOrigins;
  readonly #onResponse: HeaderBag;
  readonly #onPreflight: HeaderBag;

  /** @internal */
  constructor({ options }: StackSettings) {
    const {
      credentials = false,
      methods = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
      headers,
      exposeHeaders = ['ETag', 'Idempotent-Replayed', 'Location', 'Retry-After', 'X-Request-Id'],
      maxAge = 600,
    } = options.cors ?? {};
    this.#origins = new AllowedOrigins(options.corsOrigins);
    if (credentials && this.#origins.isAny) {
      throw new PlinthError(
        'E_UNSAFE_CORS',
        'corsOrigins (CORS_ORIGINS) is * while cors.credentials is on, so any site could act as your users.\n' +
          'List the origins, or turn credentials off.',
      );
    }
    const common = credentials && { 'Access-Control-Allow-Credentials': 'true' };
    this.#onResponse = HeaderBag.from({
      ...common,
      ...(exposeHeaders.length > 0 && { 'Access-Control-Expose-Headers': exposeHeaders.join(', ') }),
    });
    this.#onPreflight = HeaderBag.from({
      ...common,
      'Access-Control-Allow-Methods': methods.join(', '),
      'Access-Control-Max-Age': maxAge,
      ...(headers && { 'Access-Control-Allow-Headers': headers.join(', ') }),
    });
  }

  process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    if (this.#origins.isEmpty) return next(request);
    const origin = request.getHeaderLine('Origin');
    if (!this.#origins.includes(origin)) return next(request).then((response) => response.withVary('Origin'));
    if (request.getMethod() === 'OPTIONS' && request.hasHeader('Access-Control-Request-Method')) {
      return Promise.resolve(this.#allow(origin, this.#preflight(request), this.#onPreflight));
    }
    return next(request).then((response) => this.#allow(origin, response, this.#onResponse));
  }

  #allow(origin: string, response: HttpResponse, { flat }: HeaderBag): HttpResponse {
    const { isAny } = this.#origins;
    const allowed = response.withDefaultHeaders(
      new HeaderBag([...flat, 'Access-Control-Allow-Origin', isAny ? '*' : origin]),
    );
    return isAny ? allowed : allowed.withVary('Origin');
  }

  #preflight(request: ServerRequest): HttpResponse {
    const asked = request.getHeaderLine('Access-Control-Request-Headers');
    const response = HttpResponse.empty().withVary('Access-Control-Request-Headers');
    return asked && !this.#onPreflight.has('Access-Control-Allow-Headers')
      ? response.withDefaultHeaders(new HeaderBag(['Access-Control-Allow-Headers', asked]))
      : response;
  }
}
