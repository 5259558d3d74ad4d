import { PlinthError } from '../plinth-error.js';

/** The origins in `corsOrigins`, spelled as browsers send them. */
export class AllowedOrigins {
  readonly #origins: ReadonlySet<string>;

  constructor(origins: readonly string[] = []) {
    this.#origins = new Set(origins.map(normalOrigin));
  }

  get isEmpty(): boolean {
    return this.#origins.size === 0;
  }

  get isAny(): boolean {
    return this.#origins.has('*');
  }

  includes(origin: string): boolean {
    return this.isAny || this.#origins.has(origin.toLowerCase());
  }
}

function normalOrigin(written: string): string {
  if (written === '*') return written;
  const url = URL.parse(written);
  // Not `url.origin`, which is "null" for the schemes of mobile apps and browser extensions.
  if (url?.host && url.pathname.length <= 1 && !url.host.includes('*'))
    return `${url.protocol}//${url.host}`.toLowerCase();
  throw new PlinthError(
    'E_INVALID_OPTION',
    `corsOrigins (CORS_ORIGINS) has "${written}". Give a scheme and a host, such as https://app.example.com, or *.`,
  );
}
