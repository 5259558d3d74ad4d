import { expect, test } from 'vitest';
import { startApp } from './start-app.js';
import { PASSWORD } from './users.js';

test.each([
  ['r&d@example.com', 'R&D@example.com', 'r&d@example.com'],
  ['tess@example.xn--p1ai', 'tess@example.РФ', 'tess@example.xn--p1ai'],
  ['tess@bücher.example', 'tess@XN--BCHER-KVA.example', 'tess@xn--bcher-kva.example'],
  ['tess@bu\u0308cher.example', ' Tess@BÜCHER.example ', 'tess@xn--bcher-kva.example'],
  ['tess@straße.example', 'tess@xn--strae-oqa.example', 'tess@xn--strae-oqa.example'],
  // No Unicode name has this spelling, but an account may.
  ['tess@xn--a.example', 'Tess@xn--a.example', 'tess@xn--a.example'],
])('%s and %s are one address', async (first, second, stored) => {
  const app = await startApp();
  const register = (email: string) =>
    app.visitor().post('/api/users').send({ name: 'Tess', email, password: PASSWORD });
  expect((await register(first)).status).toBe(201);
  expect((await register(second)).text).toContain('already has an account');
  expect(await app.visitor().submit('/login', { email: second, password: PASSWORD })).toRedirectTo('/');
  await app.visitor().submit('/password/forgot', { email: second });
  await app.jobs.run();
  expect(app.mail.map(({ to }) => to)).toEqual([stored]);
});

test('the spellings of an address share its limit of reset mails', async () => {
  const app = await startApp();
  const ask = (email: string) => app.visitor().submit('/password/forgot', { email });
  await Promise.all(Array.from({ length: 5 }, () => ask('tess@bücher.example')));
  expect((await ask('tess@xn--bcher-kva.example')).status).toBe(429);
});

test('what is no address is refused, and not cut down to one', async () => {
  const visitor = (await startApp()).visitor();
  const wrong = [
    'a@bücher.example/x',
    'a@bü%63her.example',
    'a@b@ü.example',
    'a..b@c.example',
    'a,b@c.example',
  ];
  for (const email of [...wrong, 'a@ü', 'a@ü\u00a0b.example', 'a\n@ü.example']) {
    const response = await visitor.post('/api/users').send({ name: 'Tess', email, password: PASSWORD });
    expect([email, response.status]).toEqual([email, 422]);
  }
});
