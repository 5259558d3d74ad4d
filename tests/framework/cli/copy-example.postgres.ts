import { expect, test } from 'vitest';
import { Visitor } from '../../../app/framework/testing/visitor.js';
import { newDatabase } from '../database/test-db.js';
import { startExample } from '../example-process.js';
import { freePort } from '../free-port.js';
import { folderWith } from '../harness.js';
import { expectSuccess, MAIN, run } from './new-app.js';

test('the example goes on with its logins, tokens, search and ids', { timeout: 300_000 }, async () => {
  const account = { name: 'Zoë', email: 'zoe@example.com', password: 'correct hörse' };
  const env = {
    NODE_ENV: 'production',
    DATABASE_URL: '',
    DATA_DIR: folderWith(),
    PORT: `${await freePort()}`,
  };
  const [url, to] = [`http://127.0.0.1:${env.PORT}`, await newDatabase()];
  const copy = (target: string) =>
    run('.', 'node', [MAIN, 'database', 'copy'], { ...env, TARGET_DATABASE_URL: target });
  const [member, guest] = [0, 1].map(() => new Visitor(url, undefined as never, url)) as [Visitor, Visitor];

  const before = await startExample(env);
  await member.submit('/register', account);
  const { token } = (await guest.post('/api/tokens').send(account)).body.data;
  const write = () =>
    guest.post('/api/articles').auth(token, { type: 'bearer' }).send({ title: 'Tides', body: 'Hochwasser' });
  await write();
  await write();
  expect((await guest.delete('/api/articles/2').auth(token, { type: 'bearer' })).status).toBe(204);
  expect(await copy(to)).toEqual({ code: 1, output: expect.stringContaining('Stop the app') });
  await before.kill();

  const { output } = await copy(`postgres://shop:hunter2@127.0.0.1:${await freePort()}/shop`);
  expect(output).toMatch(/^E_COPY: The target cannot be reached.*\nNothing was copied/);
  expect(output).not.toContain('hunter2');
  expect(await expectSuccess(copy(to))).toMatch(/^articles +1$[^]*Set DATABASE_URL[^]*Files were not moved/m);
  expect((await copy(to)).output).toMatch(/^E_COPY: The target is not empty/);

  const after = await startExample({ ...env, DATABASE_URL: to });
  expect((await member.get('/account')).text).toContain(account.email);
  expect((await guest.get('/search?q=hochwasser')).text).toContain('Tides');
  expect((await write()).body.data.id).toBe(3);
  expect(after.output()).not.toMatch(/Warning|"level":[456]0/);
});
