import { isIPv6 } from 'node:net';
import { domainToASCII } from 'node:url';
import { PlinthError } from '../../plinth-error.js';
import { encodePassword, encodePath, encodeQuery, encodeUser } from '../text/percent-encoding.js';
import { wrongArgument } from './arguments.js';

interface Parts {
  scheme: string;
  userInfo: string;
  host: string;
  port: number | null;
  path: string;
  query: string;
  fragment: string;
}

// WHATWG's URL cannot hold a relative reference and rewrites paths, so this follows RFC 3986, appendix B.
const REFERENCE = /^(?:([^:/?#]+):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;
const AUTHORITY = /^(?:(.*)@)?(\[[^\]@]*\]|[^:@]*)(?::(\d*))?$/s;
const DEFAULT_PORTS = new Map(Object.entries({ http: 80, https: 443, ws: 80, wss: 443, ftp: 21 }));

/**
 * An immutable URI or relative reference, with PSR-7's methods. Scheme and host are lower case, a default port
 * is left out, and each part is percent-encoded exactly once.
 *
 * @example new Uri('https://example.com/a b').withQuery('x=1').toString() // https://example.com/a%20b?x=1
 */
export class Uri {
  private parts: Readonly<Parts>;

  constructor(uri: string | URL = '') {
    const whole = uri instanceof Uri ? uri.toString() : text('address', (uri as URL | null)?.href ?? uri);
    const [, scheme = '', authority = '', path = '', query = '', fragment = ''] = REFERENCE.exec(whole)!;
    const [, userInfo = '', host = '', port] = AUTHORITY.exec(authority) ?? invalid('authority', authority);
    if (host === '' && (authority !== '' || /^https?:\/\//i.test(whole))) invalid('host', host);
    this.parts = {
      scheme: normalScheme(scheme),
      userInfo: encodePassword(userInfo),
      host: normalHost(host),
      port: port ? checkedPort(Number(port)) : null,
      path: encodePath(path),
      query: encodeQuery(query),
      fragment: encodeQuery(fragment),
    };
  }

  getScheme(): string {
    return this.parts.scheme;
  }

  getAuthority(): string {
    const { userInfo, host } = this.parts;
    const port = this.getPort();
    return host && (userInfo && `${userInfo}@`) + host + (port === null ? '' : `:${port}`);
  }

  getUserInfo(): string {
    return this.parts.userInfo;
  }

  getHost(): string {
    return this.parts.host;
  }

  /** `null` where there is none, or it is the scheme's default. */
  getPort(): number | null {
    return this.parts.port === DEFAULT_PORTS.get(this.parts.scheme) ? null : this.parts.port;
  }

  /** With one slash at its start where the URI has several, since a link to `//a` would leave the site. */
  getPath(): string {
    return this.parts.path.replace(/^\/+/, '/');
  }

  getQuery(): string {
    return this.parts.query;
  }

  getFragment(): string {
    return this.parts.fragment;
  }

  withScheme(scheme: string): Uri {
    return this.with({ scheme: normalScheme(text('scheme', scheme)) });
  }

  withUserInfo(user: string, password?: string | null): Uri {
    return this.with({
      userInfo:
        text('user', user) &&
        encodeUser(user) + (password ? `:${encodePassword(text('password', password))}` : ''),
    });
  }

  withHost(host: string): Uri {
    return this.with({ host: normalHost(text('host', host)) });
  }

  withPort(port: number | null): Uri {
    return this.with({ port: port === null ? null : checkedPort(port) });
  }

  withPath(path: string): Uri {
    return this.with({ path: encodePath(text('path', path)) });
  }

  withQuery(query: string): Uri {
    return this.with({ query: encodeQuery(text('query', query)) });
  }

  withFragment(fragment: string): Uri {
    return this.with({ fragment: encodeQuery(text('fragment', fragment)) });
  }

  toString(): string {
    const { scheme, query, fragment } = this.parts;
    const authority = this.getAuthority();
    let { path } = this.parts;
    // A path must not read as part of the host, as a host, or as a scheme.
    if (authority) path = path.replace(/^(?=[^/])/, '/');
    else path = path.replace(/^\/+/, '/');
    if (!scheme && /^[^/]*:/.test(path)) path = `./${path}`;

    const start = authority || (scheme === 'file' && path.startsWith('/')) ? `//${authority}` : '';
    return (scheme && `${scheme}:`) + start + path + (query && `?${query}`) + (fragment && `#${fragment}`);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal The path and the query as a request carries them, with every slash. */
  toOriginForm(): string {
    const { path, query } = this.parts;
    return path.replace(/^\/?/, '/') + (query && `?${query}`);
  }

  private with(changes: Partial<Parts>): Uri {
    const copy = new Uri();
    copy.parts = { ...this.parts, ...changes };
    return copy;
  }
}

function text(part: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw wrongArgument('E_INVALID_URI', `Give a URI's ${part} as text`, value);
}

function normalScheme(scheme: string): string {
  return /^(?:[a-z][a-z\d+.-]*)?$/i.test(scheme) ? scheme.toLowerCase() : invalid('scheme', scheme);
}

function normalHost(host: string): string {
  if (/^(?:[\w.~!$&'()*+,;=-]|%[\da-f]{2})*$/i.test(host)) return host.toLowerCase();
  const address = host.replace(/^\[(.*)\]$/, '$1');
  if (isIPv6(address)) return `[${address.toLowerCase()}]`;
  return (!/[\s/\\?#@:]/.test(host) && domainToASCII(host)) || invalid('host', host);
}

function checkedPort(port: number): number {
  return Number.isInteger(port) && port >= 0 && port <= 65_535 ? port : invalid('port', port);
}

function invalid(part: string, value: unknown): never {
  throw new PlinthError('E_INVALID_URI', `${JSON.stringify(value)} is not a valid ${part} for a URI.`);
}
