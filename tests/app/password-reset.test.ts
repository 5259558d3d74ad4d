import { Database } from 'plinth-mvc/database';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SendResetLink } from '../../app/jobs/send-reset-link.js';
import { startApp } from './start-app.js';
import { createUser, PASSWORD } from './users.js';

async function askForLink() {
  const app = await startApp();
  const user = await createUser(app);
  const visitor = app.visitor();
  await visitor.submit('/password/forgot', { email: user.email });
  await app.jobs.run();
  return { app, user, visitor, link: /\/password\/reset\S+/.exec(app.mail[0]!.text!)![0] };
}

test('the mailed link sets a password once, and ends sessions and tokens', async () => {
  const { app, user, visitor, link } = await askForLink();
  const elsewhere = await app.visitor().loginAs(user);
  const script = await app.visitor().useTokenOf(user);

  expect(await visitor.submit(link, { password: 'a new password' })).toRedirectTo('/login');
  expect(await elsewhere.get('/account')).toRedirectTo('/login');
  expect((await script.delete('/api/tokens/0')).status).toBe(401);
  expect(await visitor.get(link)).toRedirectTo('/password/forgot');
  expect(await visitor.submit('/login', { email: user.email, password: PASSWORD })).toRedirectTo('/login');
  expect(await visitor.submit('/login', { email: user.email, password: 'a new password' })).toRedirectTo('/');
});

test('a password that is too short leaves the link working', async () => {
  const { visitor, link } = await askForLink();
  const response = await visitor.submit(link, { password: 'short' });
  expect(response).toRedirectTo(link);
  expect((await visitor.follow(response)).text).toContain('Password must have at least 8 characters.');
});

test('the link expires after an hour', async () => {
  const { visitor, link } = await askForLink();
  vi.setSystemTime(Date.now() + 61 * 60 * 1000);
  onTestFinished(() => void vi.useRealTimers());
  expect(await visitor.get(link)).toRedirectTo('/password/forgot');
});

test("the link's token is no API token", async () => {
  const { visitor, link } = await askForLink();
  expect((await visitor.delete('/api/tokens/0').auth(link.split('=')[1]!, { type: 'bearer' })).status).toBe(
    401,
  );
});

test('an unknown address gets the same answer, and no mail', async () => {
  const { app } = await askForLink();
  const visitor = app.visitor();
  const page = await visitor.follow(visitor.submit('/password/forgot', { email: 'nobody@example.com' }));
  expect(page.text).toContain('If that address has an account');
  await app.jobs.run();
  expect(app.mail).toHaveLength(1);
});

test('no link exists while its mail waits in the queue', async () => {
  const app = await startApp();
  const { email } = await createUser(app);
  await app.visitor().submit('/password/forgot', { email });
  expect(await app.jobs.waiting(SendResetLink)).toEqual([{ email, language: 'en' }]);
  expect(await app.resolve(Database).raw`select * from "plinthTokens"`).toEqual([]);
});

test('an inbox cannot be flooded', async () => {
  const { app, user, visitor } = await askForLink();
  const responses = await Promise.all(
    Array.from({ length: 6 }, () => visitor.submit('/password/forgot', { email: user.email })),
  );
  expect(responses.filter(({ status }) => status === 429)).toHaveLength(2);
  await app.jobs.run();
  expect(app.mail).toHaveLength(5);
});

test('without a referrer too, a short password leads back to the link, which is not stored', async () => {
  const { app, visitor, link } = await askForLink();
  const _csrf = /name="_csrf" value="([^"]+)"/.exec((await visitor.get(link)).text)![1];
  const token = link.split('=')[1]!;
  const response = await visitor
    .post('/password/reset')
    .type('form')
    .send({ _csrf, token, password: 'short' });
  expect(response).toRedirectTo(link);
  expect(JSON.stringify(await app.resolve(Database).raw`select * from "plinthSessions"`)).not.toContain(
    token,
  );
});

test("one client's mistyped addresses do not count against another's", async () => {
  const app = await startApp({ env: { TRUSTED_PROXIES: 'loopback' } });
  const visitor = app.visitor();
  const token = (await visitor.get('/').set('X-CSRF-Token', 'fetch')).get('X-CSRF-Token')!;
  for (let client = 1; client <= 6; client++) {
    const headers = { 'X-CSRF-Token': token, 'X-Forwarded-For': `203.0.113.${client}` };
    expect((await visitor.post('/password/forgot').set(headers).send({ email: 'typo' })).status).toBe(422);
  }
});
