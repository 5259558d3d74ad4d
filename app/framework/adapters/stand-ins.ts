import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { byteStream } from '../http/body/body-source.js';
import type { ServerRequest } from '../http/server-request.js';
import { copyOnto, urlOf, type ConnectRequest } from './connect.js';

/**
 * Node's request and response for Connect middleware to work on. They have no connection, so the middleware
 * sees the request as Plinth's middleware has left it, and runs under `app.handle()` too.
 */
export function standInsFor(request: ServerRequest): [ConnectRequest, ServerResponse] {
  const socket = Object.defineProperties(new Socket(), {
    remoteAddress: { value: request.ip },
    encrypted: { get: () => request.getUri().getScheme() === 'https' },
  });
  const incoming = incomingFor(request, socket);
  const outgoing = new ServerResponse(incoming);
  const destroy = (error?: Error): ServerResponse => {
    socket.destroy(error);
    return outgoing;
  };
  Object.assign(outgoing, { locals: {}, destroy });
  socket.on('error', () => {}).once('close', () => outgoing.emit('close'));

  // Loggers wait for 'finish', and streams that are piped in are let go at 'close'.
  request.state.exchange.onEnd(() => {
    try {
      if (!socket.destroyed) outgoing.emit('finish');
    } finally {
      socket.destroy();
    }
  });
  return [incoming, outgoing];
}

function incomingFor(request: ServerRequest, socket: Socket): ConnectRequest {
  const incoming: ConnectRequest = new IncomingMessage(socket);
  const [major = 1, minor = 0] = request.getProtocolVersion().split('.').map(Number);
  Object.assign(incoming, {
    url: urlOf(request),
    originalUrl: urlOf(request),
    httpVersion: request.getProtocolVersion(),
    httpVersionMajor: major,
    httpVersionMinor: minor,
    rawHeaders: [...request.state.headers.flat],
    complete: true,
  });
  copyOnto(incoming, request);
  describeBody(incoming, request);
  if ('body' in request.state.given) incoming.body = request.state.given.body;

  let source: Readable | undefined;
  async function* chunks(): AsyncGenerator<Buffer> {
    yield* request.getBody();
  }
  const open = (): Readable =>
    byteStream(chunks())
      .on('data', (chunk) => incoming.push(chunk) || source!.pause())
      .on('end', () => incoming.push(null))
      // Not destroy(error), which would take the socket along and pass for a client that has left.
      .on('error', (error) => incoming.emit('error', error));
  incoming._read = () => void (source ??= open()).resume();
  return incoming;
}

/** The body comes inflated. Body parsers also need one of these two headers to believe that there is one. */
function describeBody({ headers }: IncomingMessage, request: ServerRequest): void {
  const size = request.getBody().getSize();
  if (size === 0) return;
  delete headers['content-encoding'];
  delete headers[size === null ? 'content-length' : 'transfer-encoding'];
  if (size === null) headers['transfer-encoding'] = 'chunked';
  else headers['content-length'] = String(size);
}
