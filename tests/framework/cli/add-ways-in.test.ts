import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseEnvFile } from '../../../app/framework/environment/env-file.js';
import { bareApp, expectSuccess } from './new-app.js';

const envOf = ({ folder }) => parseEnvFile(readFileSync(join(folder, '.env')), '.env');

test('each app gets a key of its own, which is not printed, in a file that only its owner reads', async () => {
  const apps = [await bareApp(), await bareApp('--accounts')];
  const outputs = await Promise.all(apps.map((app) => expectSuccess(app.command('add two-factor'))));
  const keys = apps.map((app) => envOf(app).TWO_FACTOR_KEY!);
  expect(new Set(keys).size).toBe(2);
  expect(keys.map((key) => Buffer.from(key, 'base64').length)).toEqual([32, 32]);
  expect(outputs.join() + apps[0]!.read('.env.example')).not.toContain(keys[0]);
  expect(statSync(join(apps[0]!.folder, '.env')).mode & 0o077).toBe(0);
  expect(Object.keys(JSON.parse(apps[0]!.read('package.json')).dependencies)).toContain('otpauth');
});

test.each([
  ['with no last line end', Buffer.from('NAME=Zoë'), /^[\w-]{43}$/],
  ['with a blank key', Buffer.from('NAME=Zoë\r\nTWO_FACTOR_KEY=\r\n'), /^[\w-]{43}$/],
  ['in UTF-16', Buffer.from('\uFEFFNAME=Zoë\r\n', 'utf16le'), /^[\w-]{43}$/],
  ['with a key', Buffer.from('NAME=Zoë\nTWO_FACTOR_KEY=mine\n'), /^mine$/],
])('a .env %s keeps what it has', async (_, bytes, key) => {
  const app = await bareApp('--accounts');
  app.write('.env', bytes);
  await expectSuccess(app.command('add two-factor'));
  expect(envOf(app)).toEqual({ NAME: 'Zoë', TWO_FACTOR_KEY: expect.stringMatching(key) });
});

test.each(['--blank', '--api'])('an app made with %s is refused, and stays as it is', async (flag) => {
  const app = await bareApp(flag);
  const before = app.snapshot();
  for (const feature of ['two-factor', 'passkeys', 'oidc'])
    expect(await app.command(`add ${feature}`)).toEqual({
      code: 1,
      output: expect.stringMatching(/E_NO_ACCOUNTS.*--accounts/),
    });
  expect(app.snapshot()).toEqual(before);
});

test('one at a time, and again, they give what they give together', async () => {
  const [one, all] = [await bareApp('--accounts'), await bareApp('--accounts')];
  for (const feature of ['two-factor', 'passkeys', 'oidc', 'passkeys'])
    await expectSuccess(one.command(`add ${feature}`));
  await expectSuccess(all.command('add two-factor passkeys oidc'));
  expect(one.snapshot()).toEqual(all.snapshot());
});

test('an action for tokens that cannot be edited is a warning, with the line to add', async () => {
  const app = await bareApp('--accounts');
  const path = 'app/controllers/api/account-controller.ts';
  const own = app.read(path).replace('const token =', 'const issued =');
  app.write(path, own);
  expect(await expectSuccess(app.command('add two-factor'))).toMatch(/A PASSWORD ALONE[^]*twoFactor\.verify/);
  expect(app.read(path)).toBe(own);
});
