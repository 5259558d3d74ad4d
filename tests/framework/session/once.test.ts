import { join } from 'node:path';
import { Csrf, HttpResponse, Once, provide, Sessions, ValidationError, type Context } from 'plinth-mvc';
import { Database, provideDatabaseSessions, provideDatabaseSubmissions } from 'plinth-mvc/database';
import supertest from 'supertest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { newDatabase, testDb } from '../database/test-db.js';
import { folderWith, serve } from '../harness.js';

const SECOND = 1000;
const VIEWS = {
  'form.eta': `<%~ form('store') %></form><%~ form('store', {}, { once: false }) %></form><%~ form('plain') %></form>`,
  'secret.eta': `<script nonce="<%= cspNonce() %>"></script>Your secret is opensesame.`,
};

const advance = (milliseconds: number) => {
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + milliseconds);
};

/** Two instances on one database, or one that has only its memory. `act` is what their action does next. */
async function start(isShared: boolean, once = Once) {
  const url = process.env.TEST_DATABASE_URL ? await newDatabase() : join(folderWith(), 'app.sqlite');
  const state = { runs: 0, act: async (_context: Context): Promise<unknown> => undefined };
  const action = async (_, context: Context) => {
    const run = ++state.runs;
    return (await state.act(context)) ?? { run };
  };
  const guard = (request, next) => (request.hasHeader('X-Banned') ? HttpResponse.empty(403) : next(request));
  const instance = async () =>
    serve(
      (app) => {
        app.router('web', { middleware: [Sessions, Csrf, once] }, (r) => {
          r.get('/form', (_, context) => context.render('form'));
          r.post('/form', action).name('store');
        });
        app.post('/plain', action).name('plain');
        app.router('api', { prefix: '/api', renderer: 'json', middleware: [once, guard] }, (r) => {
          r.any('/{name}', action);
        });
      },
      {
        viewsDir: folderWith(VIEWS),
        providers: isShared
          ? [
              provide(Database, { useValue: await testDb({ url }) }),
              provideDatabaseSessions(),
              provideDatabaseSubmissions(),
            ]
          : [],
      },
    );
  const one = await instance();
  const other = isShared ? await instance() : one;
  const call = (key = 'k', { http } = one, path = '/api/a') => http.post(path).set('Idempotency-Key', key);
  const submit = (values: object, { http } = one) =>
    http
      .post('/form')
      .set('Sec-Fetch-Site', 'same-origin')
      .type('form')
      .send({ _once: 'key-1', ...values });
  const hold = () => {
    let release!: () => void;
    const held = new Promise<void>((resolve) => (release = resolve));
    state.act = () => ((state.act = async () => undefined), held);
    onTestFinished(() => release());
    return release;
  };
  return { state, one, other, call, submit, hold };
}

const runOf = async (request) => (await request).body.data.run;

describe.each([
  ['in memory', false],
  ['on two instances', true],
])('Once %s', (_, isShared) => {
  test('requests that run at once all get the answer of one', async () => {
    const { state, one, other, call } = await start(isShared);
    state.act = () => new Promise((resolve) => setTimeout(resolve, 100));
    const answers = await Promise.all(
      Array.from({ length: 10 }, (_unused, at) => call('k', at % 2 ? one : other)),
    );
    expect(answers.map(({ body }) => body.data.run)).toEqual(Array.from({ length: 10 }, () => 1));
    expect(answers.filter(({ headers }) => headers['idempotent-replayed'])).toHaveLength(9);
  });

  test('another key, address, body or caller is a new submission', async () => {
    const { call, one, other } = await start(isShared);
    const requests = () => [
      () => call(),
      () => call('other'),
      () => call('k', one, '/api/b'),
      () => call().send({ n: 1 }),
      () => call().auth('ann', { type: 'bearer' }),
      () => call('k', other).auth('bob', { type: 'bearer' }),
      () => call().set('X-API-Key', 'eve'),
      () => call().set('Host', 'shop.localhost'),
    ];
    const runs: number[] = [];
    for (const request of [...requests(), ...requests()]) runs.push(await runOf(request()));
    expect(runs).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4, 5, 6, 7, 8]);
  });

  test('JSON counts by its values, and may be empty', async () => {
    const { call } = await start(isShared);
    const runs: number[] = [];
    for (const json of ['{"a":1,"b":{"c":2,"d":3}}', '{ "b": {"d":3,"c":2}, "a":1 }', '', ''])
      runs.push(await runOf(call().type('json').send(json)));
    expect(runs).toEqual([1, 1, 2, 2]);
  });

  test('a request with no key, and a GET, run each time', async () => {
    const { one } = await start(isShared);
    const get = () => one.http.get('/api/a').set('Idempotency-Key', 'k');
    const post = () => one.http.post('/api/a');
    expect([await runOf(get()), await runOf(get()), await runOf(post()), await runOf(post())]).toEqual([
      1, 2, 3, 4,
    ]);
  });

  test.each([
    ['an error', () => Promise.reject(new Error('down'))],
    ['a refusal', async () => HttpResponse.empty(429)],
    ['a form that comes back', () => Promise.reject(new ValidationError({ name: 'No.' }))],
    ['a stream', async () => HttpResponse.stream(new Blob(['x']).stream())],
  ])('after %s it can be sent again', async (_name, act) => {
    const { state, submit, one, other } = await start(isShared);
    state.act = act;
    await submit({}).set('Referer', `${one.url}/form`);
    state.act = async () => undefined;
    expect(await runOf(submit({}, other))).toBe(2);
  });

  test('a form that goes back to earlier values means them', async () => {
    const { submit } = await start(isShared);
    const runs: number[] = [];
    for (const light of ['on', 'on', 'off', 'off', 'on']) runs.push(await runOf(submit({ light })));
    expect(runs).toEqual([1, 1, 2, 2, 3]);
  });

  test("files count by their content, whatever the form's boundary", async () => {
    const { one } = await start(isShared);
    const runs: number[] = [];
    for (const content of ['abc', 'abc', 'abd']) {
      const request = one.http.post('/form').set('Sec-Fetch-Site', 'same-origin').field('_once', 'key-1');
      runs.push(await runOf(request.attach('file', Buffer.from(content), 'a.txt')));
    }
    expect(runs).toEqual([1, 1, 2]);
  });

  test('a repeat has to pass the guards, also those that are listed later', async () => {
    const { call } = await start(isShared);
    await call();
    expect((await call().set('X-Banned', '1')).status).toBe(403);
  });

  test('another visitor who sends the same form gets neither its answer nor its session', async () => {
    const { state, submit } = await start(isShared);
    state.act = async ({ session }) => session.regenerate();
    const runs: number[] = [];
    for (const name of 'aba') runs.push(await runOf(submit({}).set('Cookie', `session=${name.repeat(43)}`)));
    expect(runs).toEqual([1, 2, 1]);
  });

  test("a guest's form is remembered for an hour", async () => {
    const { submit } = await start(isShared);
    await submit({});
    advance(3601 * SECOND);
    expect(await runOf(submit({}))).toBe(2);
  });

  test('a key expires', async () => {
    const { call } = await start(isShared, Once.with({ lifetime: 60 }));
    await call();
    advance(59 * SECOND);
    expect(await runOf(call())).toBe(1);
    advance(2 * SECOND);
    expect(await runOf(call())).toBe(2);
  });

  test('a run whose lease has ended is taken over, and cannot overwrite the new answer', async () => {
    const { state, call, other, hold } = await start(isShared);
    const release = hold();
    const first = call().then();
    await vi.waitUntil(() => state.runs === 1);
    advance(16 * SECOND);
    expect(await runOf(call('k', other))).toBe(2);
    release();
    await first;
    expect(await runOf(call())).toBe(2);
  });

  test('a long run keeps its lease, and a repeat that has waited for 30 seconds is told so', async () => {
    const { state, call, other, hold } = await start(isShared);
    vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const release = hold();
    const first = call().then();
    await expect.poll(() => state.runs).toBe(1);
    let second;
    void call('k', other).then((response) => (second = response));
    for (let steps = 0; !second && steps < 100; steps++) {
      vi.advanceTimersByTime(5 * SECOND);
      await new Promise((resolve) => setTimeout(resolve, 150));
    }
    expect([second.status, second.body.messages[0].code, state.runs]).toEqual([409, 'still_running', 1]);
    release();
    await first;
  });

  test('a repeat gets the session that the first began, unless that has ended', async () => {
    const { state, submit, other } = await start(isShared);
    const cookieOf = (response) => response.get('Set-Cookie')[0].split(';')[0];
    state.act = async ({ session }) => (session.regenerate(), session.set('user', 1));
    const cookie = cookieOf(await submit({}));
    expect(cookieOf(await submit({}, other))).toBe(cookie);
    expect(await runOf(submit({}).set('Cookie', cookie))).toBe(1);

    state.act = async ({ session }) => session.destroy();
    await submit({ _once: 'logout' }).set('Cookie', cookie);
    expect(await runOf(submit({}))).toBe(3);
  });
});

test('an answer comes back whole, and is not stored in the clear', async () => {
  const { state, submit, one, other } = await start(true);
  state.act = async (context) => context.render('secret', {}, { status: 201 }).withCookie('seen', 'yes');
  const [first, second] = [
    await submit({ password: 'hunter2' }),
    await submit({ password: 'hunter2' }, other),
  ];
  expect([second.status, second.text, state.runs]).toEqual([201, first.text, 1]);
  for (const name of ['content-type', 'set-cookie', 'content-security-policy'])
    expect(second.headers[name]).toEqual(first.headers[name]);

  const [row] = await one.app.container.resolve(Database).raw<{
    answer: string;
  }>`select * from "plinthSubmissions"`;
  expect(JSON.stringify(row) + atob(row!.answer)).not.toMatch(/opensesame|hunter2|key-1/);
});

test('only a form whose route counts once gets a key, and each its own', async () => {
  const { one } = await start(false);
  const keysIn = async () =>
    (await supertest(one.url).get('/form')).text
      .split('</form>', 3)
      .map((form) => /"_once" value="(.+?)"/.exec(form)?.[1]);
  const keys = await keysIn();
  expect(keys).toEqual([expect.any(String), undefined, undefined]);
  expect(await keysIn()).not.toEqual(keys);
});

test('an action that outlasts a middleware which has answered for it still leaves its answer', async () => {
  let runs = 0;
  const slow = () => new Promise((resolve) => setTimeout(() => resolve({ run: ++runs }), 100));
  const impatient = (request, next) =>
    request.hasHeader('X-Hurry') ? (void next(request), HttpResponse.empty(503)) : next(request);
  const { http } = await serve((r) => r.post('/', slow, { middleware: [Sessions, impatient, Once] }));
  const call = () => http.post('/').set('Idempotency-Key', 'k');
  expect((await call().set('X-Hurry', '1')).status).toBe(503);
  expect(await runOf(call())).toBe(1);
});

test("an app's own scheme can say who the caller is", async () => {
  const { call } = await start(false, Once.with({ caller: (request) => request.getHeaderLine('X-Tenant') }));
  const runs: number[] = [];
  for (const tenant of ['a', 'b', 'a']) runs.push(await runOf(call().set('X-Tenant', tenant)));
  expect(runs).toEqual([1, 2, 1]);
});

test.each(['', '""', 'k'.repeat(256)])('the key %j is a 400 that says what to send', async (key) => {
  const { call } = await start(false);
  expect((await call(key)).body.messages[0]).toMatchObject({ code: 'invalid_idempotency_key' });
});

test.each([0, NaN, Infinity])('a lifetime of %s is refused', (lifetime) => {
  expect(() => Once.with({ lifetime })).toThrow('needs a lifetime');
});
