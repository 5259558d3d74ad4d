import { load } from '../commonjs.js';
import type { HttpRequest } from '../http/http-request.js';

interface Kept {
  value: string;
  secure: boolean;
}

/** The cookies that one chain of redirects sets. Each goes back to its own host alone, whatever its `Domain`. */
export class RedirectCookies {
  readonly #byHost = new Map<string, Map<string, Kept>>();

  keep(request: HttpRequest, answer: Response): void {
    const host = request.getUri().getHost();
    const cookies = this.#byHost.get(host) ?? new Map<string, Kept>();
    this.#byHost.set(host, cookies);
    for (const line of answer.headers.getSetCookie()) {
      const cookie = load('cookie').parseSetCookie(line, { decode: (text) => text });
      const { name, value = '', secure = false, maxAge, expires } = cookie;
      const hasEnded = maxAge === undefined ? Number(expires) <= Date.now() : maxAge <= 0;
      if (hasEnded) cookies.delete(name);
      else if (name) cookies.set(name, { value, secure });
    }
  }

  addTo(request: HttpRequest): HttpRequest {
    const uri = request.getUri();
    const kept = [...(this.#byHost.get(uri.getHost()) ?? [])].filter(
      ([, { secure }]) => !secure || uri.getScheme() === 'https',
    );
    if (kept.length === 0) return request;
    const own = request
      .getHeader('Cookie')
      .flatMap((line) => line.split(/;\s*/))
      .filter((pair) => pair && !kept.some(([name]) => pair.startsWith(`${name}=`)));
    const pairs = [...own, ...kept.map(([name, { value }]) => `${name}=${value}`)];
    return request.withHeader('Cookie', pairs.join('; '));
  }
}
