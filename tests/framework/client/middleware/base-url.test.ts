import { HttpResponse } from 'plinth-mvc';
import { baseUrl, FakeClient, Transport } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { get } from '../remote.js';

const echo = new FakeClient().on('GET', /./, (request) => HttpResponse.text(String(request.getUri())));

test.each([
  ['https://api.example/v2', '/users', 'https://api.example/v2/users'],
  ['https://api.example/v2/', 'users/', 'https://api.example/v2/users/'],
  ['https://api.example/v2?key=1', '?page=2', 'https://api.example/v2?key=1&page=2'],
  ['https://api.example/v2', 'https://api.example/next', 'https://api.example/next'],
  ['https://api.example/v2', '/a/../b..', 'https://api.example/v2/a/../b..'],
  ['https://api.example/v2', '/a?up=../..', 'https://api.example/v2/a?up=../..'],
  ['https://api.example/p/a%2Fb', '/c%2Fd', 'https://api.example/p/a%2Fb/c%2Fd'],
])('under %s, %s is %s', async (base, address, expected) => {
  expect(await (await echo.with(baseUrl(base)).send(get(address))).getBody().text()).toBe(expected);
});

test.each(['https://other.example/', '//other.example/', 'http://api.example/'])(
  '%s is refused',
  async (address) => {
    await expect(echo.with(baseUrl('https://api.example')).send(get(address))).rejects.toThrow(
      'not on the origin',
    );
  },
);

test('a base with no scheme fails at once', () => {
  expect(() => baseUrl('api.example/v2')).toThrow('needs an http:// or https:// address');
});

test.each([
  '..',
  '/../admin',
  '/users/../../admin',
  '/../v2-admin',
  '/%2e%2E/admin',
  '/.%2e/admin',
  '/..\\admin',
  '/..%2Fadmin',
  '/..;/admin',
  '/a%2Fb/../../admin',
])('%s cannot leave the base path', async (address) => {
  await expect(echo.with(baseUrl('https://api.example/v2?key=1')).send(get(address))).rejects.toThrow(
    /E_INVALID_REQUEST.*leads out of https:\/\/api.example\/v2\.$/,
  );
});

test.each([
  ['/users/{id}', '..'],
  ['/users/{id}', '../../admin'],
  ['/users/{+id}', '%2e%2e/%2e%2e/admin'],
  ['/users/{+id}', '..\\..\\admin'],
  ['./users/{id}/keys', '..'],
  ['/users/{id}/keys?from=/../', '..'],
])('%s does not climb with the value %s', async (uri, id) => {
  const transport = Transport.raw(echo.with(baseUrl('https://api.example/v2')));
  await expect(transport.send({ method: 'GET', uri, uriParameters: { id } })).rejects.toThrow('".."');
});
