import { HttpRequest, Uri } from 'plinth-mvc';
import { encoders, TransportSerializer } from 'plinth-mvc/client';
import { describe, expect, test } from 'vitest';

async function fieldsSent(encoder: 'form' | 'multipart', body: unknown) {
  const request = await encoders[encoder](
    new HttpRequest('POST', '/'),
    body as object,
    new TransportSerializer(),
  );
  const headers = { 'Content-Type': request.getHeaderLine('Content-Type') };
  return Object.fromEntries(await new Response(await request.getBody().text(), { headers }).formData());
}

describe.each(['form', 'multipart'] as const)('encoders.%s', (encoder) => {
  test('an address, or any value with toJSON(), is sent as its text', async () => {
    const body = { a: new URL('https://a.example/'), b: new Uri('/b'), c: { toJSON: () => '1.50' } };
    expect(await fieldsSent(encoder, body)).toEqual({ a: 'https://a.example/', b: '/b', c: '1.50' });
  });

  test('FormData is sent', async () => {
    const body = new FormData();
    body.set('a', '1');
    expect(await fieldsSent(encoder, body)).toEqual({ a: '1' });
  });

  test.each([
    ['a Map', new Map([['a', 1]]), 'no Map'],
    ['a Set', { tags: new Set(['a']) }, 'no Map, Set'],
    ['bytes', { a: Buffer.from('a') }, 'needs a name'],
    ['text in place of fields', 'a=1', 'an object of fields'],
    ['a file in place of fields', new File(['a'], 'a.txt'), 'an object of fields'],
  ])('%s is refused', async (_, body, problem) => {
    await expect(fieldsSent(encoder, body)).rejects.toThrow(problem);
  });
});

test('a file in a URL-encoded form is refused, not left out', async () => {
  const sending = fieldsSent('form', { report: new File(['a'], 'a.txt') });
  await expect(sending).rejects.toThrow('"report" is a file, which needs encoders.multipart');
});

test('files keep their places in lists and objects', async () => {
  const [a, b] = [new File(['a'], 'a.txt'), new File(['b'], 'b.txt')];
  expect(await fieldsSent('multipart', { scans: [a], rows: [{ note: 'n', scan: b }] })).toMatchObject({
    'scans[]': { name: 'a.txt' },
    'rows[0][note]': 'n',
    'rows[0][scan]': { name: 'b.txt' },
  });
});
