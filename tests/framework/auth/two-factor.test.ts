import { randomBytes } from 'node:crypto';
import { TOTP } from 'otpauth';
import { Logins } from 'plinth-mvc/auth';
import {
  provideTwoFactor,
  RequireSetupLogin,
  RequireWaitingLogin,
  TwoFactor,
  TwoFactorSteps,
} from 'plinth-mvc/two-factor';
import { expect, test } from 'vitest';
import { stepOf } from '../../../app/framework/two-factor/codes.js';
import { Keyring } from '../../../app/framework/two-factor/keyring.js';
import { accountsApp, calling, FROM_SCRIPT, passMinutes } from './accounts-app.js';

const newKey = () => randomBytes(32).toString('base64url');
const KEY = newKey();

async function start() {
  const made = await accountsApp(
    (r) => {
      r.post(
        '/begin',
        calling(TwoFactorSteps, (steps) => (steps.begin(), steps.setup({ site: 'A: B', account: 'a&b@c' }))),
      );
      r.post(
        '/confirm',
        calling(TwoFactorSteps, (steps, { code }) => steps.confirm(code)),
      ).middleware(RequireSetupLogin);
      r.post(
        '/off',
        calling(TwoFactorSteps, (steps) => steps.turnOff()),
      );
      r.get('/reset', () => 'page').name('password.edit');
      r.get('/code', () => 'page')
        .middleware(RequireWaitingLogin)
        .name('two-factor.challenge');
      r.post(
        '/code',
        calling(TwoFactorSteps, (steps, { code }) => steps.completeLogin(code).then(() => 'done')),
      ).middleware(RequireWaitingLogin);
      r.post(
        '/forget',
        calling(Logins, (logins, { id }) => logins.forget(id)),
      );
      r.post(
        '/lock-out',
        calling(Logins, (logins, { id }) => logins.lockOut(id)),
      );
    },
    provideTwoFactor({ key: KEY }),
  );
  // To the start of a step, so that none ends in the middle of a test.
  passMinutes(1 - (Date.now() % 30_000) / 60_000);
  const turnOn = async (user) => {
    const owner = await made.client(user);
    const { secret } = await owner.call('/begin');
    const recoveryCodes: string[] = await owner.call('/confirm', { code: codeOf(secret) });
    return { owner, secret, recoveryCodes };
  };
  const logIn = async (code: string, user = made.ada) => (await made.client(user)).call('/code', { code });
  return { ...made, turnOn, logIn, twoFactor: made.app.resolve(TwoFactor) };
}

const codeOf = (secret: string, steps = 0) =>
  new TOTP({ secret }).generate({ timestamp: Date.now() + steps * 30_000 });

test("the codes are RFC 6238's, however they are typed", () => {
  passMinutes((1_111_111_109_000 - Date.now()) / 60_000);
  const secret = 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ';
  expect(['081804', '081 804', '０８１８０４', '81804'].map((code) => stepOf(code, secret))).toEqual([
    0x23523ec,
    0x23523ec,
    0x23523ec,
    undefined,
  ]);
});

test('it is on only after a confirmed code, which ends the other logins', async () => {
  const { client, ada, twoFactor } = await start();
  const [owner, elsewhere] = [await client(ada), await client(ada)];
  const { secret, uri } = await owner.call('/begin');
  expect(uri).toContain(`otpauth://totp/A%20B:a%26b%40c?issuer=A%20B&secret=${secret}`);
  expect(await owner.call('/confirm', { code: codeOf(secret, 5) })).toBe('wrong_code');
  expect(await elsewhere.call('/confirm', { code: codeOf(secret) })).toBe('expired');
  expect([await twoFactor.isOn(ada), await elsewhere.who()]).toEqual([false, 'ada']);

  expect(await owner.call('/confirm', { code: codeOf(secret) })).toHaveLength(10);
  expect([await owner.who(), await elsewhere.who()]).toEqual(['ada', null]);
});

test('no login from before it was turned on or off comes back, nor a copy of the cookie', async () => {
  const { app, client, ada } = await start();
  const [owner, earlier] = [await client(ada), await client(ada)];
  const { secret } = await owner.call('/begin');
  const copy = (await owner.visitor.get('/')).request.get('Cookie');
  await owner.call('/confirm', { code: codeOf(secret) });
  expect(await app.visitor().get('/account').set('Cookie', copy)).toRedirectTo('/login');
  const [waiting, lostPhone] = [await client(ada), await client(ada)];
  await lostPhone.call('/code', { code: codeOf(secret, 1) });

  await owner.call('/off');
  expect(await Promise.all([owner, earlier, waiting, lostPhone].map(({ who }) => who()))).toEqual([
    'ada',
    null,
    null,
    null,
  ]);
});

test('a second click on the confirmation gets the same recovery codes, and stays logged in', async () => {
  const { app, client, ada } = await start();
  const { visitor, call, who } = await client(ada);
  const code = codeOf((await call('/begin')).secret);
  const headers = {
    ...FROM_SCRIPT,
    Cookie: (await visitor.get('/')).request.get('Cookie'),
    'Idempotency-Key': 'k',
  };
  const first = await app.visitor().post('/confirm').set(headers).send({ code });
  expect(first.body.data).toHaveLength(10);
  expect((await visitor.post('/confirm').set(headers).send({ code })).body).toEqual(first.body);
  expect(await who()).toBe('ada');
});

test('a setup expires', async () => {
  const { client, ada } = await start();
  const { call } = await client(ada);
  const { secret } = await call('/begin');
  passMinutes(11);
  expect(await call('/confirm', { code: codeOf(secret) })).toBe('expired');
});

test('of two setups that are confirmed at once, one holds, with its recovery codes', async () => {
  const { client, ada, twoFactor, logIn } = await start();
  const owners = [await client(ada), await client(ada)];
  const secrets = await Promise.all(owners.map(async ({ call }) => (await call('/begin')).secret));
  const results = await Promise.all(
    owners.map(({ call }, at) => call('/confirm', { code: codeOf(secrets[at]) })),
  );
  const winner = results.findIndex(Array.isArray);
  expect(results.filter(Array.isArray)).toHaveLength(1);
  expect(await twoFactor.recoveryCodesLeft(ada)).toBe(10);
  expect([await logIn(codeOf(secrets[winner], 1)), await logIn(results[winner][0])]).toEqual([
    'done',
    'done',
  ]);
  expect(await owners[1 - winner]!.who()).toBeNull();
});

test('a login is a guest until its code, and then has a new cookie', async () => {
  const { app, client, ada, turnOn } = await start();
  const { secret } = await turnOn(ada);
  const { visitor, call, who } = await client(ada);
  const page = await visitor.get('/');
  expect(page).toRedirectTo('/code');
  expect((await visitor.get('/reset')).status).toBe(200);
  expect([await who(), await call('/begin')]).toEqual([null, 'code_required']);
  await call('/code', { code: codeOf(secret, 1) });
  expect(await who()).toBe('ada');
  expect(await app.visitor().get('/account').set('Cookie', page.request.get('Cookie'))).toRedirectTo(
    '/login',
  );

  await call(`/as/${ada.id}`);
  expect(await who()).toBeNull();
});

test('a login waits ten minutes for its code', async () => {
  const { client, ada, turnOn } = await start();
  const { secret } = await turnOn(ada);
  const { visitor, call } = await client(ada);
  passMinutes(11);
  expect(await call('/code', { code: codeOf(secret) })).toBe('login_required');
  expect((await visitor.get('/')).status).toBe(200);
});

test("a code that is used, earlier than a used one, out of date or someone else's is refused", async () => {
  const { ada, bob, turnOn, logIn } = await start();
  const [{ secret }, others] = [await turnOn(ada), await turnOn(bob)];
  expect(await logIn(codeOf(secret))).toBe('wrong_code');
  passMinutes(10);
  const codes = [
    codeOf(secret, -2),
    codeOf(others.secret),
    others.recoveryCodes[0]!,
    codeOf(secret),
    codeOf(secret),
    codeOf(secret, -1),
  ];
  const outcomes: string[] = [];
  for (const code of codes) outcomes.push(await logIn(code));
  expect(outcomes).toEqual(['wrong_code', 'wrong_code', 'wrong_code', 'done', 'wrong_code', 'wrong_code']);
  expect(await logIn(others.recoveryCodes[0]!, bob)).toBe('done');
});

test('of several logins with one code at once, one gets in', async () => {
  const { client, ada, turnOn } = await start();
  const { secret, recoveryCodes } = await turnOn(ada);
  for (const code of [codeOf(secret, 1), ` ${recoveryCodes[0]!.toUpperCase()} `]) {
    const clients = await Promise.all([1, 2, 3].map(() => client(ada)));
    await Promise.all(clients.map(({ call }) => call('/code', { code })));
    expect((await Promise.all(clients.map(({ who }) => who()))).filter(Boolean)).toEqual(['ada']);
  }
});

test('guesses are limited across logins, also at once, and a recovery code still works', async () => {
  const { ada, turnOn, logIn } = await start();
  const { secret, recoveryCodes } = await turnOn(ada);
  for (let round = 0; round < 6; round++) {
    const outcomes = await Promise.all(Array.from({ length: 7 }, () => logIn('wrong')));
    expect(outcomes.filter((code) => code === 'wrong_code').length).toBeLessThanOrEqual(5);
    while ((await logIn('wrong')) === 'wrong_code');
    expect(await logIn(codeOf(secret, 1))).toBe('too_many_requests');
    passMinutes(6);
  }
  expect([await logIn(codeOf(secret)), await logIn(recoveryCodes[0]!)]).toEqual([
    'too_many_requests',
    'done',
  ]);
  passMinutes(24 * 60);
  expect(await logIn(codeOf(secret))).toBe('done');
});

test('new recovery codes end the old ones, also when two sets are made at once', async () => {
  const { ada, turnOn, logIn, twoFactor } = await start();
  const { recoveryCodes } = await turnOn(ada);
  const sets = await Promise.all([1, 2].map(() => twoFactor.renewRecoveryCodes(ada)));
  expect(await twoFactor.recoveryCodesLeft(ada)).toBe(10);
  expect(await logIn(recoveryCodes[0]!)).toBe('wrong_code');
  expect(
    [await logIn(sets[0]![0]!), await logIn(sets[1]![0]!)].toSorted((a, b) => a.localeCompare(b)),
  ).toEqual(['done', 'wrong_code']);
});

test('the database has neither the secret nor a recovery code', async () => {
  const { client, ada, bob, turnOn, dump } = await start();
  const { secret, recoveryCodes } = await turnOn(ada);
  const waiting = (await (await client(bob)).call('/begin')).secret;
  const stored = (await dump()).replaceAll('-', '');
  for (const text of [secret, waiting, ...recoveryCodes])
    expect(stored).not.toContain(text.replaceAll('-', ''));
});

test('a lock-out leaves it on, and turning it off or forgetting the user leaves nothing', async () => {
  const { client, db, ada, bob, turnOn, twoFactor } = await start();
  for (const user of [ada, bob]) await turnOn(user);
  const { call } = await client();
  await call('/lock-out', ada);
  expect([await twoFactor.turnOff(ada), await twoFactor.turnOff(ada)]).toEqual([true, false]);
  expect(await (await client(ada)).who()).toBe('ada');
  await call('/forget', bob);
  expect(await db.raw`select * from "plinthCredentials"`).toEqual([]);
});

test('a secret opens under an earlier key, for its user alone, and moves to the first key when used', async () => {
  const [older, newer] = [newKey(), KEY];
  const sealed = new Keyring(older).seal('secret', '1');
  expect(new Keyring(`${newer}, ${older}`).open(sealed, '1')).toBe('secret');
  expect(() => new Keyring(older).open(sealed, '2')).toThrow('does not open the secret of user 2');

  const { db, ada, turnOn, logIn } = await start();
  const { secret, recoveryCodes } = await turnOn(ada);
  const stored = async () =>
    (await db.raw`select data from "plinthCredentials" where kind = 'totp'`)[0]!.data;
  const before = await stored();
  await logIn(codeOf(secret, 1));
  expect(await stored()).not.toBe(before);

  await db.raw`update "plinthCredentials" set data = ${sealed} where kind = 'totp'`;
  expect([await logIn('123456'), await logIn(recoveryCodes[0]!)]).toEqual(['internal_server_error', 'done']);
});

test.each([undefined, '', 'hunter2', `${KEY},`])(
  'the key %j stops the start, and is not shown',
  async (key) => {
    const failure = await accountsApp(() => {}, provideTwoFactor({ key })).catch(String);
    expect(failure).toMatch(/TWO_FACTOR_KEY is not (?:set|32 bytes)/);
    expect(failure).not.toMatch(new RegExp(`hunter2|${KEY}`));
  },
);
