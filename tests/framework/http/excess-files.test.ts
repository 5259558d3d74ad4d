import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  Csrf,
  HttpResponse,
  ServerRequest,
  Sessions,
  UploadedFile,
  uploadRules,
  validateBody,
  type MiddlewareFunction,
} from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { typedFields } from '../../../app/framework/http/incoming/form-field.js';
import { findFailedForm } from '../../../app/framework/validation/failed-form.js';
import { dial, folderWith, serve } from '../harness.js';
import { echo, eventually, field, file, FORM, head, MULTIPART, multipart, serveBodies } from './sending.js';

const MiB = 1024 ** 2;
const PAGE = { Accept: 'text/html,*/*;q=0.8' };
const large = (name: string) => file(name, Buffer.alloc(6 * MiB, 'x'));

/** A form that never ends. `sent.bytes` says how far it was read. */
function endless(headers: Record<string, string>) {
  const sent = { bytes: 0 };
  async function* body() {
    yield multipart(field('title', 'Hi'), file('f', 'x')).subarray(0, -16);
    for (const chunk = Buffer.alloc(MiB, 'x'); ; sent.bytes += MiB) yield chunk;
  }
  const init = { headers: { 'Content-Type': MULTIPART, ...headers }, body: body() };
  return { sent, request: new ServerRequest('POST', '/', init) };
}

describe('typedFields()', () => {
  const parts = [field('a[b]', 'before'), large('f'), field('tags[]', 'ü'), large('g'), field('tags[]', '2')];
  const typed = { a: { b: 'before' }, tags: ['ü', '2'] };

  async function refusing(options = {}, first: (request: ServerRequest) => unknown = () => {}) {
    const guard: MiddlewareFunction = async (request) => {
      await first(request);
      const data = { typed: await typedFields(request), written: served.temporaryFiles().length };
      return HttpResponse.json({ data, messages: [] });
    };
    const served = await serveBodies(options, (r) => r.post('/', echo, { middleware: [guard] }));
    return served;
  }

  test.each([
    ['within the limits', {}],
    ['over the limits', { limits: { fileSize: MiB, files: 1 } }],
    ['that nothing has looked at', { methodOverride: false }],
  ])('reads past files %s, and writes none', async (_, options) => {
    const { send } = await refusing(options);
    const { data } = await send(MULTIPART, multipart(...parts), { headers: PAGE });
    expect(data).toEqual({ typed, written: 0 });
  });

  test.each([[{}], [{ fileSize: MiB }]])(
    'gives the text of a form that has been read, under %j',
    async (limits) => {
      const { send } = await refusing({ limits }, (request) => request.getUploadedFiles().catch(() => {}));
      expect((await send(MULTIPART, multipart(...parts), { headers: PAGE })).data.typed).toEqual(typed);
    },
  );

  test.each([
    [MULTIPART, multipart(...parts).subarray(0, MiB), { a: { b: 'before' } }],
    [MULTIPART, multipart(field('a', '1'), field('a[b]', '2')), {}],
    [FORM, 'a[b]=1', { a: { b: '1' } }],
    ['application/json', '{', {}],
    ['application/json', '"text"', {}],
  ])('gives what it can of a body of type %s (%#)', async (type, body, expected) => {
    const { send } = await refusing();
    expect((await send(type, body)).data.typed).toEqual(expected);
  });

  test('stops in an endless file, and skipped files are not taken for none', async () => {
    const { request, sent } = endless({});
    expect(await typedFields(request)).toEqual({ title: 'Hi' });
    expect(sent.bytes).toBeLessThan(300 * MiB);

    const init = { headers: { 'Content-Type': MULTIPART }, body: multipart(file('f', 'x')) };
    const small = new ServerRequest('POST', '/', init);
    await typedFields(small);
    await expect(small.getUploadedFiles()).rejects.toThrow('discarded');
  });
});

describe("a page's form with too much", () => {
  const upload = z.instanceof(UploadedFile);
  const schema = z.object({
    cover: upload.check(uploadRules({ types: ['*/*'], maxSize: MiB })).optional(),
    scan: z.file().max(2048).optional(),
    photos: z.array(upload).max(2).optional(),
  });
  const readsEarly: MiddlewareFunction = async (request, next) => {
    const files = await request.getUploadedFiles().catch(() => undefined);
    return next(files ? request.withUploadedFiles(files) : request);
  };

  async function site(middleware: MiddlewareFunction[] = [], own: MiddlewareFunction[] = []) {
    const limits = { fileSize: 2 * MiB, files: 3 };
    const { url, http } = await serve(
      (r) =>
        r.group('', { middleware: [Sessions, ...own, Csrf] }, (web) => {
          web.get('/form', (request) => HttpResponse.json(findFailedForm(request, () => true) ?? {}));
          const save = async (request: ServerRequest) =>
            HttpResponse.json(await validateBody(request, schema));
          web.put('/form', save).limits(limits);
          web.delete('/form', () => HttpResponse.text('deleted')).limits(limits);
          web
            .post('/plain', async (request) => HttpResponse.json(await request.getUploadedFiles()))
            .limits(limits);
          web.get('/plain', () => HttpResponse.text(''));
        }),
      { middleware },
    );
    const first = await http.get('/form').set('X-CSRF-Token', 'fetch');
    const jar = new Map<string, string>();
    const cookies = (lines: string[] = []) => {
      for (const line of lines) jar.set(line.split('=')[0]!, line.split(';')[0]!);
      return [...jar.values()].join('; ');
    };
    const Cookie = cookies(first.get('Set-Cookie'));
    /** The token comes last, so that `Csrf` has to read past the files. */
    return async (path: string, ...parts: Parameters<typeof multipart>) => {
      const response = await fetch(url + path, {
        method: 'POST',
        redirect: 'manual',
        headers: { ...PAGE, Cookie, Referer: `${url}/form`, 'Content-Type': MULTIPART },
        body: multipart(...parts, field('_csrf', first.get('X-CSRF-Token')!)),
      });
      const { body } = await http.get('/form').set('Cookie', cookies(response.headers.getSetCookie()));
      return { location: response.headers.get('Location'), ...body };
    };
  }

  const put = field('_method', 'PUT');
  const around = (...files: Parameters<typeof multipart>) => [
    field('title', 'Hi'),
    ...files,
    field('body', 'Text'),
  ];
  const back = (errors: object) => ({ location: '/form', errors, values: { title: 'Hi', body: 'Text' } });

  test.each([
    [{ cover: 'The file is larger than 1 MiB.' }, [large('cover')]],
    [
      { scan: 'The file is larger than 2 KiB.', 'a.b': 'The file is larger than 2 MiB.' },
      [large('scan'), large('a[b]')],
    ],
    [{ photos: 'Choose at most 2 files.' }, Array(9).fill(file('photos[]', 'x'))],
    [{ others: 'Choose at most 3 files.' }, Array(4).fill(file('others', 'x'))],
  ])('comes back with %j, wherever its _method is', async (errors, files) => {
    const send = await site();
    expect(await send('/form', put, ...around(...files))).toMatchObject(back(errors));
    expect(await send('/form', ...around(...files), put)).toMatchObject(back(errors));
  });

  test.each([
    ['nothing', [], []],
    ["the app's middleware, under a sibling route's higher limits,", [readsEarly], []],
    ["the route's middleware", [], [readsEarly]],
  ])('comes back from an action with no schema, where %s has read it first', async (_, outer, inner) => {
    const send = await site(outer, inner);
    expect(await send('/plain', ...around(large('f')))).toMatchObject(
      back({ f: 'The file is larger than 2 MiB.' }),
    );
  });

  test('has nothing past the limit on disk, and is a 413 in plain words where there is no session', async () => {
    const tempDir = folderWith();
    const sizes: number[] = [];
    const measure = async (request: ServerRequest) =>
      echo(request).finally(() => {
        const files = readdirSync(tempDir, { recursive: true }).map((name) =>
          statSync(join(tempDir, String(name))),
        );
        sizes.push(...files.map(({ size }) => size));
      });
    const served = await serveBodies({ tempDir, limits: { fileSize: 3 * MiB } }, (r) => r.post('/', measure));
    const answer = await served.send(MULTIPART, multipart(large('f'), large('g')), { headers: PAGE });
    expect([answer.status, answer.error]).toEqual([413, 'The file is larger than 3 MiB.']);
    expect(Math.max(...sizes)).toBeGreaterThan(MiB);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(3 * MiB);
  });

  test('is read only so far', async () => {
    const { app } = await serveBodies();
    const { request, sent } = endless(PAGE);
    const response = await app.handle(request);
    expect(response.getStatusCode()).toBe(413);
    expect(await response.getBody().text()).toContain('Go back, and choose smaller files');
    expect(sent.bytes).toBeLessThan(320 * MiB);
  });
});

test.each(['*/*', 'application/json'])(
  'a program that accepts %s is refused while it sends',
  async (Accept) => {
    const { url } = await serveBodies({ limits: { fileSize: 1024 } });
    const { socket, received } = await dial(url);
    const body = multipart(large('f'));
    socket.write(head('/', { Accept, 'Content-Type': MULTIPART, 'Content-Length': body.length }));
    socket.write(body.subarray(0, 4096));
    await eventually(() => expect(received()).toMatch(/^HTTP\/1.1 413.*limits\.fileSize/s));
  },
);
