import { validate, validateBody, type HttpError } from 'plinth-mvc';
import { messageKey, Translator } from 'plinth-mvc/i18n';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { serveTranslated } from './translated.js';

const CATALOGUES = {
  en: { labels: { name: 'Your name' }, city: 'Town', postcode: '{label} has five digits.' },
  nl: {
    labels: { name: 'Naam', tags: 'Labels' },
    city: 'Stad',
    postcode: '{label} heeft vijf cijfers.',
    plinth: {
      label: { itemOf: '{label}, nummer {place}' },
      form: { correct: 'Verbeter dit.', required: 'verplicht' },
      validation: {
        required: 'Vul {label} in.',
        'number.atMost': '{label} is hoogstens {limit}.',
        'date.atLeast': 'Vanaf {limit}.',
      },
    },
  },
};
const schema = z.object({
  name: z.string().min(1),
  town: z
    .string()
    .min(1)
    .meta({ title: messageKey('city') }),
  zip: z.string().regex(/^\d{5}$/, messageKey('postcode')),
  price: z.number().max(1234.5),
  tags: z.array(z.string().min(1)),
  from: z.date().min(new Date('2030-01-31')),
  note: z.string('As written.'),
  nick: z.string().max(1),
});
const WRONG = { name: '', town: '', zip: 'x', price: 2000, tags: [''], from: '2020-01-01', nick: 'xx' };
const IN_DUTCH = [
  'Vul Naam in.',
  'Vul Stad in.',
  'Zip heeft vijf cijfers.',
  'Price is hoogstens 1.234,5.',
  'Vul Labels, nummer 1 in.',
  'Vanaf 31 jan 2030.',
  'As written.',
  'Nick must have at most 1 character.',
];

describe('messages', () => {
  const start = () =>
    serveTranslated(
      CATALOGUES,
      (r) => {
        r.get('/', (_, context) => context.render('form'));
        r.post('/', (request) => validateBody(request, schema)).name('save');
        r.post('/price', (request) => validateBody(request, z.object({ price: z.number() })));
        r.get('/envelope', (_, context) =>
          validate(schema, WRONG).catch((error: HttpError) => context.error(400, error.messages)),
        );
        r.get('/caught', (_, { container }) =>
          validate(schema, WRONG).catch((error: HttpError) => ({
            messages: container.resolve(Translator).messagesOf(error),
          })),
        );
      },
      {
        errorSummary: true,
        views: { 'form.eta': "<%~ form('save') %><%~ field('name', { required: true }) %></form>" },
      },
    );
  const textsOf = (messages: { message: string }[]) => messages.map(({ message }) => message);

  test('change with the language, and their codes and fields do not', async () => {
    const { http } = await start();
    const refusal = async (language: string) =>
      (await http.post('/').set({ 'Accept-Language': language, Accept: 'application/json' }).send(WRONG)).body
        .messages;
    const [english, dutch] = [await refusal('en'), await refusal('nl')];
    expect(textsOf(dutch)).toEqual(IN_DUTCH);
    expect(textsOf(english).slice(0, 3)).toEqual([
      'Your name is required.',
      'Town is required.',
      'Zip has five digits.',
    ]);
    expect(dutch).toEqual(english.map((each: object) => ({ ...each, message: expect.any(String) })));
  });

  test('are translated where the app has caught the error', async () => {
    const { http } = await start();
    expect(textsOf((await http.get('/envelope').set('Accept-Language', 'nl')).body.messages)).toEqual(
      IN_DUTCH,
    );
    expect(textsOf((await http.get('/caught').set('Accept-Language', 'nl')).body.data.messages)).toEqual(
      IN_DUTCH,
    );
  });

  test('are on the form that comes back, with its labels', async () => {
    const { url } = await start();
    const browser = supertest.agent(url).set({ 'Accept-Language': 'nl', Referer: `${url}/` });
    const { text } = await browser.post('/').type('form').send({ name: '' }).redirects(1);
    expect(text).toContain('<label for="field-name" data-required="verplicht">Naam</label>');
    expect(text).toContain('<p>Verbeter dit.</p><ul><li><a href="#field-name">Vul Naam in.</a>');
  });

  test("a typed number is read in the chosen language, before the browser's", async () => {
    const { http } = await start();
    const read = async (Cookie: string) =>
      (
        await http
          .post('/price')
          .set({ 'Accept-Language': 'en', Cookie })
          .type('form')
          .send({ price: '1,234' })
      ).body.data;
    expect([await read(''), await read('language=nl')]).toEqual([{ price: 1234 }, { price: 1.234 }]);
  });
});

describe('a form that was drawn before a switch in another tab', () => {
  async function send(change: (mark: string) => string) {
    const switched = (request: any, context: any) =>
      context.container.resolve(Translator).prefer(request.getQueryParams());
    const { http } = await serveTranslated(
      CATALOGUES,
      (r) => {
        r.get('/', (request, context) => (switched(request, context), context.render('form')));
        r.post('/', (request, context) => {
          switched(request, context);
          return validateBody(request, z.object({ price: z.number(), at: z.date() }));
        }).name('save');
      },
      { views: { 'form.eta': "<%~ form('save') %></form>" } },
    );
    const { text } = await http.get('/?language=en&timeZone=Asia/Tokyo');
    const mark = /name="_control" value="(.*?)"/.exec(text)![1]!.replaceAll('&quot;', '"');
    const fields = { _control: change(mark), price: '1,250', at: '2030-01-15T09:30' };
    return (await http.post('/?language=nl&timeZone=Europe/Amsterdam').type('form').send(fields)).body.data;
  }

  test('is read as it was drawn', async () => {
    expect(await send((mark) => mark)).toEqual({ price: 1250, at: '2030-01-15T00:30:00.000Z' });
  });

  test.each(['"no such"', '7', '{}'])('with %s for both is read as the visitor now would', async (value) => {
    const read = await send((mark) => mark.replace('"en"', value).replace('"Asia/Tokyo"', value));
    expect(read).toEqual({ price: 1.25, at: '2030-01-15T08:30:00.000Z' });
  });
});
