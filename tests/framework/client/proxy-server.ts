import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { onTestFinished } from 'vitest';

/** Every proxy variable, empty unless it is given, so that no test uses one of the machine's. */
export function proxyVariables(given: Record<string, string> = {}) {
  const names = ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy'].flatMap((name) => [
    name,
    name.toUpperCase(),
  ]);
  return { ...Object.fromEntries(names.map((name) => [name, ''])), ...given };
}

/** A proxy on loopback, which passes requests on to loopback alone, or answers each with `refusal`. */
export async function proxyServer(refusal?: number) {
  const seen: { line: string; credentials?: string }[] = [];
  const server = createServer((request, response) => {
    const { 'proxy-authorization': credentials, ...headers } = request.headers;
    seen.push({ line: `${request.method} ${request.url}`, credentials });
    if (refusal) return void response.writeHead(refusal).end();
    const { port, pathname, search } = new URL(request.url!);
    const options = { host: '127.0.0.1', port, path: pathname + search, method: request.method, headers };
    const onward = forward(options, (answer) =>
      pipeline(answer, response.writeHead(answer.statusCode!, answer.headers), () => {}),
    );
    request.pipe(onward).on('error', () => response.destroy());
  });
  server.on('connect', (request, socket) => {
    seen.push({ line: `CONNECT ${request.url}`, credentials: request.headers['proxy-authorization'] });
    onTestFinished(() => void socket.destroy());
    if (refusal) return void socket.on('error', () => {}).end(`HTTP/1.1 ${refusal} No\r\n\r\n`);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(socket, connect(Number(request.url!.split(':').at(-1)), '127.0.0.1'), socket, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, seen };
}
