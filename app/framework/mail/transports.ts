import { randomUUID } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { NodemailerError, SendMailOptions, Transporter } from 'nodemailer';
import type { Logger } from '../logging/logger.js';
import { MailTransport, type Address, type MailMessage } from './mail-transport.js';
import { RecipientsRefusedError } from './recipients-refused-error.js';

/** What nodemailer says of the recipients, in its result or in its error. */
interface Envelope {
  accepted?: string[] | undefined;
  rejectedErrors?: NodemailerError[] | undefined;
}

/** One transport for all messages, so that `?pool=true` has them share connections. */
export class SmtpTransport extends MailTransport {
  #transporter: Promise<Transporter> | undefined;
  readonly #sending = new Set<Promise<unknown>>();

  constructor(
    private readonly url: string,
    private readonly from: string,
  ) {
    super();
  }

  async send(message: MailMessage): Promise<void> {
    const sending = this.#deliver(message);
    this.#sending.add(sending);
    await sending.finally(() => this.#sending.delete(sending));
  }

  /** Closing a pool fails the messages that wait in it, so they go first. A stalled server holds up no shutdown. */
  async dispose(): Promise<void> {
    const transporter = await this.#transporter;
    void Promise.allSettled(this.#sending).then(() => transporter?.close());
  }

  async #deliver(message: MailMessage): Promise<void> {
    this.#transporter ??= import('nodemailer').then(({ createTransport }) => createTransport(this.url));
    const sent: Envelope = await (
      await this.#transporter
    )
      .sendMail(toNodemailer(message, this.from))
      .catch((cause: NodemailerError) => {
        // It keeps nodemailer's `code`, `responseCode` and the like.
        throw cause.rejectedErrors ? Object.assign(refusalIn(cause, { cause }), cause) : cause;
      });
    if (sent.rejectedErrors) throw refusalIn(sent);
  }
}

function refusalIn(
  { accepted = [], rejectedErrors = [] }: Envelope,
  options?: ErrorOptions,
): RecipientsRefusedError {
  const refused = rejectedErrors.map(({ recipient, response, message, responseCode = 500 }) => ({
    address: recipient!,
    reason: response ?? message,
    isTemporary: responseCode < 500,
  }));
  return new RecipientsRefusedError({ refused, accepted }, options);
}

/** Writes each message to an `.eml` file, which a mail program opens and a person can read. */
export class FileTransport extends MailTransport {
  constructor(
    private readonly directory: string,
    private readonly from: string,
    private readonly logger: Logger,
  ) {
    super();
  }

  async send(message: MailMessage): Promise<void> {
    const bytes = await readable(toNodemailer(message, this.from), message);
    const file = resolve(
      join(
        this.directory,
        `${new Date().toISOString().replaceAll(':', '-')}-${randomUUID().slice(0, 8)}.eml`,
      ),
    );
    await mkdir(this.directory, { recursive: true });
    await writeFile(file, bytes, { mode: 0o600 });
    this.logger.info({ file }, 'MAIL_URL is not set, so a message was written to a file');
  }
}

/** The usual encoding breaks long lines, and a link could no longer be copied from the file. */
async function readable(options: SendMailOptions, message: MailMessage): Promise<Buffer | string> {
  const { createTransport } = await import('nodemailer');
  const compose = async (parts: SendMailOptions): Promise<Buffer> =>
    (await createTransport({ streamTransport: true, buffer: true }).sendMail({ ...options, ...parts }))
      .message as Buffer;
  const [text, html] = [unencoded('text/plain', message.text), unencoded('text/html', message.html)];
  const only = text && html ? undefined : (text ?? html);
  if (!only || message.attachments?.length) return compose({ text, html });
  // nodemailer would take a lone raw part for the whole message, and write no header.
  const [head] = String(await compose({ text: undefined, html: undefined })).split('\r\n\r\n');
  return `${head!.replaceAll(/\r\nContent-.*/g, '')}\r\n${only.raw}`;
}

function unencoded(type: string, content: string | undefined): { raw: string } | undefined {
  if (content === undefined) return undefined;
  return { raw: `Content-Type: ${type}; charset=utf-8\r\nContent-Transfer-Encoding: 8bit\r\n\r\n${content}` };
}

function toNodemailer(
  { from, to, cc, bcc, replyTo, ...content }: MailMessage,
  defaultFrom: string,
): SendMailOptions {
  // nodemailer would split text at its commas, and so let a visitor add recipients.
  const each = (addresses: Address | Address[] = []): { name: string; address: string }[] =>
    [addresses].flat().map((address) => (typeof address === 'string' ? { name: '', address } : address));
  return {
    ...content,
    from: from ?? defaultFrom,
    to: each(to),
    cc: each(cc),
    bcc: each(bcc),
    replyTo: each(replyTo),
    disableFileAccess: true,
    disableUrlAccess: true,
  };
}
