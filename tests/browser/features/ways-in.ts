import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TOTP } from 'otpauth';
import type { Page } from 'playwright-core';
import { expect, vi } from 'vitest';
import { CLIENT, identityProvider } from '../../framework/auth/identity-provider.js';
import { environment, expectSuccess } from '../../framework/cli/new-app.js';
import { freePort } from '../../framework/free-port.js';
import { startServer } from '../../framework/server-process.js';
import { expectSound, openBrowser } from '../browser.js';
import type { App } from './lab.js';

const PASSWORD = 'correct hörse';

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const see = (page: Page, text: string) => page.getByText(text).first().waitFor();

/** Adds two-factor, passkeys and OpenID Connect to an app, and uses them together in production, under a base path. */
export async function expectWaysInToWork(app: App, otherFeatures = '') {
  const added = await expectSuccess(app.command(`add two-factor passkeys oidc ${otherFeatures}`.trim()));
  expect(added).not.toContain('Could not edit');
  await app.npm('run', 'check');
  expect(await app.npm('test', 'two-factor', 'passkeys', 'oidc')).toContain('Test Files  3 passed');

  const PORT = `${await freePort()}`;
  const APP_URL = `http://localhost:${PORT}/shop`;
  const provider = await identityProvider(`${APP_URL}/login/oidc/sso/callback`);
  const env = environment({
    NODE_ENV: 'production',
    PORT,
    APP_URL,
    DATABASE_URL: '',
    OIDC_NAME: 'Acme',
    OIDC_ISSUER: provider.issuer,
    OIDC_CLIENT_ID: CLIENT.clientId,
    OIDC_CLIENT_SECRET: CLIENT.clientSecret,
  });
  const server = await startServer(process.execPath, ['dist/app/main.js'], { cwd: app.folder, env });
  const { page, problems } = await openBrowser(`${APP_URL}/`, { otherOrigins: [provider.issuer] });
  await addAuthenticator(page);

  await page.goto('register');
  await page.getByLabel('Name').fill('Zoë');
  await page.getByLabel('Email').fill('zoe@example.com');
  await page.getByLabel('Password').fill(PASSWORD);
  await press(page, 'Register');
  await see(page, 'Welcome, Zoë');
  await logOut(page);
  await signInAtAcme(page, 'zoe');
  await see(page, 'is not connected to one here');
  await expectSound(page, 'ways-in-login');
  await logInByPassword(page, PASSWORD);

  await connectAcme(page);
  if (otherFeatures) await failFarDownThePage(page);
  await addPasskey(page);
  const codes = await turnOnTwoFactor(page);
  for (const wayIn of ['Use a passkey', 'Continue with Acme']) {
    await logOut(page);
    await press(page, wayIn);
    await enterCode(page, codes.shift()!);
  }
  await removePasskey(page);
  await logOut(page);
  await press(page, 'Use a passkey');
  await see(page, 'That passkey does not work here');

  await resetPassword(page, join(app.folder, 'var/mail'), 'a new password');
  await logInByPassword(page, 'a new password');
  await enterCode(page, codes.shift()!);
  await turnOffTwoFactor(page, 'a new password', codes.shift()!);

  await logOut(page);
  await page.context().clearCookies({ domain: '127.0.0.1' });
  await signInAtAcme(page, 'newcomer');
  await see(page, 'newcomer@example.com');
  await open(page, 'Manage connected accounts');
  await press(page, 'Disconnect');
  await see(page, 'This is your only way to log in');

  expect(problems).toEqual([expect.stringContaining('status of 422')]);
  expect(server.output()).not.toMatch(/"level":[56]0/);
}

/** Under Turbo, a click does not wait for the next page. */
async function open(page: Page, name: string) {
  const heading = await page.locator('h1').innerText();
  await page.getByRole('link', { name }).click();
  await page
    .locator('html:not([aria-busy]) h1')
    .filter({ hasNotText: new RegExp(`^${heading}$`) })
    .waitFor();
}

async function addAuthenticator(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
}

/** Ends on the login page, on the way to the account. */
async function logOut(page: Page) {
  await press(page, 'Log out');
  await see(page, 'You are logged out');
  await page.goto('account');
}

async function logInByPassword(page: Page, password: string) {
  await page.getByLabel('Email').fill('zoe@example.com');
  await page.getByLabel('Password').fill(password);
  await press(page, 'Log in');
}

async function signInAtAcme(page: Page, account: string) {
  await press(page, 'Continue with Acme');
  await page.getByLabel('Account').fill(account);
  await press(page, 'Sign in');
}

async function connectAcme(page: Page) {
  await open(page, 'Manage connected accounts');
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Connect Acme');
  await see(page, 'Acme has been connected');
  await expectSound(page, 'connections');
}

async function failFarDownThePage(page: Page) {
  await page.goto('account');
  await page.locator('#delete-current').fill('wrong');
  await press(page, 'Delete account…');
  await press(page, 'Delete account');
  const summary = page.locator('html:not([aria-busy]) .error-summary');
  await expect
    .poll(async () => (await summary.boundingBox())!.y, { timeout: 10_000 })
    .toBeLessThan(page.viewportSize()!.height);
}

async function addPasskey(page: Page) {
  await page.goto('account');
  await open(page, 'Manage passkeys');
  const add = async (password: string, outcome: string) => {
    await page.getByLabel('Name').fill('Laptop');
    await page.getByLabel('Current password').fill(password);
    await page.getByRole('button', { name: 'Add passkey' }).dblclick();
    await see(page, outcome);
  };
  await add('wrong', 'That is not your current password.');
  await add(PASSWORD, 'A passkey has been added');
  await add(PASSWORD, 'This device has a passkey for your account already.');
  await expectSound(page, 'passkeys');
  await open(page, 'Laptop');
  await expectSound(page, 'passkey');
  await page.getByLabel('Name').fill('<Desk>');
  await press(page, 'Save');
  await page.getByRole('link', { name: '<Desk>' }).waitFor();
}

async function removePasskey(page: Page) {
  await open(page, 'Manage passkeys');
  await open(page, '<Desk>');
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Remove');
  await see(page, 'A passkey has been removed');
}

/** Gives the app's next code, and then the recovery codes. */
async function turnOnTwoFactor(page: Page) {
  await page.goto('account/two-factor');
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Set up');
  const totp = new TOTP({ secret: await page.locator('#secret').innerText() });
  await page.getByRole('img', { name: 'QR code' }).evaluate((image: any) => image.decode());
  await expectSound(page, 'two-factor-setup');
  await page.getByRole('textbox', { name: 'Code' }).fill(totp.generate());
  await press(page, 'Turn on');
  const recoveryCodes = (await page.locator('#recovery-codes').innerText()).split('\n');
  await expectSound(page, 'recovery-codes');
  return [totp.generate({ timestamp: Date.now() + 30_000 }), ...recoveryCodes];
}

async function enterCode(page: Page, code: string) {
  await see(page, 'Enter your code');
  await expectSound(page, 'two-factor-challenge');
  await page.getByRole('textbox', { name: 'Code' }).fill(code);
  await press(page, 'Continue');
  await page.getByRole('heading', { name: 'Account', exact: true }).waitFor();
}

async function turnOffTwoFactor(page: Page, password: string, code: string) {
  await open(page, 'Manage two-factor login');
  await see(page, 'You have 8 left');
  await expectSound(page, 'two-factor-on');
  await page.locator('#off-current').fill(password);
  await page.locator('#off-code').fill(code);
  await press(page, 'Turn off');
  await see(page, 'has been turned off');
}

async function resetPassword(page: Page, mailFolder: string, password: string) {
  await page.goto('password/forgot');
  await page.getByLabel('Email').fill('zoe@example.com');
  await press(page, 'Send the link');
  const mail = () =>
    readdirSync(mailFolder)
      .map((name) => readFileSync(join(mailFolder, name), 'utf8'))
      .join('\n');
  await page.goto(await vi.waitFor(() => /password\/reset\?\S+/.exec(mail())![0], 10_000));
  expect(mail()).toContain('Two-factor login has been turned on');
  await page.getByLabel('New password').fill(password);
  await press(page, 'Change password');
  await see(page, 'Your password has been changed');
  await page.goto('account');
}
