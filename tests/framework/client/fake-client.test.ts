import { Readable } from 'node:stream';
import { HttpRequest, HttpResponse } from 'plinth-mvc';
import { FakeClient } from 'plinth-mvc/client';
import { expect, test } from 'vitest';
import { get } from './remote.js';

const textOf = async (fake: FakeClient, url: string) => (await fake.send(get(url))).getBody().getContents();

test('replies come in turn, and the last one stays readable', async () => {
  const fake = new FakeClient().on('get', '/a', new Error('Down'), HttpResponse.text('up'));
  await expect(textOf(fake, '/a')).rejects.toThrow('Down');
  expect([await textOf(fake, '/a'), await textOf(fake, 'https://api.example/a?page=2')]).toEqual([
    'up',
    'up',
  ]);
});

test('the latest rule that fits the host, path and query answers', async () => {
  const fake = new FakeClient()
    .on('GET', /example/g, (request) => HttpResponse.text(request.getUri().getHost()))
    .on('GET', 'https://api.example/a?page=2', HttpResponse.text('second'));
  expect(await textOf(fake, 'https://api.example/a?page=2')).toBe('second');
  expect(await textOf(fake, 'https://api.example/a?page=3')).toBe('api.example');
  expect(await textOf(fake, 'https://www.example/a?page=2')).toBe('www.example');
});

test('requests are kept with their bodies, and one with no rule fails', async () => {
  const fake = new FakeClient().on('GET', '/a', HttpResponse.empty());
  const request = new HttpRequest('POST', '/a', { body: Readable.from(['sent']) });
  await expect(fake.send(request)).rejects.toThrow('POST /a has no reply. Add one with on(). Rules: GET /a.');
  expect(await fake.requests[0]!.getBody().text()).toBe('sent');
});

test('text is read in the charset of the reply, as from a real server', async () => {
  const headers = { 'Content-Type': 'text/plain; charset=latin1' };
  const reply = new HttpResponse(200, { headers, body: Buffer.from('Köln', 'latin1') });
  const fake = new FakeClient().on('GET', '/a', reply, () => reply);
  expect([await textOf(fake, '/a'), await textOf(fake, '/a')]).toEqual(['Köln', 'Köln']);
});
