import { defaultMiddleware, HttpResponse } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { site } from './site.js';

const Origin = 'https://app.example';
const ALLOW = 'access-control-allow-origin';
const corsOrigins = ['HTTPS://App.Example:443/', 'capacitor://localhost'];

test('no origin is allowed by default', async () => {
  const { headers } = await (await site()).http.get('/').set('Origin', 'http://localhost:5173').expect(200);
  expect(Object.keys(headers).filter((name) => /^access-control|^vary/.test(name))).toEqual([]);
});

test.each([
  ['/', 200],
  ['/missing', 404],
  ['/broken', 500],
])('an allowed origin can read %s, a %i', async (path, status) => {
  const { http } = await site({ corsOrigins });
  await http
    .get(path)
    .set({ Origin })
    .expect(status)
    .expect(ALLOW, Origin)
    .expect('Vary', /Origin/);
});

test("a mobile app's scheme can be listed", async () => {
  const { http } = await site({ corsOrigins });
  await http
    .get('/')
    .set('Origin', 'capacitor://localhost')
    .expect(200)
    .expect(ALLOW, 'capacitor://localhost');
});

test.each(['', 'null', 'http://app.example', `${Origin}.other.example`, `${Origin}:8443`])(
  'the origin "%s" is not reflected, and the answer still varies',
  async (origin) => {
    const { http } = await site({ corsOrigins });
    const { headers } = await http
      .get('/')
      .set('Origin', origin)
      .expect('Vary', /Origin/);
    expect(headers[ALLOW]).toBeUndefined();
  },
);

test('a preflight is answered before any login check, and a plain OPTIONS is not', async () => {
  const middleware = [...defaultMiddleware(), () => HttpResponse.empty(401)];
  const { http } = await site({ corsOrigins, middleware, cors: { credentials: true } });
  const { headers } = await http
    .options('/')
    .set({ Origin, 'Access-Control-Request-Method': 'PUT', 'Access-Control-Request-Headers': 'x-a, x-b' })
    .expect(204);
  expect(headers).toMatchObject({
    [ALLOW]: Origin,
    'access-control-allow-credentials': 'true',
    'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
    'access-control-allow-headers': 'x-a, x-b',
    'access-control-max-age': '600',
    vary: 'Access-Control-Request-Headers, Origin',
  });
  await http.options('/').set({ Origin }).expect(401).expect(ALLOW, Origin);
});

test('listed headers take the place of those asked for', async () => {
  const { http } = await site({ corsOrigins, cors: { headers: ['X-A'] } });
  await http
    .options('/')
    .set({ Origin, 'Access-Control-Request-Method': 'PUT', 'Access-Control-Request-Headers': 'x-b' })
    .expect('Access-Control-Allow-Headers', 'X-A');
});

test('headers that inner code has set stay', async () => {
  const { http } = await site({ corsOrigins });
  await http
    .get('/own?Vary=Cookie&Access-Control-Expose-Headers=X-Total')
    .set({ Origin })
    .expect('Vary', 'Cookie, Origin')
    .expect('Access-Control-Expose-Headers', 'X-Total');
});

test('* allows anyone, but stops the boot together with credentials', async () => {
  await (await site({ corsOrigins: ['*'] })).http.get('/').set({ Origin }).expect(200).expect(ALLOW, '*');
  await expect(site({ corsOrigins: ['*'], cors: { credentials: true } })).rejects.toThrow('E_UNSAFE_CORS');
});

test.each(['app.example', 'https://*.example', 'https://a.example/path'])(
  '%s stops the boot',
  async (origin) => {
    await expect(site({ corsOrigins: [origin] })).rejects.toThrow(`CORS_ORIGINS) has "${origin}"`);
  },
);
