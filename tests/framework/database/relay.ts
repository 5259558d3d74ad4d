import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { TLSSocket, type SecureContextOptions } from 'node:tls';
import { onTestFinished } from 'vitest';

/** A relay to PostgreSQL that can fail as networks and servers do. With `tls`, it takes encrypted connections. */
export async function relayTo(address: string, tls?: SecureContextOptions) {
  const url = new URL(address);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets = new Set<Socket>();
  const state = { isUp: true, isFrozen: false, fatal: undefined as RegExp | undefined };

  const relay = (client: Socket) => {
    const upstream = connect(target);
    for (const socket of [client, upstream]) sockets.add(socket.on('error', () => {}));
    let losesReply = false;
    client.on('data', (chunk: Buffer) => {
      losesReply ||= state.fatal?.test(chunk.toString()) ?? false;
      if (!state.isFrozen) upstream.write(chunk);
    });
    upstream.on('data', (chunk) => (losesReply ? client.destroy() : client.write(chunk)));
    client.on('end', () => state.isFrozen || client.end()).on('close', () => upstream.end());
    upstream.on('close', () => client.end());
  };
  const server = createServer({ allowHalfOpen: true }, (client) => {
    if (!state.isUp) return void client.destroy();
    if (!tls) return relay(client);
    // The client asks for TLS in the clear, and "S" says yes.
    client.once('data', () => {
      client.write('S');
      relay(new TLSSocket(client, { isServer: true, ...tls }));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const setUp = (isUp: boolean) => {
    state.isUp = isUp;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => void (setUp(false), server.close()));
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: url.href,
    setUp,
    /** Connections stay open, and nothing is answered. */
    setFrozen: (isFrozen: boolean) => void (state.isFrozen = isFrozen),
    /** The server gets such a statement, and the connection drops before its reply. */
    loseReplyTo: (statement: RegExp | undefined) => void (state.fatal = statement),
  };
}
