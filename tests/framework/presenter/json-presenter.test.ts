import {
  HttpResponse,
  JsonPresenter,
  MetadataProvider,
  provide,
  requestScoped,
  Serializer,
  ServerRequest,
} from 'plinth-mvc';
import { describe, expect, test } from 'vitest';
import { serve } from '../harness.js';

const answerOf = async (action) =>
  (await serve((r) => r.get('/', (_, context) => action(context)))).http.get('/');

test('a success has three keys, and undefined data is null', async () => {
  const response = await answerOf((c) => c.success(undefined));
  expect(response.text).toBe('{"status":"success","data":null,"messages":[]}');
  expect(response.type).toBe('application/json');
});

test('messages are text or whole notices', async () => {
  const notice = { type: 'warning', message: 'Short.', code: 'too_small', field: 'title' };
  const saved = await answerOf((c) => c.success(1, { status: 201, messages: 'Saved.' }));
  const refused = await answerOf((c) => c.error(422, ['No.', notice]));
  expect([saved.status, saved.body.messages]).toEqual([201, [{ type: 'success', message: 'Saved.' }]]);
  expect([refused.status, refused.body]).toEqual([
    422,
    { status: 'error', data: null, messages: [{ type: 'error', message: 'No.' }, notice] },
  ]);
});

test('dates, bigints, undefined and toJSON() have a defined form', async () => {
  const data = {
    at: new Date(0),
    big: [2n ** 64n],
    gone: undefined,
    list: [undefined],
    own: { toJSON: () => 1 },
  };
  expect((await answerOf(() => data)).body.data).toEqual({
    at: '1970-01-01T00:00:00.000Z',
    big: ['18446744073709551616'],
    list: [null],
    own: 1,
  });
});

test('data that cannot be JSON is a 500', async () => {
  const loop: Record<string, unknown> = {};
  loop.self = loop;
  expect((await answerOf(() => loop)).status).toBe(500);
});

test.each([204, 304])('a %i has no envelope', async (status) => {
  const response = await answerOf((c) => c.success(1, { status }));
  expect([response.status, response.text, response.type]).toEqual([status, '', '']);
});

describe('one provider changes every JSON answer', () => {
  const PATHS = ['/api/value', '/api/view', '/api/error', '/api/thrown', '/api/unknown', '/unknown'];

  async function bodiesWith(provider) {
    const { http } = await serve(
      (app) =>
        app.router('api', { prefix: '/api', renderer: 'json' }, (r) => {
          r.get('/value', () => 1);
          r.get('/view', (_, context) => context.render('any', {}));
          r.get('/error', (_, context) => context.error(409, 'No.'));
          r.get('/thrown', () => Promise.reject(new Error('failed')));
          r.get('/bare', () => HttpResponse.json([1]));
        }),
      { providers: [provider] },
    );
    await http.get('/api/bare').expect('[1]');
    return Promise.all(PATHS.map(async (path) => (await http.get(path).accept('json')).body));
  }

  test('a serializer', async () => {
    class Wrapping extends Serializer {
      override serialize(value: unknown) {
        return super.serialize({ wrapped: value });
      }
    }
    const bodies = await bodiesWith(provide(Serializer, { useClass: Wrapping }));
    expect(bodies.map(Object.keys)).toEqual(PATHS.map(() => ['wrapped']));
  });

  test('a presenter', async () => {
    class Terse extends JsonPresenter {
      protected override present(envelope, status) {
        return HttpResponse.json({ ok: envelope.status === 'success' }, { status });
      }
    }
    const bodies = await bodiesWith(provide(JsonPresenter, { useClass: Terse }));
    expect(bodies.map(({ ok }) => ok)).toEqual([true, true, false, false, false, false]);
  });

  test('a metadata provider, which may read the request', async () => {
    @requestScoped()
    class PathMetadata {
      constructor(private readonly request: ServerRequest) {}
      metadata() {
        return { path: this.request.getPath() };
      }
    }
    const bodies = await bodiesWith(provide(MetadataProvider, { useClass: PathMetadata }));
    expect(bodies.map(({ meta }) => meta.path)).toEqual(PATHS);
  });
});
