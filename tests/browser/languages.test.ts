import { provideTranslations } from 'plinth-mvc/i18n';
import { expect, test } from 'vitest';
import { ArticleModel } from '../../app/models/article-model.js';
import { startApp } from '../app/start-app.js';
import { PASSWORD } from '../app/users.js';
import { expectSound, openBrowser } from './browser.js';
import { hebrew, madeUpCatalogues } from './made-up-hebrew.js';

const SLOW = { timeout: 600_000 };
// One record needs a repair, and the other lacks its title.
const buffer = Buffer.from('<r><i><name>1 & 2</name><text>3</text></i><i><text>4</text></i></r>');

const styleOf = (element: Element, [pseudo, name]: string[]) =>
  getComputedStyle(element, pseudo).getPropertyValue(name!);

test('a German visitor registers, fails a form, reads a mail and switches to English', SLOW, async () => {
  const app = await startApp({ runJobs: true });
  const { page, problems } = await openBrowser(app.url, { locale: 'de-CH' });
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const follow = (name: string) => page.getByRole('link', { name, exact: true }).click();
  const fill = (label: string, text: string) => page.getByLabel(label).fill(text);
  const see = (text: string) => page.getByText(text).first().waitFor();
  const current = () => page.locator('.languages [aria-current=true]').textContent();

  await page.goto('/');
  await see('Hier beginnt Ihre Anwendung.');
  expect(await page.locator('time').first().textContent()).toMatch(/^\d\d\.\d\d\.\d{4}$/);
  await expectSound(page, 'de-home');

  await follow('Registrieren');
  await fill('Name', 'Jürgen');
  await fill('E-Mail-Adresse', 'juergen');
  await fill('Passwort', 'kurz');
  await press('Registrieren');
  await see('Geben Sie eine Adresse wie name@example.com ein.');
  await see('Passwort muss mindestens 8 Zeichen lang sein.');
  expect(await page.locator('label').first().evaluate(styleOf, ['::after', 'content'])).toContain(
    '(Pflichtfeld)',
  );
  await expectSound(page, 'de-failed-form');
  await fill('E-Mail-Adresse', 'juergen@example.com');
  await fill('Passwort', PASSWORD);
  await press('Registrieren');
  await see('Willkommen, Jürgen.');
  await follow('Artikel');
  await see('Seite 1 von 2');
  await expectSound(page, 'de-articles');
  await follow('Importieren');
  await page.getByLabel('XML-Datei').setInputFiles({ name: 'Beiträge.xml', mimeType: 'text/xml', buffer });
  await press('Hochladen');
  await page.getByLabel('Fehler in der Datei beheben').check();
  await expectSound(page, 'de-import-mapping');
  await press('Importieren');
  await see('Fertig: 1 importiert, 1 übersprungen.');
  await page.getByRole('cell', { name: 'Titel ist erforderlich.' }).waitFor();
  await expectSound(page, 'de-import-report');
  await follow('Konto');
  await fill('Name eines neuen Tokens', 'Skript');
  await press('Token erstellen');
  await follow('Fertig');
  await see('Widerrufen…');
  await expectSound(page, 'de-account');

  await press('Abmelden');
  await follow('Anmelden');
  await follow('Passwort vergessen?');
  await fill('E-Mail-Adresse', 'juergen@example.com');
  await press('Link senden');
  await see('ist ein Link unterwegs');
  await expectSound(page, 'de-login');
  await expect.poll(() => app.mail, { timeout: 10_000 }).toHaveLength(3);
  const mails = new Map(app.mail.map(({ subject, html }) => [subject, html]));
  expect([...mails.keys()].toSorted()).toEqual([
    'Bestätigen Sie Ihre Adresse',
    'Eine Änderung an Ihrem Konto',
    'Setzen Sie Ihr Passwort zurück',
  ]);
  await page.setContent(mails.get('Setzen Sie Ihr Passwort zurück')!);
  await page.locator('div[lang=de]').getByText('Jemand möchte Ihr Passwort bei Plinth').waitFor();
  await follow('Neues Passwort wählen');
  await fill('Neues Passwort', 'ein neues Passwort');
  await press('Passwort ändern');
  await see('Ihr Passwort wurde geändert.');

  await page.goto('/search?q=envelope');
  await see('2 Ergebnisse für „envelope“');
  expect(await current()).toBe('Deutsch');
  await press('English');
  await see('2 results for “envelope”');
  expect(await current()).toBe('English');
  expect(problems).toEqual([]);

  await page.goto('/nowhere');
  await see('Page not found');
  await press('Deutsch');
  await see('Seite nicht gefunden');
  await expectSound(page, 'de-not-found');
});

/** The Latin words that a page shows or has read out, but for code and what is marked as another language. */
function latinWords() {
  const copy = document.documentElement.cloneNode(true) as Element;
  for (const element of copy.querySelectorAll('code, option, [lang]')) element.remove();
  const names = ['aria-label', 'placeholder', 'title', 'alt', 'data-required'];
  const texts = [...copy.querySelectorAll('*')].flatMap((each) =>
    names.map((name) => each.getAttribute(name)),
  );
  return [...new Set([copy.textContent, ...texts].join(' ').match(/[a-z]+/gi))].toSorted();
}

test('right to left, each page is mirrored, and has no word from outside the catalogue', SLOW, async () => {
  const providers = provideTranslations({ directory: madeUpCatalogues() });
  const app = await startApp({ providers, runJobs: true, env: { NODE_ENV: 'production' } });
  for (let count = 0; count < 21; count++) {
    const text = { title: hebrew(`Tides ${count}`), body: hebrew('High water comes early. '.repeat(9)) };
    await app.resolve(ArticleModel).create(text);
  }
  const { page, problems } = await openBrowser(app.url, { locale: 'he' });
  const press = (name: string) => page.getByRole('button', { name: hebrew(name), exact: true }).click();
  const fill = (name: string, text: string) => page.locator(`main [name=${name}]`).fill(text);
  const left = async (selector: string) => (await page.locator(selector).first().boundingBox())!.x;
  const style = (selector: string, name: string, pseudo = '') =>
    page.locator(selector).first().evaluate(styleOf, [pseudo, name]);
  const expectPage = async (name: string, text: string, ...ownWords: string[]) => {
    await page.getByText(hebrew(text)).first().waitFor();
    await expectSound(page, `rtl-${name}`);
    expect(await page.evaluate(latinWords)).toEqual(
      ['Atom', 'JSON', 'Plinth', 'RSS', ...ownWords].toSorted(),
    );
    expect(await left('.brand')).toBeGreaterThan(await left('header nav'));
  };

  await page.goto('/');
  await expectPage('home', 'Your application starts here.');
  expect(await style('.brand', 'background-position-x')).toBe('100%');
  await page.goto('/articles?page=2');
  await expectPage('articles', 'Page 2 of 3');
  expect(await left('[rel=prev]')).toBeGreaterThan(await left('[rel=next]'));
  expect(await style('[rel=prev]', 'content', '::before')).toContain('→');
  expect(await style('[rel=next]', 'content', '::after')).toContain('←');
  await page.goto('/search?q=20');
  await expectPage('search', '1 result');
  await page.goto('/login');
  await expectPage('login', 'New here?');
  await page.goto('/password/reset');
  await expectPage('forgot', 'That link has expired');
  expect(await style('.flash', 'border-right-width')).toBe('4px');

  await page.goto('/register');
  await fill('name', hebrew('Writer'));
  await fill('email', 'a@b.example');
  await fill('password', 'short');
  await press('Register');
  await expectPage('failed-form', 'Password must have at least 8 characters.');
  await fill('password', PASSWORD);
  await press('Register');
  await page.getByText(hebrew('Welcome, Writer.')).waitFor();

  await page.goto('/articles/create');
  await expectPage('create', 'Publish');
  await fill('title', 'Latin');
  await fill('body', 'Latin!');
  await press('Publish');
  await expectPage('article', 'Article saved.', 'Latin');
  expect([await style('h1', 'direction'), await style('.prose', 'direction')]).toEqual(['ltr', 'ltr']);
  expect(await style('.back', 'content', '::before')).toContain('→');

  await page.goto('/account');
  await fill('name', hebrew('Script'));
  await press('Create token');
  await expectPage('new-token', 'cannot be shown again');
  await page.goto('/account');
  await press('Revoke…');
  await expectPage('account', 'This cannot be undone.', 'a', 'b', 'example', 'Chrome', 'Linux');

  await page.goto('/imports');
  await page.locator('[name=file]').setInputFiles({ name: hebrew('posts'), mimeType: 'text/xml', buffer });
  await press('Upload');
  await page.locator('[type=checkbox]').check();
  await expectPage('import-mapping', 'The file needs repairs');
  await press('Import');
  await expectPage('import-report', 'Finished: 1 imported, 1 skipped.');
  await page.goto('/imports');
  await expectPage('imports', 'Your imports');
  expect(await style('td', 'padding-right')).toBe('0px');
  expect(problems).toEqual([]);

  for (const [name, path, text] of [
    ['not-found', '/nowhere', 'Page not found'],
    ['error', '/articles?page=two', 'Page must be a number.'],
  ] as const) {
    await page.goto(path);
    await expectPage(name, text);
  }
});
