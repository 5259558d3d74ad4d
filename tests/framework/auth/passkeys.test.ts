import { Passkeys, providePasskeys } from 'plinth-mvc/passkeys';
import { expect, test } from 'vitest';
import { ResetLinks } from '../../../app/services/reset-links.js';
import { PasswordResets } from '../../../app/services/password-resets.js';
import { UserModel } from '../../../app/models/user-model.js';
import { accountsApp, calling, FROM_SCRIPT, passMinutes } from './accounts-app.js';
import { Device } from './device.js';

const ACTIONS = {
  'new-options': (passkeys, _, { user }) =>
    passkeys.registrationOptions(user, { site: 'Shop', account: user.email }),
  register: (passkeys, { answer }, { user }) => passkeys.register(user, 'Laptop', answer),
  options: (passkeys) => passkeys.loginOptions(),
  enter: async (passkeys, { answer }, auth) => auth.login(await passkeys.authenticate(answer)),
  list: (passkeys, _, { user }) => passkeys.list(user),
  rename: (passkeys, { id }, { user }) => passkeys.rename(user, id, 'Phone'),
  remove: (passkeys, { id }, { user }) => passkeys.remove(user, id),
};

async function start(url: string | null = 'https://example.com') {
  const addRoutes = (r) => {
    for (const [name, action] of Object.entries(ACTIONS)) r.post(`/${name}`, calling(Passkeys, action));
    r.post(
      '/reset',
      calling(PasswordResets, (resets, input) => resets.complete(input)),
    );
    r.get('/forgot', () => '').name('password.create');
  };
  const made = await accountsApp(addRoutes, [providePasskeys()], url ?? undefined);
  const owner = await made.client(made.ada);
  const register = async (device: Device, { call } = owner) =>
    call('/register', { answer: device.create(await call('/new-options')) });
  const logIn = async (device: Device) => {
    const { call, who } = await made.client();
    const outcome = await call('/enter', { answer: device.get(await call('/options')) });
    return (await who()) ?? outcome;
  };
  return { ...made, owner, register, logIn, device: new Device() };
}

test('a passkey logs its user in until it is removed, and only its user can rename or remove it', async () => {
  const { client, bob, owner, device, register, logIn } = await start();
  await register(device);
  expect([await logIn(device), await logIn(device)]).toEqual(['ada', 'ada']);
  const [{ id }] = await owner.call('/list');
  const stranger = await client(bob);
  expect([await stranger.call('/rename', { id }), await stranger.call('/remove', { id })]).toEqual([
    false,
    false,
  ]);

  await owner.call('/rename', { id });
  expect(await owner.call('/list')).toMatchObject([{ name: 'Phone', lastUsedAt: expect.any(String) }]);
  expect((await owner.call('/new-options')).excludeCredentials).toHaveLength(1);
  await owner.call('/remove', { id });
  expect(await logIn(device)).toBe('invalid_passkey');
});

test.each([
  ['another origin', { origin: 'https://example.com.evil.test' }],
  ['no verification of the user', { flags: 1 }],
  ['another key', { keys: new Device().keys }],
  ['another user handle', { userHandle: 'AAAA' }],
  ['a counter that has gone back', { counter: 2 }],
  ['a counter that has stopped', { counter: 0 }],
])('a login with %s is refused', async (_, change) => {
  const { device, register, logIn } = await start();
  await register(Object.assign(device, { counter: 5 }));
  expect(await logIn(device)).toBe('ada');
  expect(await logIn(Object.assign(device, change))).toBe('invalid_passkey');
});

test("a new passkey from another origin, with no verification, or with someone else's id is refused", async () => {
  const { client, bob, device, register, logIn } = await start();
  await register(device);
  const stranger = await client(bob);
  for (const change of [{ origin: 'https://evil.test' }, { flags: 1 }, { id: device.id }])
    expect(await register(Object.assign(new Device(), change), stranger)).toBe('invalid_passkey');
  expect([await stranger.call('/list'), await logIn(device)]).toEqual([[], 'ada']);
});

test("an attestation's certificates are not looked at", async () => {
  const { device, register, logIn } = await start();
  device.attestation = ['packed', new Map([['x5c', [Buffer.from('no certificate')]]])];
  await register(device);
  expect(await logIn(device)).toBe('ada');
});

test("a challenge that is used, expired, someone else's or for the other ceremony is refused", async () => {
  const { client, ada, owner, device, register } = await start();
  await register(device);
  const [first, second] = [await client(), await client()];
  const answer = device.get(await first.call('/options'));
  expect([await second.call('/enter', { answer }), await first.call('/enter', { answer })]).toEqual([
    'expired',
    'done',
  ]);
  expect(await first.call('/enter', { answer })).toBe('expired');

  const options = await owner.call('/new-options');
  const created = new Device().create(options);
  expect(await (await client(ada)).call('/register', { answer: created })).toBe('expired');
  const { challenge } = await owner.call('/options');
  expect(await owner.call('/register', { answer: new Device().create({ ...options, challenge }) })).toBe(
    'expired',
  );

  const late = device.get(await second.call('/options'));
  passMinutes(11);
  expect([
    await second.call('/enter', { answer: late }),
    await owner.call('/register', { answer: created }),
  ]).toEqual(['expired', 'expired']);
});

test('of two answers to one challenge at once, one counts', async () => {
  const { owner } = await start();
  const options = await owner.call('/new-options');
  await Promise.all([1, 2].map(() => owner.call('/register', { answer: new Device().create(options) })));
  expect(await owner.call('/list')).toHaveLength(1);
});

test.each(['', 'null', '{}', '{"id":"a\\u0000","response":{"clientDataJSON":"e30"}}'])(
  'the answer %j is refused',
  async (answer) => {
    const { owner } = await start();
    expect([await owner.call('/enter', { answer }), await owner.call('/register', { answer })]).toEqual([
      'invalid_passkey',
      'invalid_passkey',
    ]);
  },
);

test('a user with no password keeps one way in, also against two removals at once', async () => {
  const { ada, owner, register, withoutPassword } = await start();
  for (const device of [new Device(), new Device()]) await register(device);
  await withoutPassword(ada);
  const outcomes = await Promise.all(
    (await owner.call('/list')).map(({ id }) => owner.call('/remove', { id })),
  );
  expect(new Set(outcomes)).toEqual(new Set([true, 'last_way_in']));
  expect(await owner.call('/list')).toHaveLength(1);
});

test.each([
  [null, 'invalid_passkey'],
  ['2030-01-01T00:00:00.000Z', 'ada'],
])(
  'after a reset of an account that was verified at %s, its passkey gives %s',
  async (emailVerifiedAt, outcome) => {
    const { app, client, ada, device, register, logIn } = await start();
    await register(device);
    await app.resolve(UserModel).update(ada.id, { emailVerifiedAt });
    const token = await app.resolve(ResetLinks).issue(ada.id);
    await (await client()).call('/reset', { token, password: 'a new password' });
    expect(await logIn(device)).toBe(outcome);
  },
);

test('with no APP_URL, they work at localhost, and 127.0.0.1 says so', async () => {
  const { app, owner } = await start(null);
  const Host = `localhost:${new URL(app.url).port}`;
  const ask = async (headers = {}) =>
    (await owner.visitor.post('/options').set({ ...FROM_SCRIPT, ...headers })).body;
  expect((await ask()).messages[0].message).toBe(
    `This does not work at this address. Open http://${Host} instead.`,
  );
  expect((await ask({ Host })).data.rpId).toBe('localhost');
});
