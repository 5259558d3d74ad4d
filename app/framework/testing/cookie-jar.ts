import { parseSetCookie } from 'cookie';

/** One visitor's cookies for one app. It sends Secure ones too, so that an https app can be tested over http. */
export class CookieJar {
  readonly #values = new Map<string, string>();

  keep(lines: readonly string[]): void {
    for (const line of lines) {
      const { name, value = '', maxAge, expires } = parseSetCookie(line, { decode: String });
      const hasExpired =
        maxAge === undefined ? expires !== undefined && expires.getTime() <= Date.now() : maxAge <= 0;
      if (hasExpired) this.#values.delete(name);
      else this.#values.set(name, value);
    }
  }

  header(): { Cookie?: string } {
    return this.#values.size > 0
      ? { Cookie: [...this.#values].map((pair) => pair.join('=')).join('; ') }
      : {};
  }
}
