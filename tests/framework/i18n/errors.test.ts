import supertest from 'supertest';
import { expect, test } from 'vitest';
import { escapeHtml } from '../../../app/framework/views/escape.js';
import { refusingApp } from './refusing-app.js';

type Send = (http: ReturnType<typeof supertest>) => supertest.Test;

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data; boundary=b';
const body =
  (type: string, content: string | Buffer, headers = {}): Send =>
  (http) =>
    http
      .post('/body')
      .type(type)
      .set(headers)
      .serialize((same) => same)
      .send(content);
const part = (headers: string) => body(MULTIPART, `--b\r\n${headers}\r\n\r\nx\r\n--b--\r\n`);
const upload =
  (path: string, ...sizes: number[]): Send =>
  (http) =>
    sizes.reduce(
      (sending, size) => sending.attach('photo', Buffer.alloc(size, 'a'), 'a.png'),
      http.post(path),
    );
const get =
  (path: string, headers = {}): Send =>
  (http) =>
    http.get(path).set(headers);

const REFUSALS: [status: number, code: string, german: string, send: Send][] = [
  [404, 'not_found', 'Nicht gefunden', get('/nowhere')],
  [
    405,
    'method_not_allowed',
    'GET ist hier nicht erlaubt. Verwenden Sie eine dieser Methoden: OPTIONS, POST.',
    get('/body'),
  ],
  [400, 'invalid_path', 'fehlerhafte Prozentkodierung', get('/%E0%A4%A')],
  [414, 'uri_too_long', 'länger als 2.048 Zeichen', (http) => http.put(`/notes/${'a'.repeat(2049)}`)],
  [
    400,
    'invalid_method',
    'keine HTTP-Methode',
    (http) => http.post('/body').set('X-HTTP-Method-Override', 'NAP'),
  ],
  [403, 'host_not_allowed', 'Der Host „other.test“', get('/notes', { Host: 'other.test' })],
  [
    403,
    'origin_not_allowed',
    'Der Ursprung „http://other.test“',
    get('/notes', { Origin: 'http://other.test' }),
  ],
  [400, 'unsupported_version', 'Api-Version „<b>{x}“ wird nicht', get('/notes', { 'Api-Version': '<b>{x}' })],
  [
    400,
    'invalid_idempotency_key',
    '1 bis 255 Zeichen',
    (http) => http.post('/once').set('Idempotency-Key', '""'),
  ],
  [412, 'invalid_if_match', 'samt Anführungszeichen', (http) => http.put('/notes/1').set('If-Match', '3')],
  [403, 'invalid_csrf_token', 'Seite neu', (http) => http.post('/form')],
  [401, 'token_required', 'im Header Authorization: Bearer <token>.', get('/token')],
  [401, 'invalid_token', 'Das Token ist ungültig.', get('/token', { Authorization: 'Bearer wrong' })],
  [403, 'forbidden', 'Dazu sind Sie nicht berechtigt.', get('/forbidden')],
  [400, 'invalid_page', 'page muss eine ganze Zahl ab 1 sein.', get('/notes?page=0')],
  [400, 'unfit_value', 'kein NUL-Zeichen', (http) => http.post('/notes')],
  [409, 'in_use', 'verwendet wird: cost lines und tasks.', (http) => http.delete('/project')],
  [400, 'invalid_json', 'kein gültiges JSON: ', body('json', '{')],
  [400, 'invalid_xml', 'kein gültiges XML: 1:', body('application/xml', '<a>')],
  [415, 'unsupported_media_type', 'vom Typ „text/csv“', body('text/csv', 'a')],
  [415, 'unsupported_media_type', 'als Formular gekennzeichnet', body(FORM, '{"a":1}')],
  [415, 'unsupported_charset', 'Der Zeichensatz „runes“', body('application/json; charset=runes', '1')],
  [400, 'invalid_encoding', 'kein gültiges UTF-8', body('json', Buffer.from([0x22, 0xff, 0x22]))],
  [
    415,
    'unsupported_encoding',
    'Content-Encoding „zip“ wird',
    body('json', '1', { 'Content-Encoding': 'zip' }),
  ],
  [
    400,
    'invalid_encoding',
    'keine gültigen gzip-Daten',
    body('json', 'plain', { 'Content-Encoding': 'gzip' }),
  ],
  [400, 'conflicting_fields', 'Das Feld „a[b]“', body(FORM, 'a=1&a[b]=2')],
  [413, 'limit_exceeded', 'größer als 8\u00A0KiB (limits.body)', body('json', '1'.repeat(9000))],
  [413, 'limit_exceeded', 'mehr als 1.200 Felder', body(FORM, 'a[1201]=1')],
  [400, 'limit_exceeded', 'mehr als 8 Ebenen', body('json', '['.repeat(9) + ']'.repeat(9))],
  [400, 'invalid_multipart', 'keine brauchbare Boundary', body('multipart/form-data', 'a')],
  [400, 'invalid_multipart', 'vor seiner abschließenden', body(MULTIPART, '--b\r\n')],
  [400, 'invalid_multipart', 'Ein Teil hat keinen Namen', part('Content-Type: text/plain')],
  [
    415,
    'unsupported_encoding',
    'jeden Teil unkodiert',
    part('Content-Disposition: form-data; name=a\r\nContent-Transfer-Encoding: base64'),
  ],
  [413, 'limit_exceeded', 'Datei ist größer als 2\u00A0KiB', upload('/body', 3000)],
  [413, 'limit_exceeded', ' 1 Datei ', upload('/body', 1, 1)],
  [413, 'file_too_large', 'Die Datei ist größer als 1.500\u00A0Byte.', upload('/store', 1501)],
  [415, 'file_type', 'Erlaubt: image/png, image/gif.', upload('/store', 1)],
  [422, 'custom', 'Die Datei ist größer als 1.500\u00A0Byte.', upload('/photo', 1501)],
];

const speaking = (language: string, sending: supertest.Test, accept = 'application/json') =>
  sending.set({ 'Accept-Language': language, Accept: accept });
const messageIn = async (language: string, sending: supertest.Test) =>
  (await speaking(language, sending)).body.messages[0].message;

test.each(REFUSALS)(
  '%i %s says "%s" to a German, as an envelope and as a page',
  async (status, code, text, send) => {
    const { http } = await refusingApp();
    const [english, german] = [await speaking('en', send(http)), await speaking('de', send(http))];
    const page = await speaking('de', send(http), 'text/html');

    expect([english.status, german.status, page.status]).toEqual([status, status, status]);
    expect(english.body.messages).toMatchObject([{ code, message: expect.not.stringContaining(text) }]);
    expect(german.body.messages).toEqual([
      { ...english.body.messages[0], message: expect.stringContaining(text) },
    ]);
    expect(page.text).toContain('<html lang="de">');
    expect(page.text).toContain(escapeHtml(text));
  },
);

test('English groups no digits of a limit, and joins choices with commas alone', async () => {
  const { http } = await refusingApp();
  expect(await messageIn('en', upload('/store', 1501)(http))).toBe('The file is larger than 1500 bytes.');
  expect(await messageIn('en', body(FORM, 'a[1201]=1')(http))).toContain('more than 1200 fields');
  expect(await messageIn('en', http.put('/notes'))).toBe(
    'PUT is not allowed here. Use GET, HEAD, OPTIONS, POST.',
  );
  expect(await messageIn('en', http.get('/token'))).toBe(
    'Send a token in the header Authorization: Bearer <token>.',
  );
});

test('sizes and lists are written as each language does', async () => {
  const { http } = await refusingApp({ fr: {}, es: {}, 'pt-BR': {}, zh: {} });
  const tooLarge = upload('/store', 1501);
  expect(await messageIn('fr', tooLarge(http))).toBe('Le fichier dépasse 1\u202F500\u00A0octets.');
  expect(await messageIn('pt', tooLarge(http))).toBe('O arquivo tem mais de 1.500\u00A0bytes.');
  expect(await messageIn('es', http.delete('/project'))).toContain('cost lines y tasks.');
  expect(await messageIn('zh', upload('/store', 1)(http))).toBe(
    '文件类型必须是以下之一：image/png、image/gif。',
  );
});

test('a wait is counted in the language', async () => {
  const { http } = await refusingApp();
  await http.get('/limited').expect(200);
  expect(await messageIn('en', http.get('/limited'))).toBe('Too many attempts. Try again in 1440 minutes.');
  expect(await messageIn('de', http.get('/limited'))).toBe(
    'Zu viele Versuche. Versuchen Sie es in 1.440 Minuten erneut.',
  );
});

test("an app's catalogue replaces one message in one language, and names its tables", async () => {
  const { http } = await refusingApp({
    de: {
      plinth: { limits: { depth: 'Höchstens {limit, plural, one {eine Stufe} other {# Stufen}}!' } },
      labels: { tasks: 'Aufgaben', cost_lines: 'Kosten' },
    },
  });
  const deep = body('json', '['.repeat(9) + ']'.repeat(9));
  expect(await messageIn('de', deep(http))).toBe('Höchstens 8 Stufen!');
  expect(await messageIn('en', deep(http))).toContain('nested more than 8 levels deep');
  expect(await messageIn('de', http.delete('/project'))).toContain(': Aufgaben und Kosten.');
  expect(await messageIn('en', http.delete('/project'))).toContain('used by cost lines and tasks.');
});

test('a guest is told in German to log in, and that the form was not sent', async () => {
  const { url } = await refusingApp();
  const visitor = supertest.agent(url);
  expect(await messageIn('de', visitor.get('/private'))).toBe('Bitte melden Sie sich zuerst an.');
  const form = visitor.post('/private').type('form').send({ title: 'a' });
  await speaking('de', form, 'text/html')
    .set({ Referer: `${url}/private`, 'Sec-Fetch-Site': 'same-origin' })
    .expect(302);
  expect((await visitor.get('/login')).text).toContain('Sie sind nicht angemeldet, daher wurde das Formular');
});

test("the page that leaves a frame is in the visitor's language, and its text stays text", async () => {
  const { http } = await refusingApp({ ar: { plinth: { page: { continue: "'<i>' تابع" } } } });
  const pageIn = async (language: string) =>
    (await speaking(language, http.get('/private').set('Turbo-Frame', 'main'), 'text/html')).text;
  expect(await pageIn('de')).toMatch(/<html lang="de"><title>Weiter<\/title>.*>Weiter<\/a>/);
  expect(await pageIn('ar')).toContain('<html lang="ar" dir="rtl"><title>&lt;i&gt; تابع</title>');
});
