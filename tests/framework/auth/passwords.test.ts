import { scryptSync } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { Passwords } from 'plinth-mvc/auth';
import { expect, test, vi } from 'vitest';
import { Turns } from '../../../app/framework/auth/turns.js';
import { serve } from '../harness.js';
import { gate } from '../jobs/queue.js';

const argon2 = new Passwords({ algorithm: 'argon2id' });
const TYPED = 'cafe\u0301 ﬁn';
const LONG = 'long '.repeat(20);

test("the default is scrypt at OWASP's cost, in a format that names it", async () => {
  const passwords = new Passwords();
  const hash = await passwords.hash('cafe\u0301');
  const [, , cost, salt, key] = hash.split('$');
  expect(cost).toBe('ln=17,r=8,p=1');
  expect(Buffer.from(key!, 'base64')).toEqual(
    scryptSync('café', Buffer.from(salt!, 'base64'), 32, { N: 2 ** 17, maxmem: 2 ** 28 }),
  );
  expect([
    await passwords.verify('café', hash),
    await passwords.verify('cafe', hash),
    await passwords.verify('', undefined),
  ]).toEqual([true, false, false]);
  await expect(passwords.verify('x', '$scrypt$ln=1,r=1,p=1$c2FsdA$')).rejects.toThrow('E_UNKNOWN_HASH');
});

test("argon2id has OWASP's cost, a new salt each time, and one spelling for each letter", async () => {
  const hash = await argon2.hash('cafe\u0301');
  expect(hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$[\w+/]{22}\$[\w+/]{43}$/);
  expect(await argon2.hash('cafe\u0301')).not.toBe(hash);
  const tried = ['café', 'cafe\u0301', 'cafe', ''].map((password) => argon2.verify(password, hash));
  expect(await Promise.all(tried)).toEqual([true, true, false, false]);
  expect([await argon2.verify('', undefined), await argon2.verify('x', null)]).toEqual([false, false]);
  expect(argon2.needsRehash(hash)).toBe(false);
  expect(new Passwords({ algorithm: 'argon2id', passes: 3 }).needsRehash(hash)).toBe(true);
});

test('a scrypt hash still works, and is to be made anew', async () => {
  const hash = await new Passwords({ ln: 4, r: 8, p: 1 }).hash(TYPED);
  expect([await argon2.verify(TYPED, hash), await argon2.verify('x', hash)]).toEqual([true, false]);
  expect(argon2.needsRehash(hash)).toBe(true);
});

// Made by password_hash() in PHP 8.2.
test.each([
  ['correct horse', '$2y$10$oqwAmoVm75OIdwoR4iiZhe4EVklHi1iTUZh9agH7aWUJoEGkcql..'],
  [TYPED, '$2y$10$WOw35ZnzMfFSzmj9o4ZeGOaK12H.sBXbRYjBk0D5f02aQx7awktCG'],
  [LONG, '$2y$10$y6G9f8U1XTO.ivItzO5QNuVD5.Mo4fZds6uYVfQPVi/dTsvXfIjC2'],
  [
    TYPED,
    '$argon2id$v=19$m=65536,t=4,p=1$NUU0VmtrV3ZLbTlRVnViZA$yixPSCLsekUk0oo0M6/HYTxGYc5GZOEevce4Yxx257c',
  ],
  [
    'correct horse',
    '$argon2i$v=19$m=65536,t=4,p=1$S3lmSGw3V3pUcFRJY1BkRg$590NyfYUPT5yeALsDGOHlOve892vz6+TlPwUpxqTiOM',
  ],
])("PHP's hash works, and is to be made anew (%#)", async (password, hash) => {
  const tried = [password, `x${password}`, '', '\0'].map((each) => argon2.verify(each, hash));
  expect(await Promise.all(tried)).toEqual([true, false, false, false]);
  expect(argon2.needsRehash(hash)).toBe(true);
});

test.each(['correct horse', '$2y$10$short', '$argon2id$v=19$m=8,t=1,p=1$c2FsdHNhbHQ$'])(
  '%s is no hash, and no password matches it',
  (hash) => expect(argon2.verify(hash, hash)).rejects.toThrow('E_UNKNOWN_HASH'),
);

test('a long password that bcrypt has read only in part does not replace its hash', async () => {
  const hash = '$2y$10$y6G9f8U1XTO.ivItzO5QNuVD5.Mo4fZds6uYVfQPVi/dTsvXfIjC2';
  for (const typo of [`${LONG}typo`, LONG.slice(0, 72)])
    expect([await argon2.verify(typo, hash), argon2.needsRehash(hash, typo)]).toEqual([true, false]);
  expect(argon2.needsRehash(hash, LONG.slice(0, 71))).toBe(true);
});

test.each([
  [{ memory: 19 }, 'memory in KiB must be a whole number from 1024 to 2097152, not 19.'],
  [{ memory: 19_456 * 1024 }, 'memory in KiB must be'],
  [{ passes: 2 ** 32 }, 'passes must be'],
  [{ passes: '2' }, "not '2'"],
  [{ algorithm: 'bcrypt' }, "algorithm must be 'argon2id', not 'bcrypt'"],
])('the option %j is refused', (option, message) => {
  expect(() => new Passwords({ algorithm: 'argon2id', ...option } as never)).toThrow(message);
});

test('one more than may wait is a 503, and the rest are served', async () => {
  const passwords = new Passwords({ algorithm: 'argon2id', maxWaiting: 3 });
  const burst = await Promise.allSettled(Array.from({ length: 6 }, () => passwords.hash('x')));
  expect(burst.map(({ status }) => status)).toEqual([...Array(5).fill('fulfilled'), 'rejected']);
  expect(burst[5]).toMatchObject({ reason: { status: 503, headers: { 'Retry-After': 5 } } });
  expect(await passwords.verify('x', undefined)).toBe(false);
});

test('a client that leaves loses its turn, and its place goes to another', async () => {
  const [turns, { opened, open }] = [new Turns(1, 1), gate()];
  const [came, served]: [any[], string[]] = [[], []];
  const { url, http } = await serve((r) =>
    r.get('/{name}', (request) => {
      came.push(request);
      return turns.take(async () => served.push(request.params.name!), request);
    }),
  );
  const first = turns.take(() => opened);
  const leaver = connect(Number(new URL(url).port), '127.0.0.1');
  await once(leaver, 'connect');
  leaver.write('GET /leaver HTTP/1.1\r\nHost: localhost\r\n\r\n');
  await vi.waitUntil(() => came.length === 1);
  expect((await http.get('/surplus')).status).toBe(503);
  leaver.destroy();
  await vi.waitUntil(() => came[0].state.exchange.arrival.hasLeft());

  const stayer = http.get('/stayer').then(({ status }) => status);
  await vi.waitUntil(() => came.length === 3);
  open();
  expect([await first, await stayer, served]).toEqual([undefined, 200, ['stayer']]);
});
