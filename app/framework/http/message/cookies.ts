import { isUtf8 } from 'node:buffer';
import { load } from '../../commonjs.js';
import { merged } from '../../merged.js';
import { messageOf, PlinthError } from '../../plinth-error.js';

const { parseCookie, stringifySetCookie } = load('cookie');

export interface CookieOptions {
  /** Seconds until it expires. Default: when the browser closes. */
  maxAge?: number;
  expires?: Date;
  /** Default: the app's base path. */
  path?: string;
  domain?: string;
  /** Default: true where the app's URL is https. */
  secure?: boolean;
  /** Default: true. */
  httpOnly?: boolean;
  /** Default: `lax`. */
  sameSite?: 'strict' | 'lax' | 'none';
  partitioned?: boolean;
  priority?: 'low' | 'medium' | 'high';
}

export interface Cookie {
  name: string;
  value: string;
  options: CookieOptions;
}

/** The defaults that depend on where the app is served. */
export interface CookieSite {
  path: string;
  secure: boolean;
}

const ROOT: CookieSite = { path: '/', secure: false };
const MOST_BYTES = 4096;

/** The cookies in `Cookie` header lines. Of two with one name the first counts, as it is the more specific. */
export function readCookies(lines: string[]): Record<string, string | undefined> {
  return { ...parseCookie(lines.join('; '), { decode }) };
}

export function setCookieLine({ name, value, options }: Cookie, site = ROOT): string {
  // Browsers drop these kinds of cookie unless they are Secure.
  const needsSecure = options.sameSite === 'none' || options.partitioned || /^__(?:Host|Secure)-/.test(name);
  try {
    if (name.length + encodeURIComponent(value).length > MOST_BYTES) {
      throw new Error(`browsers drop a cookie over ${MOST_BYTES} bytes`);
    }
    return stringifySetCookie(
      merged(options, {
        name,
        value,
        httpOnly: options.httpOnly ?? true,
        sameSite: options.sameSite ?? 'lax',
        path: options.path ?? (name.startsWith('__Host-') ? '/' : site.path),
        secure: options.secure ?? (needsSecure || site.secure),
      }),
      options as object,
    );
  } catch (cause) {
    throw new PlinthError(
      'E_INVALID_COOKIE',
      `Cannot set the cookie ${JSON.stringify(name)}: ${messageOf(cause)}.`,
      { cause },
    );
  }
}

function decode(written: string): string {
  if (!/[%"\x80-\xff]/.test(written)) return written;
  const value = asUtf8(written).replace(/^"(.*)"$/, '$1');
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}

/** A script sets a cookie in raw UTF-8, and Node reads every header as Latin-1. */
function asUtf8(text: string): string {
  if (!/[\x80-\xff]/.test(text)) return text;
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : text;
}
