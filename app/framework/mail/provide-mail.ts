import { provide, type Provider } from '../container/provider.js';
import { Logger } from '../logging/logger.js';
import { MailTransport } from './mail-transport.js';
import { assertMailUrl, warnOfIgnored } from './mail-url.js';
import { FileTransport, SmtpTransport } from './transports.js';

export interface MailOptions {
  /** `smtp://user:password@host:587` or `smtps://...`. Without it, messages are written to `directory`. */
  url?: string | undefined;
  /** Such as `Shop <shop@example.com>`. */
  from: string;
  directory: string;
}

/** The transport behind `Mailer`. */
export function provideMail({ url, from, directory }: MailOptions): Provider {
  if (url !== undefined) {
    assertMailUrl(url);
    warnOfIgnored(url, from);
  }
  return provide(MailTransport, {
    inject: [Logger],
    useFactory: (logger) => (url ? new SmtpTransport(url, from) : new FileTransport(directory, from, logger)),
  });
}
