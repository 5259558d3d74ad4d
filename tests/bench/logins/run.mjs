// Times a burst of logins, and another page during it. docs/accounts.md describes the method.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { ask } from '../support/ask.mjs';
import { describeMachine, readOptions, stop, temporaryFolder } from '../support/command.mjs';
import { median, printTable, withSpread } from '../support/figures.mjs';
import { startServer } from '../support/server.mjs';

const { logins, rounds } = readOptions({ logins: 60, rounds: 3 });

async function timed(port, request, wanted) {
  const start = performance.now();
  const { status } = await ask(port, request);
  if (status !== wanted) stop(`${request.path} answered ${status}.`);
  return performance.now() - start;
}

function postForAll(port, path) {
  const headers = { 'Content-Type': 'application/json' };
  const post = (_, at) => {
    const body = JSON.stringify({ name: 'Test', email: `user${at}@example.com`, password: 'correct horse' });
    return timed(port, { method: 'POST', path, headers, body }, 201);
  };
  return Promise.all(Array.from({ length: logins }, post));
}

async function burst(port) {
  const state = { isOver: false };
  const answered = postForAll(port, '/api/tokens').finally(() => (state.isOver = true));
  const pages = [];
  while (!state.isOver) {
    pages.push(await timed(port, { path: '/articles' }, 200));
    await setTimeout(10);
  }
  return { seconds: Math.max(...(await answered)) / 1000, page: median(pages), slowest: Math.max(...pages) };
}

console.log(describeMachine());
const sides = [];
for (const name of ['scrypt', 'argon2id']) {
  const env = { DATA_DIR: temporaryFolder(), APP_URL: 'http://localhost', LOG_LEVEL: 'error' };
  const server = await startServer([join(import.meta.dirname, 'server.mjs'), name], { core: '0,1', env });
  await postForAll(server.port, '/api/users');
  sides.push({ name, server, takes: [] });
}
for (let round = 0; round < rounds; round++)
  for (const { server, takes } of round % 2 ? sides.toReversed() : sides)
    takes.push(await burst(server.port));
await Promise.all(sides.map(({ server }) => server.stop()));

const column = (takes, figure, digits) => withSpread(takes.map(figure), digits);
printTable(
  sides.map(({ name, takes }) => ({
    Hash: name,
    [`Seconds for ${logins} logins`]: column(takes, ({ seconds }) => seconds, 1),
    'Times sooner': column(takes, ({ seconds }, round) => sides[0].takes[round].seconds / seconds, 1),
    'A page meanwhile, ms': column(takes, ({ page }) => page),
    'The slowest page, ms': column(takes, ({ slowest }) => slowest),
  })),
);
