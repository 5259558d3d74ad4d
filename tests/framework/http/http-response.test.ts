import { Readable } from 'node:stream';
import { HttpResponse } from 'plinth-mvc';
import { expect, test } from 'vitest';

test('a new response is an empty 200', () => {
  const response = new HttpResponse();
  expect([response.getStatusCode(), response.getReasonPhrase()]).toEqual([200, 'OK']);
  expect(response.getBody().getSize()).toBe(0);
  expect(HttpResponse.empty().getStatusCode()).toBe(204);
});

test('a status has its usual reason phrase unless it is given one', () => {
  const response = new HttpResponse(200, { reasonPhrase: 'Fine' });
  expect(response.withStatus(404).getReasonPhrase()).toBe('Not Found');
  expect(response.withStatus(404, 'Gone Fishing').getReasonPhrase()).toBe('Gone Fishing');
  expect(response.withStatus(599).getReasonPhrase()).toBe('');
  expect([response.getStatusCode(), response.getReasonPhrase()]).toEqual([200, 'Fine']);
});

test.each([99, 600, 200.5, NaN, '200'])('%j is no status', (status: any) => {
  expect(() => new HttpResponse(status)).toThrow('E_INVALID_STATUS');
  expect(() => new HttpResponse().withStatus(status)).toThrow('E_INVALID_STATUS');
  expect(() => HttpResponse.text('', { status })).toThrow('E_INVALID_STATUS');
});

test('a reason phrase cannot start a header', () => {
  expect(() => new HttpResponse().withStatus(200, 'OK\r\nA: b')).toThrow('E_INVALID_STATUS');
});

test.each([
  ['text/plain; charset=utf-8', 'é', HttpResponse.text('é')],
  ['text/html; charset=utf-8', '<p>', HttpResponse.html('<p>')],
  ['application/json; charset=utf-8', '{"id":"7"}', HttpResponse.json({ id: 7n })],
  ['application/json; charset=utf-8', 'null', HttpResponse.json(undefined)],
  ['application/octet-stream', 'ab', HttpResponse.stream(Readable.from(['a', 'b']))],
  ['text/csv', 'a,b', HttpResponse.text('a,b', { headers: { 'content-type': 'text/csv' } })],
])('a factory makes %s with %s', async (type, text, response) => {
  expect(response.getHeader('Content-Type')).toEqual([type]);
  expect(await response.getBody().text()).toBe(text);
});

test('Vary lists each header once', () => {
  const varying = (vary: string) => new HttpResponse().withHeader('Vary', vary).withVary('Origin');
  expect(varying('Accept').getHeaderLine('Vary')).toBe('Accept, Origin');
  expect(varying('Accept , origin').getHeaderLine('Vary')).toBe('Accept , origin');
  expect(varying('*').getHeaderLine('Vary')).toBe('*');
});
