import { Translations } from 'plinth-mvc/i18n';
import { expect, test } from 'vitest';
import { serveTranslated } from './translated.js';

const CATALOGUES = {
  en: { yes: 'Yes & no', to: 'javascript:go()', hi: 'Hi {name}' },
  nl: { yes: 'Ja & nee', to: '/nl', hi: 'Hoi {name}' },
};

async function start(view: string) {
  const { http, logs } = await serveTranslated(
    CATALOGUES,
    (r) =>
      r.get('/{name}', (request, context) => {
        const { name } = request.params;
        return context.render('page', {
          name,
          other: context.container.resolve(Translations).for({ language: name }),
        });
      }),
    { views: { 'page.eta': view } },
  );
  return {
    logs,
    get: (language: string, name = 'Ada') => http.get(`/${name}`).set('Accept-Language', language),
  };
}

test("what a view keeps for a language reaches no other, and holds nobody's values", async () => {
  const { get } = await start(
    `'\\<%= t('yes') %>\n<%= t("yes") %>|<%= t('hi', { name: it.name }) %>|<%= t('yes') %>`,
  );
  const pages = [await get('en'), await get('nl'), await get('en', 'Bo'), await get('nl', 'Bo')];
  expect(pages.map(({ text }) => text)).toEqual([
    "'\\Yes &amp; no\nYes &amp; no|Hi Ada|Yes &amp; no",
    "'\\Ja &amp; nee\nJa &amp; nee|Hoi Ada|Ja &amp; nee",
    "'\\Yes &amp; no\nYes &amp; no|Hi Bo|Yes &amp; no",
    "'\\Ja &amp; nee\nJa &amp; nee|Hoi Bo|Ja &amp; nee",
  ]);
});

test('a page that is all kept still says which language it is in', async () => {
  const { get } = await start("<p><%= t('yes') %></p>");
  await get('nl');
  expect((await get('nl')).headers['content-language']).toBe('nl');
});

test("a view's own t is asked each time", async () => {
  const { get } = await start("<% const { t } = it.other %><p><%= t('yes') %></p>");
  expect([(await get('en', 'nl')).text, (await get('en', 'en')).text]).toEqual([
    '<p>Ja &amp; nee</p>',
    '<p>Yes &amp; no</p>',
  ]);
});

test('a message that starts a link is checked as one', async () => {
  const { get } = await start(`<%= t('yes') %><a href="<%= t('to') %>"><%= t('yes') %></a>`);
  expect((await get('en')).text).toBe('Yes &amp; no<a href="#">Yes &amp; no</a>');
});

test('an unknown key is named with its line', async () => {
  const { get, logs } = await start("<%= t('yes') %>\n\n<%= t('yep') %>\n<%= t('yes') %>");
  expect((await get('en')).status).toBe(500);
  expect(JSON.stringify(logs)).toContain("page.eta:3: E_UNKNOWN_MESSAGE: There is no message 'yep'");
});
