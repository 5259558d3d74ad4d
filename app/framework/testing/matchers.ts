import { HttpResponse } from '../http/http-response.js';
import { PlinthError } from '../plinth-error.js';

type AnyResponse = HttpResponse | Response | { status: number; headers: Record<string, string | undefined> };

interface Verdict {
  pass: boolean;
  message(): string;
}

/** What `matchers` adds to `expect()`. */
export interface Matchers {
  /** The response is a redirect, to this address or to one that matches. */
  toRedirectTo(location: string | RegExp): void;
}

/** For `expect.extend(matchers)`, in vitest or Jest. */
export const matchers = {
  toRedirectTo(response: AnyResponse, wanted: string | RegExp): Verdict {
    const [status, location] = statusAndLocationOf(response);
    const pass =
      status >= 300 &&
      status < 400 &&
      (typeof wanted === 'string' ? location === wanted : location.search(wanted) >= 0);
    const got = location ? `${status} to ${location}` : `${status}`;
    return {
      pass,
      message: () => `Expected ${pass ? 'no' : 'a'} redirect to ${String(wanted)}, and got ${got}.`,
    };
  },
};

function statusAndLocationOf(response: AnyResponse): [status: number, location: string] {
  if (response instanceof HttpResponse) return [response.getStatusCode(), response.getHeaderLine('Location')];
  if (response instanceof Response) return [response.status, response.headers.get('Location') ?? ''];
  if (typeof response?.status === 'number') return [response.status, response.headers.location ?? ''];
  throw new PlinthError('E_INVALID_RESPONSE', 'toRedirectTo() needs a response. Is an await missing?');
}
