import { deepStrictEqual, equal } from 'node:assert/strict';
import { ask } from '../support/ask.mjs';

const INCIDENTAL = ['date', 'connection', 'keep-alive'];

/** Throws, with the difference, unless every side answers 200 with the headers and the body of the first. */
export async function assertSameAnswers(sides, { paths, ...request }, extraHeaders = []) {
  for (const path of paths) {
    let expected;
    for (const { name, server } of sides) {
      const answer = comparable(await ask(server.port, { ...request, path }), extraHeaders);
      expected ??= answer;
      try {
        equal(answer.status, 200);
        deepStrictEqual(answer, expected);
      } catch ({ message }) {
        throw new Error(`${name} answers ${path} wrongly, or not as ${sides[0].name} does.\n${message}`);
      }
    }
  }
}

function comparable({ status, headers, body }, extraHeaders) {
  const kept = Object.entries(headers).filter(([name]) => ![...INCIDENTAL, ...extraHeaders].includes(name));
  // The sides differ in the space after a semicolon, and in whether they say that JSON is UTF-8.
  const plain = (value) =>
    String(value)
      .replaceAll('; ', ';')
      .replace(/(?<=json);charset=utf-8/i, '');
  return { status, headers: Object.fromEntries(kept.map(([name, value]) => [name, plain(value)])), body };
}
