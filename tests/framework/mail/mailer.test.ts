import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Mailer, provideMail } from 'plinth-mvc/mail';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test } from 'vitest';
import { boot, folderWith } from '../harness.js';

const link = `https://example.com/?a=1&b=${'x'.repeat(100)}`;
const welcome = {
  to: 'reader@example.com',
  subject: 'Grüße',
  view: 'welcome',
  data: { name: '<R&D>', link },
};

async function startSmtp() {
  const received: { user: unknown; to: string[]; source: string }[] = [];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    onAuth: ({ username, password }, _, done) =>
      done(password === 'p@ss' ? null : new Error('Wrong password'), { user: username }),
    onData: (stream, { user, envelope }, done) =>
      void text(stream).then((source) => {
        received.push({ user, to: envelope.rcptTo.map(({ address }) => address), source });
        done();
      }),
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  return { received, url: `smtp://shop:p%40ss@127.0.0.1:${(server.server.address() as AddressInfo).port}` };
}

async function start(url?: string) {
  const viewsDir = folderWith({
    'welcome.eta': '<p>Hi <%= it.name %></p>',
    'welcome.text.eta': 'Hi <%= it.name %> <%= it.link %>',
  });
  const { app, logs } = await boot(() => {}, {
    viewsDir,
    providers: [provideMail({ url, from: 'Shop <shop@example.com>', directory: folderWith() })],
  });
  return { app, logs, mailer: app.container.resolve(Mailer) };
}

test('a message goes out by SMTP, with an HTML and a text part', async () => {
  const { url, received } = await startSmtp();
  await (await start(url)).mailer.send(welcome);
  expect(received).toMatchObject([{ user: 'shop', to: ['reader@example.com'] }]);
  for (const part of ['From: Shop <shop@example.com>', '<p>Hi &lt;R&amp;D&gt;</p>', 'Hi <R&D>'])
    expect(received[0]!.source).toContain(part);
});

test("a visitor's text adds no header and no recipient", async () => {
  const { url, received } = await startSmtp();
  const { mailer } = await start(url);
  await mailer.send({ ...welcome, subject: 'Hi\r\nBcc: spy@example.com' });
  await mailer.send({ ...welcome, to: 'reader@example.com, spy@example.com' }).catch(() => {});
  expect(received.flatMap(({ to }) => to)).not.toContain('spy@example.com');
  expect(received[0]!.source).not.toMatch(/^Bcc:/m);
});

test('closing waits for a message that is sent later, and a failure is logged', async () => {
  const { url, received } = await startSmtp();
  const [working, refused] = [await start(url), await start(url.replace('p%40ss', 'wrong'))];
  for (const { app, mailer } of [working, refused]) {
    mailer.sendLater(welcome);
    await app.close();
  }
  expect(received).toHaveLength(1);
  expect(refused.logs[0]).toMatchObject({ msg: 'A message could not be sent' });
});

test('without a URL the message is a file with its link in one piece, and the log says where', async () => {
  const { mailer, logs } = await start();
  await mailer.send(welcome);
  expect(readFileSync(logs[0]!.file, 'utf8')).toContain(`Hi <R&D> ${link}`);
});

test('a URL that is not SMTP stops the boot', async () => {
  await expect(start('mail.example.com:587')).rejects.toThrow('MAIL_URL must look like');
});
