import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE = 60_000;

/** Begins a request to a port of this machine. It has a connection of its own unless an agent is given. */
export function open(port, { method = 'GET', path, headers, agent = false }) {
  const outgoing = request({ host: '127.0.0.1', port, method, path, headers, agent, timeout: PATIENCE });
  outgoing.on('timeout', () => outgoing.destroy(new Error(`Nothing arrived for ${PATIENCE} ms`)));
  // Whoever waits for the answer is told of a failure. One that comes later must not end the process.
  return outgoing.on('error', () => {});
}

/** Rejects if the answer is cut short. */
export async function answerTo(outgoing, { readAfter } = {}) {
  const [response] = await once(outgoing, 'response');
  if (readAfter) await sleep(readAfter);
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

export function ask(port, { body, ...head }) {
  return answerTo(open(port, head).end(body));
}
