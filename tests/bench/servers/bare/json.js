import { createServer } from 'node:http';
import { address, announce, envelope, findUser } from '../common.js';

function send(response, data) {
  const body = JSON.stringify(envelope(data));
  response.writeHead(200, {
    'Content-Type': 'application/json; charset=utf-8',
    'Content-Length': Buffer.byteLength(body),
  });
  response.end(body);
}

function echo(request, response) {
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', () => {
    try {
      send(response, JSON.parse(Buffer.concat(chunks).toString()));
    } catch {
      response.writeHead(400).end();
    }
  });
}

const server = createServer((request, response) => {
  const { method, url } = request;
  if (method === 'GET' && url.startsWith('/users/')) send(response, findUser(Number(url.slice(7))));
  else if (method === 'POST' && url === '/echo') echo(request, response);
  else response.writeHead(404).end();
});
server.listen(address, () => announce(server));
