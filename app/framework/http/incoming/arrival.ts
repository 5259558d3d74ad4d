import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { BodySource } from '../body/body-source.js';
import { HeaderBag } from '../message/header-bag.js';

/** Facts about the connection, under their CGI names, such as `REMOTE_ADDR`. */
export type ServerParams = Readonly<Record<string, string | number | undefined>>;

/** A request as it came, from a socket or from code. It is also the source of the unprocessed body. */
export interface Arrival extends Pick<BodySource, 'open' | 'size'> {
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderBag;
  readonly serverParams: ServerParams;
  /** Whether the client has hung up. One that has only closed its sending side looks the same. */
  hasLeft?(): boolean;
}

/** Reads from Node's request only what is asked for. */
export class NodeArrival implements Arrival {
  readonly method: string;
  readonly target: string;
  readonly headers: HeaderBag;
  // A closed socket forgets its address, and a log line still needs it.
  readonly #peer: string | undefined;

  constructor(private readonly message: IncomingMessage) {
    this.method = message.method!;
    this.target = message.url!;
    this.headers = new HeaderBag(message.rawHeaders);
    this.#peer = message.socket.remoteAddress;
  }

  get size(): number | null {
    return this.headers.has('Transfer-Encoding') ? null : Number(this.headers.line('Content-Length'));
  }

  get serverParams(): ServerParams {
    const { socket, httpVersion } = this.message;
    return {
      REQUEST_METHOD: this.method,
      REQUEST_URI: this.target,
      REQUEST_SCHEME: 'encrypted' in socket ? 'https' : 'http',
      SERVER_PROTOCOL: `HTTP/${httpVersion}`,
      SERVER_ADDR: socket.localAddress,
      SERVER_PORT: socket.localPort,
      REMOTE_ADDR: this.#peer,
      REMOTE_PORT: socket.remotePort,
    };
  }

  hasLeft(): boolean {
    return !this.message.socket.readable;
  }

  open(): Readable {
    return this.message;
  }
}
