// The limit for a request of the example: its statements, and then its recorded answer from memory.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { address, announce } from '../common.js';
import { openExample } from '../example-data.js';

const { answer, statements } = JSON.parse(readFileSync(join(process.env.DATA_DIR, 'recording.json'), 'utf8'));
const db = openExample();
const prepared = statements.map(({ sql, ...call }) => ({ ...call, statement: db.prepare(sql) }));
const body = Buffer.from(answer.body);
const headers = Object.entries(answer.headers)
  .filter(([name]) => !['date', 'connection', 'keep-alive'].includes(name))
  .flatMap(([name, value]) => [name, String(value)]);

const server = createServer((request, response) => {
  const respond = () => {
    for (const { statement, method, values } of prepared) statement[method](values);
    response.writeHead(answer.status, headers).end(body);
  };
  if (request.method === 'GET') respond();
  else request.on('end', respond).resume();
});
server.listen(address, () => announce(server));
