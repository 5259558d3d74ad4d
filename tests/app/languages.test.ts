import { expect, test } from 'vitest';
import { ImportModel } from '../../app/models/import-model.js';
import { startApp } from './start-app.js';
import { createUser } from './users.js';

async function germanVisitor() {
  const app = await startApp();
  const visitor = app.visitor();
  await visitor.submit('/', {}, { button: 'Deutsch' });
  return { app, visitor };
}

test.each([
  ['de-CH, en;q=0.5', 'de', 'Seite 1 von 2'],
  ['ja', 'en', 'Page 1 of 2'],
])('a browser that asks for %s gets %s', async (header, language, text) => {
  const response = await (await startApp()).visitor().get('/articles').set('Accept-Language', header);
  expect(response.headers['content-language']).toBe(language);
  expect(response.text).toContain(`<html lang="${language}" dir="ltr">`);
  expect(response.text).toContain(text);
});

test.each(['/articles?page=2', '/nowhere'])('the switch leads back to %s, with no session', async (path) => {
  const visitor = (await startApp()).visitor();
  const response = await visitor.submit(path, {}, { button: 'Deutsch' });
  expect(response).toRedirectTo(path);
  expect(response.get('Set-Cookie')).toEqual([expect.stringMatching(/^language=de;/)]);
  expect((await visitor.get(path).set('Accept-Language', 'en')).text).toContain('<html lang="de"');
});

test.each([
  ['ja', 'not available in the language “ja”'],
  ['', 'Language is required.'],
])('the language %j is refused', async (language, text) => {
  const app = await startApp();
  const response = await app
    .visitor()
    .post('/language')
    .set('Referer', app.url)
    .type('form')
    .send({ language });
  expect(response.status).toBe(422);
  expect(response.text).toContain(text);
  expect(response.get('Set-Cookie')).toBeUndefined();
});

test('a page that cannot be opened again has no switch', async () => {
  const app = await startApp();
  const visitor = await app.visitor().loginAs(await createUser(app));
  const { text } = await visitor.submit('/account', { name: 'Script' });
  expect(text).toContain('Your new token');
  expect(text).not.toContain('Deutsch');
});

test('a form fails in German', async () => {
  const { visitor } = await germanVisitor();
  const { text } = await visitor.follow(visitor.submit('/register', { email: 'typo', password: 'kurz' }));
  expect(text).toContain('Geben Sie eine Adresse wie name@example.com ein.');
  expect(text).toContain('Passwort muss mindestens 8 Zeichen lang sein.');
});

test('a mail is in the language that it was asked for in', async () => {
  const { app, visitor } = await germanVisitor();
  await visitor.submit('/password/forgot', { email: (await createUser(app)).email });
  expect(app.mail[0]).toMatchObject({
    subject: 'Setzen Sie Ihr Passwort zurück',
    text: expect.stringContaining('Der Link gilt eine Stunde lang'),
    html: expect.stringContaining('Neues Passwort wählen'),
  });
});

test("the API's message is translated, and its code is not", async () => {
  const client = (await startApp()).visitor();
  const login = { email: 'nobody@example.com', password: 'wrong' };
  const { body } = await client.post('/api/tokens').set('Accept-Language', 'de').send(login);
  expect(body.messages).toMatchObject([
    { code: 'invalid_credentials', message: 'Die E-Mail-Adresse oder das Passwort ist falsch.' },
  ]);
});

test('a report that was stored in English shows on a German page', async () => {
  const { app, visitor } = await germanVisitor();
  const user = await createUser(app);
  const failure = 'The import was interrupted.';
  const job = { userId: user.id, filename: 'old.xml', status: 'failed', imported: 1200, failure } as const;
  const { id } = await app.resolve(ImportModel).create(job);
  const { text } = await (await visitor.loginAs(user)).get(`/imports/${id}`);
  expect(text).toContain('Abgebrochen: 1.200 importiert');
  expect(text).toContain(failure);
});
