import { setMaxListeners } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { andThen, type Awaitable } from '../async.js';
import { Container } from '../container/container.js';
import type { ErrorResponder } from '../controllers/error-responder.js';
import { NodeArrival } from '../http/arrival.js';
import type { CookieSite } from '../http/cookies.js';
import { Exchange, type ExchangeSettings } from '../http/exchange.js';
import { HttpResponse } from '../http/http-response.js';
import type { Limits } from '../http/limits.js';
import { ServerRequest } from '../http/server-request.js';
import { writeResponse, type WriteOptions } from '../http/write-response.js';
import type { Step } from '../routing/chain.js';

export interface KernelParts {
  container: Container;
  /** The app's middleware, and the dispatcher behind it. */
  way: Step;
  errors: ErrorResponder;
  settings: ExchangeSettings;
  cookieSite: CookieSite;
  limits: Limits;
}

/** Sees each request through, from its arrival to its clean-up, and knows how many are running. */
export class Kernel {
  readonly #closing = new AbortController();
  readonly #writeOptions: WriteOptions;
  #running = 0;
  #onIdle: (() => void) | undefined;

  constructor(private readonly parts: KernelParts) {
    this.#writeOptions = { sendTimeout: parts.limits.sendTimeout, closing: this.#closing.signal };
    // Each open event stream listens.
    setMaxListeners(0, this.#closing.signal);
  }

  readonly listener = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
    const exchange = new Exchange(new NodeArrival(incoming), this.parts.settings);
    this.serve(ServerRequest.from(exchange, incoming.httpVersion), outgoing);
  };

  /** The request as one of this app's, with an exchange of its own. */
  adopt(request: ServerRequest): ServerRequest {
    return request.copy({ ...request.state, exchange: request.state.exchange.renew(this.parts.settings) });
  }

  /** Answers onto a Node response. `write` is for an adapter that has headers of its own to keep. */
  serve(request: ServerRequest, outgoing: ServerResponse, write = writeResponse): void {
    void andThen(this.#respond(request), (response) => {
      let writing: Promise<void> | undefined;
      try {
        writing = write(response, outgoing, this.#writeOptions);
      } catch (error) {
        writing = Promise.reject(error as Error);
      }
      if (!writing) return this.#end(request);
      return writing
        .catch((error: unknown) => this.#abandon(error, request, outgoing))
        .then(() => this.#end(request));
    });
  }

  /** Answers with no socket. The request ends at once, or when a streamed body has been read or closed. */
  async handle(request: ServerRequest): Promise<HttpResponse> {
    let response = await this.#respond(request);
    const body = response.getBody();
    const status = response.getStatusCode();
    if (request.getOriginalMethod() === 'HEAD' || status === 204 || status === 304) {
      const size = status === 204 || status === 304 ? null : body.getSize();
      if (body.source.content === undefined) body.close();
      response = (size ? response.withHeader('Content-Length', size) : response).withBody('');
    } else if (body.source.content === undefined && request.state.exchange.needsCleanup) {
      return response.withBody(body.stream().once('close', () => void this.#end(request)));
    }
    await this.#end(request);
    return response;
  }

  /** Ends event streams, and has each further response close its connection. */
  windDown(): void {
    this.#closing.abort();
  }

  /** Resolves when no request is running, those whose client has left included. */
  idle(): Promise<void> {
    return new Promise((resolve) => (this.#running === 0 ? resolve() : (this.#onIdle = resolve)));
  }

  #respond(request: ServerRequest): Awaitable<HttpResponse> {
    const { way, container, cookieSite } = this.parts;
    this.#running++;
    return andThen(way(request, new Container(container, request)), (response) =>
      response.withCookiesFor(cookieSite),
    );
  }

  #abandon(error: unknown, request: ServerRequest, outgoing: ServerResponse): void {
    this.parts.errors.log(error, request, 'The response could not be sent');
    if (outgoing.headersSent) outgoing.destroy();
    else
      void writeResponse(
        HttpResponse.text('Internal Server Error', { status: 500 }),
        outgoing,
        this.#writeOptions,
      );
  }

  #end(request: ServerRequest): Awaitable<void> {
    const cleaning = request.state.exchange.end((error) =>
      this.parts.errors.log(error, request, 'A clean-up failed'),
    );
    return andThen(cleaning, () => {
      if (--this.#running === 0) this.#onIdle?.();
    });
  }
}
