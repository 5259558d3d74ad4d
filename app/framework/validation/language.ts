import { load } from '../commonjs.js';
import type { HttpRequest } from '../http/http-request.js';

/** The language that the client likes best, if `Intl` knows it. For any other, `Intl` would use the server's. */
export function languageOf(request: HttpRequest): string | undefined {
  const header = request.getHeaderLine('Accept-Language');
  if (!header) return undefined;
  const [best = ''] = new (load('negotiator'))({ headers: { 'accept-language': header } }).languages();
  try {
    return Intl.NumberFormat.supportedLocalesOf(best.replaceAll('_', '-'))[0];
  } catch {
    // It is `*`, or no language tag.
    return undefined;
  }
}
