import type { IncomingMessage, ServerResponse } from 'node:http';
import { finishesWithin } from '../async.js';
import type { Container } from '../container/container.js';
import type { HttpResponse } from '../http/http-response.js';
import type { Limits } from '../http/incoming/limits.js';
import { wrongArgument } from '../http/message/arguments.js';
import { mediaTypeOf } from '../http/message/media-type.js';
import { ServerRequest, type BodyParser } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { sendSpans } from '../logging/tracing.js';
import { PlinthError } from '../plinth-error.js';
import type { Dispatcher } from '../routing/dispatcher.js';
import { HttpServer } from '../server/http-server.js';
import { hookIntoProcess } from '../server/process-hooks.js';
import type { RouteArguments, RouteName } from '../urls/route-names.js';
import type { Site } from '../urls/site.js';
import type { UrlGenerator } from '../urls/url-generator.js';
import { Background } from './background.js';
import type { Kernel } from './kernel.js';

export interface ListenOptions {
  /** Default 3000. 0 picks a free one. */
  port?: number | undefined;
  /** Default 127.0.0.1, which only this machine can reach. */
  host?: string | undefined;
  /** Shut down and exit on SIGTERM and SIGINT, and log unhandled rejections. Default true. */
  manageProcess?: boolean | undefined;
}

/** @internal */
export interface AppParts {
  container: Container;
  kernel: Kernel;
  dispatcher: Dispatcher;
  urls: UrlGenerator;
  site: Site;
  limits: Limits;
  parsers: Map<string, BodyParser>;
  /** The milliseconds that jobs get at shutdown. */
  timeForJobs: number;
}

const TIME_TO_CLEAN_UP = 250;

/** A booted application, made by `createApp()`. */
export class Application {
  readonly container: Container;
  /** For supertest, or any `node:http` server. */
  readonly listener: (request: IncomingMessage, response: ServerResponse) => void;
  /** @internal */
  readonly parts: AppParts;
  readonly #servers: HttpServer[] = [];
  #unhook: (() => void) | undefined;
  #closed: Promise<void> | undefined;

  /** @internal */
  constructor(parts: AppParts) {
    this.parts = parts;
    this.container = parts.container;
    this.listener = parts.kernel.listener;
  }

  /** Starts a server, and gives its address, such as `http://127.0.0.1:3000`. */
  async listen({ port = 3000, host = '127.0.0.1', manageProcess = true }: ListenOptions = {}): Promise<{
    url: string;
  }> {
    this.#assertOpen();
    const { limits, site } = this.parts;
    const server = new HttpServer(this.listener, limits, (error) =>
      this.#logger.error({ err: error }, 'The server failed'),
    );
    const url = await server.listen(port, host);
    // A close() that came meanwhile did not know of this server.
    if (this.#closed) await server.drain();
    this.#assertOpen();
    this.#servers.push(server);
    if (!site.isConfigured) site.origin = url;
    if (manageProcess) this.closeOnSignals();
    this.#background?.start();
    return { url };
  }

  /** @internal */
  closeOnSignals(): void {
    this.#unhook ??= hookIntoProcess(() => this.close(), this.#logger, this.parts.limits.shutdownTimeout);
  }

  /** Answers a request with no socket. */
  handle(request: ServerRequest): Promise<HttpResponse> {
    if (!(request instanceof ServerRequest)) {
      const wanted = "Give handle() a new ServerRequest('GET', '/path'), or one from fromFetchRequest()";
      throw wrongArgument('E_INVALID_MESSAGE', wanted, request);
    }
    const { kernel } = this.parts;
    return kernel.handle(kernel.adopt(request));
  }

  /** Adds or replaces the body parser of a media type. */
  registerParser(type: string, parser: BodyParser): this {
    this.parts.parsers.set(mediaTypeOf(type), parser);
    return this;
  }

  urlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string {
    return this.parts.urls.urlFor(routeName, ...rest);
  }

  relativeUrlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string {
    return this.parts.urls.relativeUrlFor(routeName, ...rest);
  }

  fullUrlFor<Name extends RouteName>(routeName: Name, ...rest: RouteArguments<Name>): string {
    return this.parts.urls.fullUrlFor(routeName, ...rest);
  }

  /** Lets running requests and jobs finish within `limits.shutdownTimeout`, then disposes of the services. */
  close(): Promise<void> {
    return (this.#closed ??= this.#shutDown());
  }

  get #logger(): Logger {
    return this.container.resolve(Logger);
  }

  get #background(): Background | undefined {
    return this.container.has(Background) ? this.container.resolve(Background) : undefined;
  }

  #assertOpen(): void {
    if (this.#closed) throw new PlinthError('E_APP_CLOSED', 'This app has been closed. Create a new one.');
  }

  async #shutDown(): Promise<void> {
    const { kernel, limits, timeForJobs } = this.parts;
    kernel.windDown();
    const stopped = this.#background?.stop(timeForJobs);
    const drained = Promise.all(this.#servers.map((server) => server.drain())).then(() => kernel.idle());
    if (!(await finishesWithin(drained, limits.shutdownTimeout))) {
      this.#logger.warn(
        `Requests still running after ${limits.shutdownTimeout} ms were cut off (limits.shutdownTimeout)`,
      );
      for (const server of this.#servers) server.cutOff();
      await finishesWithin(drained, TIME_TO_CLEAN_UP);
    }
    await stopped;
    if (!(await sendSpans())) this.#logger.warn('The last spans could not be sent');
    await this.container.stop((error) => this.#logger.error({ err: error }, 'A service failed to dispose'));
    this.#unhook?.();
  }
}
