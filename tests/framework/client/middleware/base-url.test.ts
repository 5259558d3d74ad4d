import { HttpResponse } from 'plinth-mvc';
import { baseUrl, FakeClient } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { get } from '../remote.js';

const echo = new FakeClient().on('GET', /./, (request) => HttpResponse.text(String(request.getUri())));

test.each([
  ['https://api.example/v2', '/users', 'https://api.example/v2/users'],
  ['https://api.example/v2/', 'users/', 'https://api.example/v2/users/'],
  ['https://api.example/v2?key=1', '?page=2', 'https://api.example/v2?key=1&page=2'],
  ['https://api.example/v2', 'https://api.example/next', 'https://api.example/next'],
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
