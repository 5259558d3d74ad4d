import { validateBody, type AppOptions } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { field, file, FORM, JSON_TYPE, MULTIPART, multipart, refusal, serveBodies } from './sending.js';

const serveMethods = (options: Partial<AppOptions> = {}) =>
  serveBodies(options, (r) =>
    r.any('/', (request) => `${request.getOriginalMethod()} as ${request.getMethod()}`),
  );
const headers = { 'X-HTTP-Method-Override': 'DELETE' };

test.each([
  ['PUT', FORM, 'a=1&_method=put'],
  ['PUT', FORM, '\uFEFF_method=PUT\r\n'],
  ['DELETE', FORM, '_METHOD=DELETE'],
  ['PUT', MULTIPART, multipart(field('_METHOD', 'PUT'), file('f', 'x'))],
  ['PATCH', FORM, 'X-HTTP-Method-Override=PATCH'],
  ['PUT', MULTIPART, multipart(file('f', 'x'), field('_method', 'PUT'))],
  ['POST', FORM, '_method='],
  ['POST', JSON_TYPE, '{"_method":"PUT"}'],
])('a POST stands for %s with %s (%#)', async (method, type, body) => {
  const { send } = await serveMethods();
  expect((await send(type, body)).data).toBe(`POST as ${method}`);
});

test('the header comes before the form, and the query does not count', async () => {
  const { send } = await serveMethods();
  expect((await send(FORM, '_method=PUT', { headers })).data).toBe('POST as DELETE');
  expect((await send(FORM, '', { path: '/?_method=PUT' })).data).toBe('POST as POST');
});

test.each(['_method', '_METHOD'])('a strict schema does not take %s for input', async (name) => {
  const schema = z.strictObject({ a: z.string() });
  const { send } = await serveBodies({}, (r) => r.put('/', (request) => validateBody(request, schema)));
  expect((await send(FORM, `a=1&${name}=PUT`)).data).toEqual({ a: '1' });
});

test('only a POST is overridden', async () => {
  const { send } = await serveMethods();
  expect((await send(undefined, undefined, { method: 'GET', headers })).data).toBe('GET as GET');
  expect((await send(FORM, '_method=DELETE', { method: 'PUT' })).data).toBe('PUT as PUT');
});

test('an override that is no method is a 400', async () => {
  const { send } = await serveMethods();
  expect(await send(FORM, '_method=REMOVE')).toMatchObject(refusal(400, 'method override'));
});

test('the names can be changed, or overriding turned off', async () => {
  const renamed = await serveMethods({ methodOverride: { header: 'X-Verb', fields: ['verb'] } });
  expect((await renamed.send(FORM, 'verb=PUT&_method=PATCH', { headers })).data).toBe('POST as PUT');
  expect((await renamed.send(FORM, '', { headers: { 'X-Verb': 'PUT' } })).data).toBe('POST as PUT');
  const off = await serveMethods({ methodOverride: false });
  expect((await off.send(FORM, '_method=PUT', { headers })).data).toBe('POST as POST');
});

test('nothing is spooled for a path that has no route', async () => {
  const counts: number[] = [];
  const { send, temporaryFiles } = await serveMethods({
    middleware: [(request, next) => next(request).finally(() => counts.push(temporaryFiles().length))],
  });
  const body = multipart(file('f', 'x'), field('_method', 'PUT'));
  expect((await send(MULTIPART, body, { path: '/nowhere' })).status).toBe(404);
  expect((await send(MULTIPART, body)).status).toBe(200);
  expect(counts).toEqual([0, 2]);
});
