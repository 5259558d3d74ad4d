import { setMaxListeners } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream';
import { andThen, type Awaitable } from '../async.js';
import { Container } from '../container/container.js';
import type { ErrorResponder } from '../controllers/error-responder.js';
import type { BodyInit } from '../http/body/message-body.js';
import { HttpResponse } from '../http/http-response.js';
import { NodeArrival, type Arrival } from '../http/incoming/arrival.js';
import { Exchange, type ExchangeSettings } from '../http/incoming/exchange.js';
import type { Limits } from '../http/incoming/limits.js';
import type { CookieSite } from '../http/message/cookies.js';
import { Connection } from '../http/outgoing/connection.js';
import { EventStreamSource } from '../http/outgoing/event-stream.js';
import { writeResponse, type WriteOptions } from '../http/outgoing/write-response.js';
import { ServerRequest } from '../http/server-request.js';
import type { Step } from '../routing/chain.js';
import { EndOfTurn } from './end-of-turn.js';

type Write = typeof writeResponse;

export interface KernelParts {
  container: Container;
  /** The app's middleware, and the dispatcher behind it. */
  way: Step;
  errors: ErrorResponder;
  settings: ExchangeSettings<ServerRequest>;
  cookieSite: CookieSite;
  limits: Limits;
}

/** Sees each request through, from its arrival to its clean-up, and knows how many are running. */
export class Kernel {
  readonly #closing = new AbortController();
  readonly #writeOptions: WriteOptions;
  readonly #endOfTurn = new EndOfTurn();
  #running = 0;
  #onIdle: (() => void) | undefined;

  constructor(private readonly parts: KernelParts) {
    this.#writeOptions = { sendTimeout: parts.limits.sendTimeout, closing: this.#closing.signal };
    // Each open event stream listens.
    setMaxListeners(0, this.#closing.signal);
  }

  readonly listener = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
    if (!this.admits(outgoing)) return void outgoing.once('socket', () => this.listener(incoming, outgoing));
    this.serve(this.receive(new NodeArrival(incoming), incoming.httpVersion), outgoing);
  };

  /** Whether a request may run now, as its answer can be sent. If not, ask again when the response has its socket. */
  admits(outgoing: ServerResponse): boolean {
    return Connection.admits(outgoing, this.#closing.signal);
  }

  /** A request of this app's, for what has arrived. */
  receive(arrival: Arrival, protocol: string): ServerRequest {
    return ServerRequest.from(new Exchange(arrival, this.parts.settings), protocol);
  }

  /** The request as one of this app's, with an exchange of its own. */
  adopt(request: ServerRequest): ServerRequest {
    return request.copy({ ...request.state, exchange: request.state.exchange.renew(this.parts.settings) });
  }

  /** Answers onto a Node response. `write` is for an adapter that has headers of its own to keep. */
  serve(request: ServerRequest, outgoing: ServerResponse, write = writeResponse): void {
    // A write to a socket empties the processor's caches. So the requests that arrive in one turn of the event loop
    // are all handled first, and their answers are then written together.
    const send = (ready: HttpResponse): void =>
      this.#endOfTurn.run(() => this.#send(ready, request, outgoing, write));
    const response = this.#respond(request);
    if (!(response instanceof Promise)) return send(response);
    void response.then(send, (error: unknown) => this.#abandon(error, undefined, request, outgoing, write));
  }

  /** Answers with no socket. The request ends at once, or when a streamed body has been read or closed. */
  async handle(request: ServerRequest): Promise<HttpResponse> {
    let endsWithStream = false;
    try {
      const response = (await this.#respond(request)).withCookiesFor(this.parts.cookieSite);
      const body = response.getBody();
      const isStreamed = body.source.content === undefined;
      const bodiless = [204, 304].includes(response.getStatusCode());
      const size = bodiless ? null : body.getSize();
      const withBody = (content: BodyInit): HttpResponse =>
        (size ? response.withHeader('Content-Length', size) : response).withBody(content);

      if (bodiless || request.getOriginalMethod() === 'HEAD') {
        if (isStreamed) body.close();
        return withBody('');
      }
      if (body.source instanceof EventStreamSource) body.source.endOn(this.#closing.signal);
      if (!isStreamed || !request.state.exchange.needsCleanup) return response;
      const stream = body.stream();
      endsWithStream = true;
      finished(stream, () => void this.#end(request));
      return withBody(stream);
    } finally {
      if (!endsWithStream) await this.#end(request);
    }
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
    this.#running++;
    try {
      return this.parts.way(request, new Container(this.parts.container, request));
    } catch (error) {
      // Only a failure of the error path itself gets here. Thrown on, it would end the process.
      return Promise.reject(error as Error);
    }
  }

  #send(
    response: HttpResponse,
    request: ServerRequest,
    outgoing: ServerResponse,
    write: Write,
  ): Awaitable<void> {
    let writing: Promise<void> | undefined;
    try {
      writing = write(response.withCookiesFor(this.parts.cookieSite), outgoing, this.#writeOptions);
    } catch (error) {
      return this.#abandon(error, response, request, outgoing, write);
    }
    if (!writing) return this.#end(request);
    return writing.then(
      () => this.#end(request),
      (error: unknown) => this.#abandon(error, response, request, outgoing, write),
    );
  }

  #abandon(
    error: unknown,
    response: HttpResponse | undefined,
    request: ServerRequest,
    outgoing: ServerResponse,
    write: Write,
  ): Awaitable<void> {
    try {
      if (outgoing.headersSent) outgoing.destroy();
      else void write(failureInPlaceOf(response), outgoing, this.#writeOptions);
    } catch {
      outgoing.destroy();
    }
    if (response && response.getBody().source.content === undefined) response.getBody().close();
    this.#log(error, request, 'The response could not be sent');
    return this.#end(request);
  }

  #log(error: unknown, request: ServerRequest, message: string): void {
    try {
      this.parts.errors.log(error, request, message);
    } catch (failure) {
      // Nothing further out would catch it, and the request would never end.
      console.error(message, error, failure);
    }
  }

  #end(request: ServerRequest): Awaitable<void> {
    const cleaning = request.state.exchange.end((error) => this.#log(error, request, 'A clean-up failed'));
    return andThen(cleaning, () => {
      if (--this.#running === 0) this.#onIdle?.();
    });
  }
}

/** A plain 500. It keeps the CORS headers, without which a script could not even see the status. */
function failureInPlaceOf(response: HttpResponse | undefined): HttpResponse {
  const kept = Object.entries(response?.getHeaders() ?? {}).filter(([name]) =>
    /^(?:access-control-|vary$)/i.test(name),
  );
  return HttpResponse.text('Internal Server Error', { status: 500, headers: Object.fromEntries(kept) });
}
