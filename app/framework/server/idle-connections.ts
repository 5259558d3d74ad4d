import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

interface Sighting {
  traffic: number;
  since: number;
}

/**
 * A server's connections, of which it closes those that stay idle. Node's own keep-alive timeout makes and clears
 * a timer for every request, which costs a small answer a twentieth of its time. This looks at them all in turn.
 */
export class IdleConnections {
  readonly #sightings = new Map<Socket, Sighting>();
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly timeout: number) {}

  get sockets(): Socket[] {
    return [...this.#sightings.keys()];
  }

  add(socket: Socket): void {
    this.#sightings.set(socket, { traffic: 0, since: 0 });
    this.#timer ??= setInterval(() => this.#sweep(), Math.min(this.timeout / 4, 1000)).unref();
    socket.once('close', () => {
      this.#sightings.delete(socket);
      if (this.#sightings.size > 0) return;
      clearInterval(this.#timer);
      this.#timer = undefined;
    });
  }

  /** Has Node send the Keep-Alive header as if the timeout were its own, through a field that is not public. */
  announceOn(response: ServerResponse & { _keepAliveTimeout?: number }): void {
    response._keepAliveTimeout = this.timeout;
  }

  #sweep(): void {
    const now = performance.now();
    for (const [socket, seen] of this.#sightings) {
      const traffic = socket.bytesRead + socket.bytesWritten;
      // Before its first answer, a connection is a matter for the headers' timeout.
      const isInUse = responseOn(socket) || socket.bytesWritten === 0 || traffic !== seen.traffic;
      if (isInUse) Object.assign(seen, { traffic, since: now });
      else if (now - seen.since >= this.timeout) socket.destroy();
    }
  }
}

/** The response that a connection is waiting for or sending. Node has no public way to ask. */
export function responseOn(socket: object): ServerResponse | null | undefined {
  return (socket as { _httpMessage?: ServerResponse | null })._httpMessage;
}
