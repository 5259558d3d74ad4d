import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SubmissionStore } from '../../../app/framework/middleware/submission-store.js';
import { openApiDocument } from '../../../app/framework/openapi/document.js';
import { appOptions } from '../../../config/app.js';
import { readEnv } from '../../../config/env.js';
import manifest from '../../../package.json' with { type: 'json' };
import { startApp } from '../../app/start-app.js';
import { createUser } from '../../app/users.js';
import { folderWith } from '../harness.js';
import { expectValid } from './support.js';

test("a public validator accepts the example's document, and refuses a damaged one", async () => {
  const { body } = await (await startApp()).visitor().get('/api/openapi.json');
  await expectValid(body);
  await expect(expectValid({ ...body, components: {} })).rejects.toThrow(/valid/);
  await expect(expectValid({ ...body, info: {} })).rejects.toThrow(/valid/);
});

test('the options alone give the same document, and open no database', async () => {
  const folder = join(folderWith(), 'data');
  const document = openApiDocument(appOptions(readEnv({ file: false, variables: { DATA_DIR: folder } })));
  expect(document).toEqual((await (await startApp()).visitor().get('/api/openapi.json')).body);
  expect(existsSync(folder)).toBe(false);
});

test('each client error that the document lists for changing an article can be had', async () => {
  const app = await startApp();
  const client = await app.visitor().useTokenOf(await createUser(app));
  const patch = (id = 1) => client.patch(`/api/articles/${id}`);
  const own = (await client.post('/api/articles').send({ title: 'T', body: 'B' })).body.data;
  // Another instance holds each key, for longer than a repeat waits.
  onTestFinished(() => void vi.useRealTimers());
  vi.spyOn(app.resolve(SubmissionStore), 'claim').mockImplementation(async (submission) => {
    vi.setSystemTime(Date.now() + 31_000);
    return { ...submission, run: 'other' };
  });
  const answers = [
    await patch().type('json').send('{'),
    await app.visitor().patch('/api/articles/1').send({}),
    await patch().send({}),
    await patch(999).send({}),
    await patch(own.id).set('Idempotency-Key', 'held').send({}),
    await patch(own.id).set('If-Match', '"9"').send({}),
    await patch().send({ body: 'x'.repeat(1024 ** 2) }),
    await patch().type('text').send('title'),
    await patch().send({ title: '' }),
  ];
  const { paths } = (await client.get('/api/openapi.json')).body;
  const listed = Object.keys(paths['/api/articles/{id}'].patch.responses).filter((status) =>
    status.startsWith('4'),
  );
  expect(answers.map(({ status }) => String(status))).toEqual(listed);
});

test('If-Match is described where an action takes a version, and the ETag where one gives it', async () => {
  const { paths } = (await (await startApp()).visitor().get('/api/openapi.json')).body;
  const { get, patch, delete: destroy } = paths['/api/articles/{id}'];
  const takesIt = ({ parameters }) =>
    parameters.some((each) => each.name === 'If-Match' && each.in === 'header');
  expect([get, patch, destroy].map(takesIt)).toEqual([false, true, true]);
  expect([get, patch, destroy].map(({ responses }) => 412 in responses)).toEqual([false, true, true]);
  for (const answer of [get.responses[200], patch.responses[200], paths['/api/articles'].post.responses[201]])
    expect(answer.headers).toHaveProperty('ETag');
});

test("the install script that comes with Swagger UI's package is switched off", () => {
  expect(manifest).toMatchObject({
    allowScripts: { '@scarf/scarf': false },
    scarfSettings: { enabled: false },
  });
});
