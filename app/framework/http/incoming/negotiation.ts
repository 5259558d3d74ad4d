import { load } from '../../commonjs.js';
import type { HttpRequest } from '../http-request.js';

/** Whether the client ranks JSON above a page. A tie, such as curl's `*\/*`, goes to the page. */
export function prefersJson(request: HttpRequest): boolean {
  const accept = request.getHeaderLine('Accept');
  if (!/json/i.test(accept)) return false;
  // `application/problem+json`, or JSON with a charset, asks for JSON all the same.
  const plain = accept.replaceAll(
    /application\/(?:[\w.-]+\+)?json(?:\s*;\s*charset=[\w"-]+)?/gi,
    'application/json',
  );
  return (
    new (load('negotiator'))({ headers: { accept: plain } }).mediaType(['text/html', 'application/json']) ===
    'application/json'
  );
}

/** The one of `offered` that the client likes best, if it takes any. A tie goes to the first offered. */
export function preferredEncoding(request: HttpRequest, offered: string[]): string | undefined {
  const negotiator = new (load('negotiator'))({
    headers: { 'accept-encoding': request.getHeaderLine('Accept-Encoding') },
  });
  // The published types lack the second parameter.
  const choose = negotiator.encoding.bind(negotiator) as (
    offered: string[],
    options: { preferred: string[] },
  ) => string | undefined;
  return choose(offered, { preferred: offered });
}
