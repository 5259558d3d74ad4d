import { isIPv4, isIPv6 } from 'node:net';
import { injectable } from '../container/decorators.js';
import type { Middleware, Next } from '../http/middleware.js';
import { ForbiddenError } from '../http/http-error.js';
import type { HttpResponse } from '../http/http-response.js';
import type { ServerRequest } from '../http/server-request.js';
import { PlinthError } from '../plinth-error.js';
import { phrase } from '../wording/wording.js';
import { AllowedOrigins } from './allowed-origins.js';
import { StackSettings } from './stack-settings.js';

/** Refuses requests that name a host which is not the app's. This is what stops DNS rebinding. */
@injectable()
export class HostGuard implements Middleware {
  readonly #hosts: readonly string[];
  readonly #origins: AllowedOrigins;
  readonly #healthPaths: readonly string[];
  // Nearly every request names the host that the one before it did.
  #lastAllowed = '';

  /** @internal */
  constructor({ options, site }: StackSettings) {
    const { allowedHosts = [], healthPath = '/health' } = options;
    this.#hosts = [
      'localhost',
      '*.localhost',
      '[::1]',
      ...[site.origin, ...allowedHosts].map(configuredHost),
    ];
    this.#origins = new AllowedOrigins(options.corsOrigins);
    this.#healthPaths = healthPath ? [healthPath, site.basePath + healthPath] : [];
  }

  process(request: ServerRequest, next: Next): Promise<HttpResponse> {
    const refusal = this.#refusalOf(request);
    if (refusal && !this.#healthPaths.includes(request.getPath())) throw refusal;
    return next(request);
  }

  #refusalOf(request: ServerRequest): ForbiddenError | undefined {
    const { forwardedHost, arrival } = request.state.exchange;
    const inTarget = arrival.target[0] !== '/' && /^https?:\/\/([^/?#]*)/i.exec(arrival.target)?.[1];
    for (const host of [request.getHeaderLine('Host'), forwardedHost, inTarget]) {
      if (host && !this.#allows(host)) {
        const message = phrase('request.hostNotAllowed', { host });
        return new ForbiddenError(message, { code: 'host_not_allowed' });
      }
    }
    const origin = request.getHeaderLine('Origin');
    // Under `Referrer-Policy: no-referrer`, a browser hides the origin even from the page's own site.
    if (origin === 'null' && request.getHeaderLine('Sec-Fetch-Site') === 'same-origin') return undefined;
    if (!origin || this.#origins.includes(origin) || this.#allows(/^https?:\/\/(.+)/i.exec(origin)?.[1]))
      return undefined;
    const message = phrase('request.originNotAllowed', { origin });
    return new ForbiddenError(message, { code: 'origin_not_allowed' });
  }

  #allows(authority: string | undefined): boolean {
    if (authority === this.#lastAllowed) return true;
    const host = authority && hostOf(authority);
    if (!host) return false;
    const matches = (allowed: string): boolean =>
      allowed.startsWith('*') ? host.endsWith(allowed.slice(1)) : host === allowed;
    if (!(isIPv4(host) && host.startsWith('127.')) && !this.#hosts.some(matches)) return false;
    this.#lastAllowed = authority;
    return true;
  }
}

/** The host in `host:port`, in one spelling: lower case, Punycode, a short IPv6 address and no last dot. */
function hostOf(authority: string): string | undefined {
  return /[\s/\\?#@,]/.test(authority)
    ? undefined
    : URL.parse(`http://${authority}`)?.hostname.replace(/\.$/, '');
}

function configuredHost(written: string): string {
  if (written === '*') return written;
  const [, wildcard = '', rest = ''] = /^(?:https?:\/\/)?(\*\.)?(.*?)\/?$/is.exec(written.trim())!;
  const host = hostOf(isIPv6(rest) ? `[${rest}]` : rest);
  if (host && !/^\.|\*/.test(host)) return wildcard + host;
  throw new PlinthError(
    'E_INVALID_OPTION',
    `allowedHosts (ALLOWED_HOSTS) has "${written}". Give a host, such as example.com or *.example.com.`,
  );
}
