import type { Awaitable } from '../async.js';
import { MemorySource } from '../http/body/body-source.js';
import { receivedBody } from '../http/fetch/received-body.js';
import type { HttpRequest } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import { Uri } from '../http/message/uri.js';
import { HttpClientError } from './errors.js';
import { HttpClient, type SendOptions } from './http-client.js';

/** A response, an error to throw, or a function that makes the response. */
export type FakeReply = HttpResponse | Error | ((request: HttpRequest) => Awaitable<HttpResponse>);

interface Rule {
  method: string;
  address: string | RegExp;
  replies: FakeReply[];
}

/**
 * A client for tests, which answers from rules and opens no connection.
 *
 * @example new FakeClient().on('GET', 'https://api.example/rates', HttpResponse.json({ eur: 1 }))
 */
export class FakeClient extends HttpClient {
  /** Every request so far, with its body kept. */
  readonly requests: HttpRequest[] = [];
  readonly #rules: Rule[] = [];

  /**
   * Gives the replies in turn, and the last one from then on. An address is a URL or a path, and matches any
   * query unless it has one. Of two rules that match, the later one wins.
   */
  on(method: string, address: string | RegExp, ...replies: [FakeReply, ...FakeReply[]]): this {
    this.#rules.push({ method: method.toUpperCase(), address, replies });
    return this;
  }

  async send(request: HttpRequest, { signal }: SendOptions = {}): Promise<HttpResponse> {
    signal?.throwIfAborted();
    this.requests.push(request);
    await request.getBody().bytes();

    const method = request.getMethod().toUpperCase();
    const rule = this.#rules.findLast(
      (one) => one.method === method && matches(one.address, request.getUri()),
    );
    if (!rule) {
      const known = this.#rules.map((one) => `${one.method} ${one.address}`).join(', ') || 'none';
      throw new HttpClientError(
        'E_UNEXPECTED_REQUEST',
        request,
        `has no reply. Add one with on(). Rules: ${known}.`,
      );
    }
    const reply = rule.replies.length > 1 ? rule.replies.shift()! : rule.replies[0]!;
    if (reply instanceof Error) throw reply;
    const response = typeof reply === 'function' ? await reply(request) : reply;
    // A function's stream stays one, so that a test can send a download of any size.
    if (typeof reply === 'function' && response.getBody().source.content === undefined) return response;
    // A body of its own, so that one caller's reading or closing leaves the next one's whole.
    const source = new MemorySource(await response.getBody().bytes());
    return response.withBody(receivedBody(source, response.state.headers));
  }
}

function matches(address: string | RegExp, uri: Uri): boolean {
  if (address instanceof RegExp) return uri.toString().search(address) >= 0;
  const wanted = new Uri(address);
  return (
    (wanted.getPath() || '/') === (uri.getPath() || '/') &&
    ['', uri.getScheme()].includes(wanted.getScheme()) &&
    ['', uri.getAuthority()].includes(wanted.getAuthority()) &&
    ['', uri.getQuery()].includes(wanted.getQuery())
  );
}
