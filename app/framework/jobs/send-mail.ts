import { z } from 'zod';
import { Logger } from '../logging/logger.js';
import { Mailer, type Mail } from '../mail/mailer.js';
import { RecipientsRefusedError } from '../mail/recipients-refused-error.js';
import { Job } from './job.js';

const address = z.union([z.string(), z.object({ name: z.string(), address: z.string() })]);
const addresses = z.union([address, z.array(address)]);
// How JSON writes a Buffer.
const bytes = z.object({ type: z.literal('Buffer'), data: z.custom<number[]>(Array.isArray) });
const attachment = z.looseObject({
  filename: z.string(),
  content: z.union([z.string(), bytes.transform(({ data }) => Buffer.from(data))]),
});
const mail = z.looseObject({
  to: addresses,
  subject: z.string(),
  attachments: z.array(attachment).optional(),
});

/**
 * Sends a mail from the queue, and tries again for about three hours. Its `data` travels as JSON.
 *
 * @example await jobs.dispatch(SendMail, { to, subject: 'Welcome', view: 'mail/welcome', data: { name } });
 */
@Job('plinth/send-mail', { payload: mail as z.ZodType<Mail>, attempts: 13 })
export class SendMail {
  constructor(
    private readonly mailer: Mailer,
    private readonly logger: Logger,
  ) {}

  async handle(message: Mail): Promise<void> {
    try {
      await this.mailer.send(message);
    } catch (err) {
      // Another attempt would send it twice to those who have it.
      if (!(err instanceof RecipientsRefusedError) || err.accepted.length === 0) throw err;
      this.logger.error(
        { err, subject: message.subject },
        'A message could not be sent to all of its recipients',
      );
    }
  }
}
