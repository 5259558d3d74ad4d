import { createServer } from 'node:http';
import { address, announce, envelope, findUser, ORIGIN } from '../common.js';

const HEADERS = Object.entries({
  'Content-Type': 'application/json; charset=utf-8',
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Referrer-Policy': 'strict-origin-when-cross-origin',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Access-Control-Allow-Origin': ORIGIN,
  'Access-Control-Expose-Headers': 'ETag, Idempotent-Replayed, Location, Retry-After, X-Request-Id',
  Vary: 'Origin',
}).flat();

const server = createServer(({ method, url }, response) => {
  if (method !== 'GET' || !url.startsWith('/users/')) return void response.writeHead(404).end();
  const body = JSON.stringify(envelope(findUser(Number(url.slice(7)))));
  response.writeHead(200, [...HEADERS, 'Content-Length', Buffer.byteLength(body)]).end(body);
});
server.listen(address, () => announce(server));
