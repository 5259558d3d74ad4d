import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** Node's HTTP server sets `server` on its sockets, and reads this option. Neither is public. */
type ServerSocket = Socket & { server?: { httpAllowHalfOpen?: boolean } };

const connections = new WeakMap<Socket, Connection>();

/** Keeps a connection open until every request that has run on it has its answer. */
export class Connection {
  #isEnding = false;

  private constructor(
    socket: ServerSocket,
    /** The response to the last request that has run. A client may send several before it reads one. */
    private latest: ServerResponse,
  ) {
    const { server } = socket;
    if (server?.httpAllowHalfOpen !== false) return;
    // Node hangs up as soon as the client has no more to send. The option that prevents it is for a whole server,
    // which may be the app's own. So it is on only while Node's listener, between these two, deals with this socket.
    socket.prependOnceListener('end', () => {
      if (!this.latest.writableFinished) server.httpAllowHalfOpen = socket.allowHalfOpen = true;
    });
    socket.once('end', () => (server.httpAllowHalfOpen = false));
  }

  /**
   * Whether a request may run now. One that waits behind the connection's last answer could not get its own. Ask
   * again at the response's 'socket' event, which comes if the connection has stayed open after all.
   */
  static admits(response: ServerResponse, closing: AbortSignal): boolean {
    const { socket } = response.req;
    const connection = connections.get(socket);
    if (!connection) connections.set(socket, new Connection(socket, response));
    else if (socket.writableEnded) return false;
    else if (!response.socket && (connection.#isEnding || closing.aborted)) return false;
    else connection.latest = response;
    return true;
  }

  /** Whether a response is the one to close its connection. The wish to close passes on to the last that has run. */
  static endsWith(response: ServerResponse, isWished: boolean): boolean {
    const connection = connections.get(response.req.socket);
    if (!connection) return isWished;
    if (isWished) connection.#isEnding = true;
    const { latest } = connection;
    return connection.#isEnding && (latest.req === response.req || latest.writableFinished);
  }
}

/** Runs `start` when it is the response's turn on its connection. */
export function whenSending(response: ServerResponse, start: (socket: Socket) => void): void {
  if (response.socket) start(response.socket);
  else response.once('socket', start);
}
