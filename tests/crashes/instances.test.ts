import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { openDatabase } from 'plinth-mvc/database';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Visitor } from '../../app/framework/testing/visitor.js';
import { png } from '../app/images.js';
import { startExample, startExampleWorker } from '../framework/example-process.js';
import { folderWith } from '../framework/harness.js';
import { startPostgres } from '../framework/postgres-setup.js';
import { startS3 } from '../framework/storage/s3-server.js';

const RECORDS = 20_000;
const account = { name: 'Ada', email: 'ada@example.com', password: 'correct horse' };
const within = (seconds: number, check: () => unknown) =>
  vi.waitFor(check, { timeout: seconds * 1000, interval: 50 });

/** It turns the first mail away. */
async function startMailServer() {
  const inbox = { refusedAt: 0, receivedAt: 0, mail: '' };
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    onMailFrom(_, __, done) {
      done(inbox.refusedAt ? null : Object.assign(new Error('Later'), { responseCode: 451 }));
      inbox.refusedAt ||= Date.now();
    },
    onData: (stream, _, done) =>
      void text(stream).then((mail) => done(void Object.assign(inbox, { mail, receivedAt: Date.now() }))),
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  return { inbox, url: `smtp://127.0.0.1:${(server.server.address() as AddressInfo).port}` };
}

test('two instances and a worker that share only PostgreSQL and a bucket are one app, also when the worker is killed', async () => {
  const [postgres, s3, smtp] = await Promise.all([startPostgres(), startS3(), startMailServer()]);
  onTestFinished(postgres.remove);
  onTestFinished(s3.stop);
  const folders: string[] = [];
  const settings = (more = {}) => ({
    NODE_ENV: 'production',
    DATABASE_URL: postgres.url,
    STORAGE_URL: s3.url,
    MAIL_URL: smtp.url,
    RUN_JOBS: 'false',
    DATA_DIR: folders[folders.push(folderWith()) - 1]!,
    ...more,
  });
  const [a, b] = await Promise.all([startExample(settings()), startExample(settings())]);
  const worker = await startExampleWorker(settings({ APP_URL: a.url }));
  const db = await openDatabase({ url: postgres.url });
  onTestFinished(() => db.dispose());
  const [onA, onB] = [a, b].map(({ url }) => new Visitor(url, undefined as never, url)) as [Visitor, Visitor];
  // The page would mail a link, and the mail that is turned away is to be the reset's.
  await onA.post('/api/users').send(account);
  await onA.submit('/login', { email: account.email, password: account.password });
  const login = await onB.submit('/login', { email: account.email, password: account.password });
  const Cookie = login.get('Set-Cookie')![0]!.split(';')[0]!;

  await onA.submit('/articles/create', { title: 'Tides', body: '-', cover: new File([png], 'cover.png') });
  const cover = /src="(\/covers\/[^"]+)"/.exec((await onB.get('/articles/1')).text)![1]!;
  expect((await onB.get(cover)).body).toEqual(png);

  // Every hundredth record has no title, and is skipped.
  const titles = Array.from({ length: RECORDS }, (_, at) => (at % 100 ? `Job ${at}` : ''));
  const records = titles.map((title) => `<job><name>${title}</name><about>Early hours.</about></job>`);
  await onA.submit('/imports', {
    file: new File([gzipSync(`<jobs>${records.join('')}</jobs>`, { level: 0 })], 'jobs.xml.gz'),
  });
  const stream = await fetch(`${b.url}/imports/1/events`, { headers: { Cookie } });
  let events = '';
  void (async () => {
    for await (const chunk of stream.body!) events += Buffer.from(chunk).toString();
  })().catch(() => {});
  expect(await onB.submit('/imports/1', { title: 'name', body: 'about' })).toRedirectTo('/imports/1');

  await within(60, () => expect(events).toContain('"status":"running"'));
  await worker.kill();
  const [killed] = await db.raw<{ status: string; imported: number }>`select status, imported from imports`;
  expect(killed).toEqual({
    status: 'running',
    imported: expect.toSatisfy((n: number) => n > 0 && n < RECORDS * 0.99),
  });
  await startExampleWorker(settings({ APP_URL: a.url }));

  await onB.submit('/password/forgot', { email: account.email });
  await within(30, () => expect(smtp.inbox.mail).toContain(`${a.url}/password/reset`));
  expect(smtp.inbox.receivedAt - smtp.inbox.refusedAt).toBeLessThan(15_000);

  await within(180, () => expect(events).toContain('"status":"done"'));
  expect((await onA.get('/imports/1')).text).toContain('Finished: 19,800 imported, 200 skipped.');
  const saved = await db.raw<{ title: string }>`select title from articles where id > 1 order by id`;
  expect(saved.map(({ title }) => title)).toEqual(titles.filter(Boolean));
  await within(10, async () => expect((await s3.signed(`${s3.bucket}/imports/1.upload`)).status).toBe(404));
  expect(folders.flatMap((folder) => readdirSync(folder))).toEqual([]);
});
