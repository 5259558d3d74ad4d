import { EmailLinks } from 'plinth-mvc/auth';
import { expect, onTestFinished, test, vi } from 'vitest';
import { UserModel } from '../../app/models/user-model.js';
import { startApp } from './start-app.js';
import { createUser, PASSWORD } from './users.js';

const NEW = 'new@example.com';
const REFUSED = 'That link has expired, has been used, or is for another account.';

async function registered() {
  const app = await startApp();
  const visitor = app.visitor();
  await visitor.submit('/register', { name: 'Writer', email: 'writer@example.com', password: PASSWORD });
  const stored = async () => (await app.resolve(UserModel).find(1))!;
  const linkTo = async (address: string) => {
    await app.jobs.run();
    return /http\S+token=\S+/.exec(app.mail.findLast(({ to }) => to === address)!.text!)![0];
  };
  const askFor = async (email: string) => {
    await visitor.submit('/account', { email, currentPassword: PASSWORD });
    return linkTo(email);
  };
  return { app, visitor, stored, linkTo, askFor };
}

const press = (visitor, link: string) =>
  visitor
    .post('/account/email/confirm')
    .set('Sec-Fetch-Site', 'same-origin')
    .send({ token: link.split('=')[1] });

test('registering mails a link, which verifies the address when its button is pressed', async () => {
  const { visitor, stored, linkTo } = await registered();
  const link = await linkTo('writer@example.com');
  expect((await visitor.get(link)).status).toBe(200);
  expect((await stored()).emailVerifiedAt).toBeNull();

  const { text } = await visitor.follow(visitor.submit(link, {}, { button: 'Confirm' }));
  expect(text).not.toContain('not confirmed yet');
  expect((await stored()).emailVerifiedAt).not.toBeNull();
  expect((await visitor.follow(press(visitor, link))).text).toContain(REFUSED);
});

test('in another browser, the link works after a login', async () => {
  const { app, visitor, linkTo } = await registered();
  await visitor.submit('/account', {}, { button: 'Send a new link' });
  const [phone, link] = [app.visitor(), await linkTo('writer@example.com')];
  expect(app.mail).toHaveLength(2);
  expect(await phone.get(link)).toRedirectTo('/login');
  const page = await phone.follow(
    phone.submit('/login', { email: 'writer@example.com', password: PASSWORD }),
  );
  expect(page.text).toContain('Confirm your address');
});

test('a new address holds only through its link, and the old one is told', async () => {
  const { app, visitor, stored, askFor } = await registered();
  const link = await askFor(NEW);
  expect((await stored()).email).toBe('writer@example.com');
  await press(visitor, link);
  expect(await stored()).toMatchObject({ email: NEW, emailVerifiedAt: expect.any(String) });
  await app.jobs.run();
  const notices = app.mail.filter(({ text }) => text!.includes(NEW));
  expect(notices.map(({ to }) => to)).toEqual(['writer@example.com', 'writer@example.com']);
});

test('a corrected address replaces the mistyped one, and shows as waiting', async () => {
  const { visitor, askFor } = await registered();
  const mistyped = await askFor('typo@example.com');
  await askFor(NEW);
  const { text } = await visitor.follow(press(visitor, mistyped));
  expect(text).toContain(REFUSED);
  expect(text).toContain(`${NEW} is waiting`);
});

test('links that went to the old address end with it', async () => {
  const { app, visitor, stored, linkTo, askFor } = await registered();
  const verification = await linkTo('writer@example.com');
  await app.visitor().submit('/password/forgot', { email: 'writer@example.com' });
  const reset = await linkTo('writer@example.com');
  await press(visitor, await askFor(NEW));
  await press(visitor, verification);
  expect((await stored()).email).toBe(NEW);
  expect(await app.visitor().get(reset)).toRedirectTo('/password/forgot');
});

test("someone else's link does nothing, and still works for its owner", async () => {
  const { app, visitor, stored, askFor } = await registered();
  const link = await askFor(NEW);
  const stranger = await app.visitor().loginAs(await createUser(app, 'stranger'));
  expect((await stranger.follow(press(stranger, link))).text).toContain(REFUSED);
  expect(await app.resolve(UserModel).findByEmail(NEW)).toBeUndefined();
  await press(visitor, link);
  expect((await stored()).email).toBe(NEW);
});

test('a link ends after a day, and with a new password', async () => {
  const { visitor, askFor } = await registered();
  const old = await askFor(NEW);
  vi.setSystemTime(Date.now() + 25 * 60 * 60 * 1000);
  onTestFinished(() => void vi.useRealTimers());
  expect((await visitor.follow(press(visitor, old))).text).toContain(REFUSED);

  const link = await askFor(NEW);
  await visitor.submit('/account', { currentPassword: PASSWORD, password: 'a new password' });
  expect((await visitor.follow(press(visitor, link))).text).toContain(REFUSED);
});

test('of two links at once, one counts', async () => {
  const { app, visitor, stored, askFor } = await registered();
  const issue = async (email: string) => `=${await app.resolve(EmailLinks).issue(await stored(), email)}`;
  const links = [await askFor(NEW), await issue('other@example.com')];
  const responses = await Promise.all([...links, ...links].map((link) => press(visitor, link)));
  for (const response of responses) expect(response).toRedirectTo('/account');
  await app.jobs.run();
  const changes = app.mail.filter(({ text }) => text!.includes('has been changed'));
  expect(changes).toMatchObject([{ text: expect.stringContaining((await stored()).email) }]);
});

test('an address that is taken is refused, when it is asked for and when it is confirmed', async () => {
  const { app, visitor, stored, askFor } = await registered();
  const link = await askFor(NEW);
  await createUser(app, 'new');
  const again = () => visitor.submit('/account', { email: NEW, currentPassword: PASSWORD });
  for (const attempt of [again, () => visitor.submit(link, {}, { button: 'Confirm' })])
    expect((await visitor.follow(attempt())).text).toContain('That address already has an account.');
  expect((await stored()).email).toBe('writer@example.com');
});
