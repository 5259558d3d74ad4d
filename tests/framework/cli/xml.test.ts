import { expect, test } from 'vitest';
import { folderWith } from '../harness.js';
import { zip } from '../xml/support.js';
import { CLI, run } from './example-copy.js';

const files = { 'side.xml': '<a/><b/>', 'jobs.xml': '<jobs><job id="1"/><job id="2"/></jobs>' };
const out = '{"@id":"1"}\n{"@id":"2"}\n';
const records = (...flags: string[]) =>
  run(folderWith({ 'export.zip': zip(files) }), CLI, ['xml', 'records', 'export.zip', ...flags]);

test('a fault names the flags that get past it', async () => {
  expect(await records()).toMatchObject({ code: 1, err: expect.stringMatching(/--recover .*--entry /) });
});

test('the guess and each repair go to standard error', async () => {
  const result = await records('--recover');
  expect(result).toMatchObject({ code: 0, out });
  expect(result.err.trim().split('\n')).toEqual([
    expect.stringContaining('Guessed that the records are "job".'),
    expect.stringContaining('of "side.xml": "b" is a second root element.'),
  ]);
});

test('an entry and an element that are named leave nothing to say', async () => {
  expect(await records('--entry', 'jobs.xml', '--record', 'job')).toMatchObject({ code: 0, out, err: '' });
});

test('fields names the candidates where the chosen element is not there', async () => {
  const folder = folderWith({ 'a.xml': '<jobs><job><name>A</name></job><job><name>B</name></job></jobs>' });
  expect((await run(folder, CLI, ['xml', 'fields', 'a.xml', '--record', 'post'])).out).toMatch(
    /^Found no "post". Try: job/,
  );
});
