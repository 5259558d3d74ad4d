import { once } from 'node:events';
import { createServer, STATUS_CODES, maxHeaderSize, type RequestListener, type Server } from 'node:http';
import { Server as NetServer, type AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Limits } from '../http/incoming/limits.js';
import { codeOf, messageOf, PlinthError } from '../plinth-error.js';
import { IdleConnections, responseOn } from './idle-connections.js';

const SWEEP_EVERY = 100;

/** Node's HTTP server, with Plinth's timeouts and a shutdown that cuts no request short. */
export class HttpServer {
  readonly #server: Server;
  readonly #connections: IdleConnections;
  readonly #refused = new WeakSet<Duplex>();

  constructor(listener: RequestListener, limits: Limits, onError: (error: unknown) => void) {
    const { headersTimeout } = limits;
    this.#connections = new IdleConnections(limits.keepAliveTimeout);
    const connectionsCheckingInterval = Math.ceil(Math.min(headersTimeout / 4, 1000)) || 1000;
    // A limit on the whole request would cut off large uploads. A body is timed by its pauses instead.
    this.#server = createServer(
      { headersTimeout, connectionsCheckingInterval, keepAliveTimeout: 0, requestTimeout: 0 },
      (request, response) => {
        this.#connections.announceOn(response);
        listener(request, response);
      },
    );
    this.#server.on('clientError', (error, socket) => {
      // Node reports the error again for each further piece that arrives.
      if (!this.#refused.has(socket)) refuse(error, socket, limits);
      this.#refused.add(socket);
    });
    this.#server.once('listening', () => this.#server.on('error', onError));
    this.#server.on('connection', (socket) => this.#connections.add(socket));
  }

  /** Gives the origin at which this machine reaches the server. */
  async listen(port: number, host: string): Promise<string> {
    try {
      await once(this.#server.listen(port, host), 'listening');
    } catch (cause) {
      throw listenError(cause, port, host);
    }
    const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
    return `http://${name.includes(':') ? `[${name}]` : name}:${(this.#server.address() as AddressInfo).port}`;
  }

  /** Takes no new connection, and resolves when the open ones have ended. */
  async drain(): Promise<void> {
    // HTTP's own close() drops idle connections at once, even one on which a request is about to arrive.
    const closed = new Promise((resolve) => NetServer.prototype.close.call(this.#server, resolve));
    const sweeper = setInterval(() => this.#closeIdle(), SWEEP_EVERY);
    await closed;
    clearInterval(sweeper);
    this.#server.close();
  }

  cutOff(): void {
    for (const socket of this.#connections.sockets) socket.destroy();
  }

  #closeIdle(): void {
    const { sockets } = this.#connections;
    // Node takes a connection for idle while its last response is still being sent, and never one that is unused.
    if (sockets.every((socket) => socket.writableLength === 0)) this.#server.closeIdleConnections();
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  }
}

/** Answers what never became a request. Node's own answer has no body to say why. */
function refuse(error: Error, socket: Duplex, limits: Limits): void {
  const refusals: Record<string, [number, string]> = {
    ERR_HTTP_REQUEST_TIMEOUT: [
      408,
      `The headers took longer than ${limits.headersTimeout} ms (limits.headersTimeout).`,
    ],
    HPE_HEADER_OVERFLOW: [
      431,
      `The URL and headers are larger than ${maxHeaderSize} bytes (node --max-http-header-size).`,
    ],
  };
  const [status, text] = refusals[String(codeOf(error))] ?? [
    400,
    `The request is not valid HTTP. ${error.message}.`,
  ];
  const response = responseOn(socket);
  if (socket.writableEnded) return;
  if (!socket.writable) return void socket.destroy();
  // A whole request came before the fault. Its action runs, so the client must not take the refusal for its answer.
  if (response?.req.complete) return void response.once('finish', () => refuse(error, socket, limits));
  if (response?.headersSent) return void socket.destroy();

  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Type: text/plain`;
  socket.end(`${head}\r\nContent-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  // Closing at once would reset a connection on which the client is still sending, and lose the answer.
  setTimeout(() => socket.destroy(), 1000).unref();
}

function listenError(cause: unknown, port: number, host: string): PlinthError {
  const problems: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use. Stop the program that has it, or set PORT to another.`,
    EACCES: `This user may not listen on port ${port}. Set PORT to one above 1023.`,
    EADDRNOTAVAIL: `${host} is not an address of this machine. Set HOST to one that is, or to 0.0.0.0.`,
  };
  const problem =
    problems[String(codeOf(cause))] ?? `Cannot listen on ${host}:${port} (HOST, PORT): ${messageOf(cause)}.`;
  return new PlinthError('E_CANNOT_LISTEN', problem, { cause });
}
