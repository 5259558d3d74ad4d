import { load } from '../commonjs.js';
import type { ServerRequest } from '../http/server-request.js';

/** The language that the visitor has chosen, or else likes best, if `Intl` knows it. For any other, `Intl` would use the server's. */
export function languageOf(request: ServerRequest): string | undefined {
  const header = request.state.exchange.reader?.choice ?? request.getHeaderLine('Accept-Language');
  if (!header) return undefined;
  const [best = ''] = new (load('negotiator'))({ headers: { 'accept-language': header } }).languages();
  try {
    return Intl.NumberFormat.supportedLocalesOf(best.replaceAll('_', '-'))[0];
  } catch {
    // It is `*`, or no language tag.
    return undefined;
  }
}
