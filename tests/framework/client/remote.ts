import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { HttpRequest } from 'plinth-mvc';
import { onTestFinished } from 'vitest';

export interface Seen {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
  closed: Promise<unknown>;
}

/** Another party's server on loopback. It notes each request in `seen`, and `answer` gets their count so far. */
export async function remote(
  answer: (response: ServerResponse, request: Seen, count: number) => unknown = (response) =>
    response.end('ok'),
) {
  const seen: Seen[] = [];
  const server = createServer((request, response) => {
    const closed = once(response, 'close');
    buffer(request).then(
      (body) => {
        const one = {
          method: request.method!,
          url: request.url!,
          headers: request.headers,
          body: String(body),
          closed,
        };
        answer(response, one, seen.push(one));
      },
      () => {},
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, seen };
}

export const get = (url: string, headers = {}) => new HttpRequest('GET', url, { headers });

/** What a promise rejects with. */
export const failure = (promise: Promise<unknown>): Promise<any> =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );
