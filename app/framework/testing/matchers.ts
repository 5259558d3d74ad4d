import { HttpResponse } from '../http/http-response.js';

type AnyResponse = HttpResponse | { status: number; headers: Record<string, string | undefined> };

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
    const [status, location = ''] =
      response instanceof HttpResponse
        ? [response.getStatusCode(), response.getHeaderLine('Location')]
        : [response.status, response.headers.location];
    const pass =
      status >= 300 &&
      status < 400 &&
      (typeof wanted === 'string' ? location === wanted : wanted.test(location));
    const got = location ? `${status} to ${location}` : `${status}`;
    return {
      pass,
      message: () => `Expected ${pass ? 'no' : 'a'} redirect to ${String(wanted)}, and got ${got}.`,
    };
  },
};
