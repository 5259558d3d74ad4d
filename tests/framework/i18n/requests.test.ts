import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { HttpResponse, NotFoundError, provide } from 'plinth-mvc';
import { Auth, Tokens, UserSource } from 'plinth-mvc/auth';
import { messageKey, Translator } from 'plinth-mvc/i18n';
import { Mailer, MailTransport, type MailMessage } from 'plinth-mvc/mail';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { serveTranslated } from './translated.js';

const TAGS = ['en', 'de', 'de-AT', 'pt-BR', 'zh-Hans', 'zh-Hant', 'ar'];
const CATALOGUES = Object.fromEntries(
  TAGS.map((tag) => [tag, { hello: `hello ${tag}`, gone: `gone ${tag}` }]),
);
const VIEWS = {
  'page.eta': "<%= language() %> <%= direction() %> <%= t('hello') %>",
  'mail.text.eta': "<%= t('hello') %> <%= formatDate('2030-01-31T23:30:00Z', { day: 'numeric' }) %>",
};

async function start() {
  const mail: MailMessage[] = [];
  const served = await serveTranslated(
    CATALOGUES,
    (r) => {
      r.get('/', (_, context) => context.render('page'));
      r.get('/plain', () => HttpResponse.text('plain'));
      r.get('/own', (_, context) =>
        context.render('page').withHeader('Content-Language', 'la').withVary('Origin'),
      );
      r.get('/gone', () => new NotFoundError(messageKey('gone')));
      r.get('/slow', async (request, { container }) => {
        const { t } = container.resolve(Translator);
        const before = t('hello');
        await setTimeout(Number(request.getQueryParams().wait));
        return HttpResponse.text(`${before}, ${t('hello')}`);
      });
      r.post('/language/{tag}', ({ params }, { container }) =>
        container.resolve(Translator).remember(String(params.tag)),
      );
      r.get('/user', (request, context) => {
        const translator = context.container.resolve(Translator);
        const before = translator.language;
        context.container.resolve(Auth).login({ id: 1, ...request.getQueryParams() });
        return [before, translator.language, translator.timeZone];
      });
    },
    {
      views: VIEWS,
      providers: [
        provide(MailTransport, { useValue: { send: async (message) => void mail.push(message) } }),
        provide(UserSource, { useValue: { find: async () => undefined } }),
        provide(Tokens, { useValue: {} as Tokens }),
      ],
    },
  );
  return { ...served, mail };
}

test('Accept-Language picks the nearest catalogue', async () => {
  const { http } = await start();
  const expected = {
    de: 'de',
    'DE-ch': 'de',
    de_AT: 'de-AT',
    'de-AT-u-nu-arab': 'de-AT',
    'fr-CH, fr;q=0.9, de;q=0.7, en;q=0.8': 'en',
    'fr, de-DE;q=0.5': 'de',
    'de;q=0, ar;q=0.1': 'ar',
    pt: 'pt-BR',
    'pt-PT': 'pt-BR',
    'zh-CN': 'zh-Hans',
    zh: 'zh-Hans',
    'zh-TW': 'zh-Hant',
    'zh-HK': 'zh-Hant',
    '*': 'en',
    '12345, ???, de': 'de',
    '': 'en',
    fr: 'en',
  };
  const found: Record<string, unknown> = {};
  for (const header of Object.keys(expected))
    found[header] = (await http.get('/').set('Accept-Language', header)).get('Content-Language');
  expect(found).toEqual(expected);
});

test('no header and no cookie can cause an error', async () => {
  const { http } = await start();
  const unit = fc.constantFrom(
    'de',
    'en',
    '-',
    '_',
    ',',
    ';q=',
    '0.5',
    '*',
    ' ',
    'x',
    '%',
    '"',
    'é',
    '__proto__',
    '-u-',
    'und',
    'a'.repeat(300),
  );
  await fc.assert(
    fc.asyncProperty(fc.string({ unit }), fc.string({ unit }), async (header, cookie) => {
      const response = await http.get('/').set({ 'Accept-Language': header, Cookie: `language=${cookie}` });
      expect([response.status, TAGS]).toEqual([
        200,
        expect.arrayContaining([response.get('Content-Language')]),
      ]);
    }),
    { seed: 1 },
  );
});

test('an answer with words says its language and what that depends on, and one without does not', async () => {
  const { http } = await start();
  const page = await http.get('/').set('Accept-Language', 'ar');
  expect([page.text, page.get('Content-Language')]).toEqual(['ar rtl hello ar', 'ar']);
  expect(page.get('Vary')!.split(', ')).toEqual(expect.arrayContaining(['Accept-Language', 'Cookie']));

  const own = await http.get('/own');
  expect(own.get('Content-Language')).toBe('la');
  expect(own.get('Vary')!.split(', ').toSorted()).toEqual(['Accept-Language', 'Cookie', 'Origin']);

  const plain = await http.get('/plain').set('Accept-Language', 'de');
  expect([plain.get('Content-Language'), plain.get('Vary')]).toEqual([
    undefined,
    expect.not.stringContaining('Accept-Language'),
  ]);
});

test("an error page has the visitor's language, also where there is no route", async () => {
  const { http } = await start();
  const lost = await http.get('/nowhere').set('Accept-Language', 'ar');
  expect(lost.text).toContain('<html lang="ar" dir="rtl">');
  expect(lost.get('Vary')).toContain('Accept-Language');
  const gone = await http.get('/gone').set({ 'Accept-Language': 'de', Accept: 'application/json' });
  expect(gone.body.messages).toEqual([{ type: 'error', message: 'gone de', code: 'not_found' }]);
});

test('a choice is remembered and wins over the header, unless the app lacks that language', async () => {
  const browser = supertest.agent((await start()).url).set('Accept-Language', 'de');
  const refused = await browser.post('/language/fr');
  expect([refused.body.data, refused.get('Set-Cookie')]).toEqual([false, undefined]);
  expect((await browser.post('/language/pt')).get('Set-Cookie')).toEqual([
    'language=pt-BR; Max-Age=31536000; Path=/; HttpOnly; SameSite=Lax',
  ]);
  expect((await browser.get('/')).text).toBe('pt-BR ltr hello pt-BR');
});

test("a user's own language and zone win over the cookie, where they are known", async () => {
  const { http } = await start();
  const as = async (user: object) =>
    (await http.get('/user').query(user).set('Cookie', 'language=de')).body.data;
  expect(await as({ language: 'ar', timeZone: 'Asia/Dubai' })).toEqual(['de', 'ar', 'Asia/Dubai']);
  expect(await as({ language: 'tlh', timeZone: 'Mars/Olympus' })).toEqual(['de', 'de', 'UTC']);
  expect(await as({})).toEqual(['de', 'de', 'UTC']);
});

test('requests in several languages at once never mix', async () => {
  const { http } = await start();
  const tags = Array.from({ length: 70 }, (_, at) => TAGS[at % TAGS.length]!);
  const answers = await Promise.all(
    tags.map((tag, at) => http.get(`/slow?wait=${(at * 7) % 40}`).set('Accept-Language', tag)),
  );
  expect(answers.map(({ text }) => text)).toEqual(tags.map((tag) => `hello ${tag}, hello ${tag}`));
});

test('a mail is in the language and the zone that it names, and else in the default', async () => {
  const { app, mail } = await start();
  const message = { to: 'ada@example.com', subject: 'hello', view: 'mail' };
  await app.container.resolve(Mailer).send({ ...message, language: 'de-CH', timeZone: 'Europe/Zurich' });
  await app.container.resolve(Mailer).send(message);
  expect(mail.map(({ subject, text }) => [subject, text])).toEqual([
    ['hello', 'hello de 1'],
    ['hello', 'hello en 31'],
  ]);
});
