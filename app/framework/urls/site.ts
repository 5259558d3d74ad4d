import { encodePath } from '../http/text/percent-encoding.js';
import { PlinthError } from '../plinth-error.js';

/** Where the app is served, from its `url` option. Links never come from a request's Host header. */
export class Site {
  /** Scheme, host and port. Without a `url`, it is the address that the app listens on. */
  origin: string;
  /** The URL's path with no last slash: `''` or such as `/shop`. */
  readonly basePath: string;
  readonly secure: boolean;
  readonly isConfigured: boolean;

  constructor(url: string | undefined) {
    const parsed = URL.parse(url ?? 'http://localhost');
    if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.search || parsed.hash || parsed.username) {
      throw new PlinthError(
        'E_INVALID_OPTION',
        `url (APP_URL) is ${JSON.stringify(url)}. Give the app's address, such as https://example.com/shop.`,
      );
    }
    this.origin = parsed.origin;
    this.basePath = encodePath(parsed.pathname.replaceAll(/\/+/g, '/').replace(/\/$/, ''));
    this.secure = parsed.protocol === 'https:';
    this.isConfigured = url !== undefined;
  }

  /** A request's path within the app. A proxy may or may not have taken the base path off already. */
  innerPath(path: string): string {
    return this.basePath && this.contains(path) ? path.slice(this.basePath.length) || '/' : path;
  }

  /** Whether a path, which may have a query, starts with the base path. */
  contains(path: string): boolean {
    return path.startsWith(this.basePath) && /^(?:[/?#]|$)/.test(path.slice(this.basePath.length));
  }
}
