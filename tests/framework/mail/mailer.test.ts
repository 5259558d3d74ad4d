import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { Mailer, provideMail, RecipientsRefusedError } from 'plinth-mvc/mail';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test } from 'vitest';
import { boot, folderWith } from '../harness.js';
import { catchWarnings } from '../warnings.js';

const link = `https://example.com/?a=1&b=${'x'.repeat(100)}`;
const welcome = {
  to: 'reader@example.com',
  subject: 'Grüße',
  view: 'welcome',
  data: { name: '<R&D>', link },
};

async function startSmtp() {
  const received: { user: unknown; to: string[]; source: string }[] = [];
  const connections = { opened: 0, closed: 0 };
  const server = new SMTPServer({
    onConnect: (_, done) => (connections.opened++, done()),
    onClose: () => connections.closed++,
    onRcptTo: ({ address }, _, done) => {
      const responseCode = { 'gone@example.com': 550, 'full@example.com': 452 }[address];
      done(responseCode && Object.assign(new Error('No'), { responseCode }));
    },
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
  return {
    received,
    connections,
    url: `smtp://shop:p%40ss@127.0.0.1:${(server.server.address() as AddressInfo).port}`,
  };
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

test('an address with signs, or a domain in Punycode, reaches the server', async () => {
  const { url, received } = await startSmtp();
  const to = [
    'r&d@example.com',
    "o'hara/x=y@example.com",
    'tess@example.xn--p1ai',
    'tess@xn--strae-oqa.example',
  ];
  await (await start(url)).mailer.send({ ...welcome, to });
  // The server decodes each domain.
  expect(received[0]!.to).toEqual([to[0], to[1], 'tess@example.рф', 'tess@straße.example']);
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

test.each([
  [{ text: link }, 'text/plain'],
  [{ html: link }, 'text/html'],
  [{ text: link, html: 'Hi' }, 'multipart/alternative'],
  [{ text: link, attachments: [{ filename: 'a.txt', content: 'a' }] }, 'multipart/mixed'],
])('a file has the headers, whatever parts it has (%#)', async (parts, type) => {
  const { mailer, logs } = await start();
  await mailer.send({ to: 'reader@example.com', subject: 'Hi', ...parts });
  const source = readFileSync(logs[0]!.file, 'utf8');
  const head = source.slice(0, source.indexOf('\r\n\r\n'));
  expect(head.match(/^(?:From|To|Subject|Content-Type): [^;\r]*/gm)!.toSorted()).toEqual([
    `Content-Type: ${type}`,
    'From: Shop <shop@example.com>',
    'Subject: Hi',
    'To: reader@example.com',
  ]);
  expect(source.slice(head.length)).toContain(link);
});

test('with no provider, sending says which one is missing', async () => {
  const { app } = await boot(() => {});
  await expect(app.container.resolve(Mailer).send(welcome)).rejects.toThrow('Mailer needs provideMail()');
});

test.each(['', '?pool=true'])(
  'the caller learns who was refused, and who has the message (%s)',
  async (query) => {
    const { url, received } = await startSmtp();
    const { mailer } = await start(url + query);
    const mail = { ...welcome, to: 'gone@example.com', cc: 'full@example.com', bcc: 'archive@example.com' };
    const error = await mailer.send(mail).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RecipientsRefusedError);
    expect(error.refused).toEqual([
      { address: 'gone@example.com', reason: '550 No', isTemporary: false },
      { address: 'full@example.com', reason: '452 No', isTemporary: true },
    ]);
    expect([error.accepted, ...received.map(({ to }) => to)]).toEqual([[mail.bcc], [mail.bcc]]);
  },
);

test("a refusal of everyone is the same error, with nodemailer's codes", async () => {
  const { url, received } = await startSmtp();
  const { mailer } = await start(url);
  const error = await mailer.send({ ...welcome, to: 'gone@example.com' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RecipientsRefusedError);
  expect(error).toMatchObject({
    refused: [{ address: 'gone@example.com' }],
    code: 'EENVELOPE',
    responseCode: 550,
  });
  expect([error.accepted, received]).toEqual([[], []]);
});

test('the log names whom a message that was sent later did not reach', async () => {
  const { app, mailer, logs } = await start((await startSmtp()).url);
  mailer.sendLater({ ...welcome, cc: 'gone@example.com' });
  await app.close();
  expect(logs).toMatchObject([
    {
      msg: expect.stringContaining('all of its recipients'),
      err: { message: expect.stringContaining('gone@') },
    },
  ]);
});

test('a pool shares its connection, sends what waits in it, and closes with the app', async () => {
  const { url, received, connections } = await startSmtp();
  const { app, mailer } = await start(`${url}?pool=true&maxConnections=1`);
  await mailer.send(welcome);
  await Promise.all([mailer.send(welcome), mailer.send(welcome), app.close()]);
  expect(received).toHaveLength(3);
  await expect.poll(() => connections, { interval: 5 }).toEqual({ opened: 1, closed: 1 });
});

test.each([
  ['localhost:587', 'does not start with'],
  ['http://shop:hunter2@localhost', 'does not start with'],
  ['"smtp://shop:hunter2@localhost"', 'quotes'],
  ["smtp://shop:hunter2@localhost'", 'quotes'],
  ['${{Mail.URL}}', 'placeholder'],
  ['$MAIL', 'placeholder'],
  ['smtp:/localhost:587', 'one slash'],
  ['smtp://shop:${PASSWORD}@localhost', 'placeholder'],
  ['smtp://shop:hunter2@$HOST:587', 'placeholder'],
  ['smtp://shop:hunter2@localhost:port', 'its port'],
  ['smtp://shop:hunter2@%HOST%', 'Its host'],
  ['smtp://shop:hunter2#1@localhost', '%23'],
  ['smtp://shop:25#hunter2@localhost', 'ends early'],
  ['smtp://shop:25/hunter2@localhost', 'ends early'],
  ['smtp://shop:25?hunter2@localhost', 'ends early'],
])('%s stops the boot with the cause, and without the password', async (url, cause) => {
  const error = await start(url).catch((thrown) => thrown);
  expect(error.message).toContain('MAIL_URL must look like');
  expect(error.message).toContain(cause);
  expect(inspect(error)).not.toContain('hunter2');
});

test.each([
  'smtps://shop@example.com:pa$$word@localhost',
  'smtp://shop:$ecret@[::1]:25/?name=a@b',
  'smtp:shop:secret@localhost',
  'smtp://localhost\n',
])('%j boots', async (url) => {
  expect((await start(url)).mailer).toBeInstanceOf(Mailer);
});

test('a misspelt wish for encryption, and a sender with no address, are warned of', () => {
  const warnings = catchWarnings();
  provideMail({
    url: 'smtp://localhost?requireTLS=true&tls.servername=a&pool=true',
    from: 'a@example.com',
    directory: '',
  });
  expect(warnings).toEqual([]);
  provideMail({ url: 'smtp://localhost?requireTls=true&encryption=tls', from: 'Shop', directory: '' });
  expect(warnings).toEqual(
    ['"requireTls" has no effect', '"encryption" has no effect', 'MAIL_FROM has no address'].map((part) =>
      expect.stringContaining(part),
    ),
  );
});
