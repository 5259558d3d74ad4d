// The example app with 30 articles, and what its peers need to do the same work.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FASTIFY_LOGIN } from '../servers/example-data.js';
import { ask } from '../support/ask.mjs';
import { ROOT, temporaryFolder } from '../support/command.mjs';
import { startExample, startServer } from '../support/server.mjs';
import { word } from '../support/words.mjs';

const RELEASE = '948c1ff';
const DIST = join(import.meta.dirname, '../dist');
const ACCOUNT = { name: 'Writer', email: 'writer@example.com', password: 'correct horse' };
const BROWSER = { 'Accept-Language': 'en-US,en;q=0.9', 'Accept-Encoding': 'gzip, deflate, br' };
const JSON_BODY = { 'Content-Type': 'application/json' };

const article = (number) => ({
  title: `Part ${number}: <routes> & "views"`,
  body: Array.from({ length: 80 }, word).join(' '),
});

/** Gives a row's request, and the way to start each side on its own copy of one database. */
export function exampleWith(requestFor) {
  return async (core) => {
    const folder = temporaryFolder();
    const server = await startExample(folder, {
      core,
      ipc: true,
      env: { RUN_JOBS: 'false' },
      nodeOptions: ['--import', join(import.meta.dirname, 'record-statements.mjs')],
    });
    const given = requestFor(await fill(server));
    const request = { ...given, headers: { ...BROWSER, ...given.headers } };
    writeFileSync(join(folder, 'recording.json'), JSON.stringify(await record(server, request)));
    await server.stop();

    const start = (file) => {
      const copy = temporaryFolder();
      cpSync(folder, copy, { recursive: true });
      return file
        ? startServer([file], { core, cwd: DIST, env: { DATA_DIR: copy } })
        : startExample(copy, { core });
    };
    return { request, start };
  };
}

/** Gives the way to start today's example, or the last release's, on a database that it has set up before. */
export async function exampleAndRelease(core) {
  const release = temporaryFolder();
  execFileSync('tar', ['-x', '-C', release], {
    input: execFileSync('git', ['archive', RELEASE], { cwd: ROOT, maxBuffer: 1e9 }),
  });
  symlinkSync(join(ROOT, 'node_modules'), join(release, 'node_modules'));
  execFileSync(join(ROOT, 'node_modules/.bin/tsc'), ['-p', 'tsconfig.build.json', '--noCheck'], {
    cwd: release,
  });
  const folders = { today: temporaryFolder(), release: temporaryFolder() };
  const start = (which) => startExample(folders[which], { core, cwd: which === 'release' ? release : ROOT });
  return { request: { paths: ['/api/articles'] }, start };
}

async function fill({ port }) {
  const post = (path, values, headers) =>
    ask(port, { method: 'POST', path, headers: { ...JSON_BODY, ...headers }, body: JSON.stringify(values) });
  const registered = await post('/register', ACCOUNT, { 'Sec-Fetch-Site': 'same-origin' });
  const token = {
    Authorization: `Bearer ${JSON.parse((await post('/api/tokens', ACCOUNT)).body).data.token}`,
  };
  for (let number = 1; number <= 30; number++) await post('/api/articles', article(number), token);

  // The peers may not be installed yet when this file loads.
  const { sign } = await import('@fastify/cookie');
  const cookies = [
    registered.headers['set-cookie'][0].split(';')[0],
    `sessionId=${encodeURIComponent(sign(FASTIFY_LOGIN.id, FASTIFY_LOGIN.secret))}`,
    '_csrf=0123456789abcdefghijklmn',
  ];
  const login = { Cookie: cookies.join('; ') };
  // This page also takes the message that greets a new user.
  const { body } = await ask(port, { path: '/articles', headers: login });
  return {
    login,
    stylesheet: /"(\/app\.css[^"]*)"/.exec(body)[1],
    newArticle: { method: 'POST', headers: { ...JSON_BODY, ...token }, body: JSON.stringify(article(31)) },
  };
}

/** The statements that one request runs, and its answer. */
async function record({ port, child }, { paths: [path], ...request }) {
  const take = async () => (child.send('take'), (await once(child, 'message'))[0]);
  await ask(port, { ...request, path });
  await take();
  const answer = await ask(port, { ...request, path });
  return { answer, statements: await take() };
}
