import { deepStrictEqual, equal } from 'node:assert/strict';
import { ask } from '../support/ask.mjs';

const INCIDENTAL = ['date', 'connection', 'keep-alive'];

/** Throws, with the difference, unless every side answers with success, and with the headers and the body of the first. */
export async function assertSameAnswers(sides, { paths, ...request }, { extraHeaders = [], isLoose }) {
  for (const path of paths) {
    let expected;
    for (const { name, server } of sides) {
      const whole = comparable(await ask(server.port, { ...request, path }), extraHeaders);
      const answer = isLoose ? loosely(whole) : whole;
      expected ??= answer;
      try {
        equal(answer.status, request.method === 'POST' && isLoose ? 201 : 200);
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

/** Whole apps differ in their tokens, their white space, their new rows' ids and times, and the headers about those. */
function loosely({ status, headers, body }) {
  const kept = Object.entries(headers).filter(([name]) =>
    /^(?:content-(?:type|security|enc)|x-|referrer|cross)/.test(name),
  );
  const made = status === 201 ? /"(?:id|createdAt|updatedAt)":[^,}]+/g : /<input type="hidden"[^>]*>/g;
  return { status, headers: Object.fromEntries(kept), body: body.replaceAll(made, '').replaceAll(/\s/g, '') };
}
