import { expect, test } from 'vitest';
import { JSON_TYPE, refusal, serveBodies } from '../sending.js';

test.each([
  ['0', 0],
  ['false', false],
  ['"a"', 'a'],
  ['[{"a":null}]', [{ a: null }]],
  [' \r\n', null],
])('%j is parsed', async (text, value) => {
  const { send } = await serveBodies();
  expect((await send(JSON_TYPE, text)).body).toEqual(value);
});

test.each([
  ['{"a":', 'Unexpected end of JSON input'],
  ['{"a":1,}', 'position 7'],
])('%s is a 400 that names the cause', async (text, cause) => {
  const { send } = await serveBodies();
  expect(await send(JSON_TYPE, text)).toMatchObject(refusal(400, cause));
});

test('a __proto__ key is dropped at any depth, however it is spelled', async () => {
  const { send } = await serveBodies();
  const { body } = await send(
    JSON_TYPE,
    '{"__proto__":{"admin":1},"a":[{"\\u005f_proto__":{"admin":1},"b":2}]}',
  );
  expect(JSON.stringify(body)).toBe('{"a":[{"b":2}]}');
});
