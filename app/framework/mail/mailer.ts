import { singleton } from '../container/decorators.js';
import { Logger } from '../logging/logger.js';
import { PlinthError } from '../plinth-error.js';
import { Views } from '../views/views.js';
import type { Preferences } from '../wording/reader.js';
import { MailTransport, type MailMessage } from './mail-transport.js';
import { RecipientsRefusedError } from './recipients-refused-error.js';

/** In an app that has catalogues, its views are rendered in its `language` and `timeZone`. */
export interface Mail extends MailMessage, Preferences {
  /** `mail/welcome` makes the HTML part from `mail/welcome.eta`, and the text part from `mail/welcome.text.eta`. */
  view?: string;
  data?: object;
}

const CHARACTERS: Record<string, string> = {
  '&quot;': '"',
  '&amp;': '&',
  '&#39;': "'",
  '&lt;': '<',
  '&gt;': '>',
};

/**
 * Sends mail that is written in views.
 *
 * @example await mailer.send({ to: user.email, subject: 'Welcome', view: 'mail/welcome', data: { user } });
 */
@singleton()
export class Mailer {
  readonly #sending = new Set<Promise<void>>();

  constructor(
    private readonly transport: MailTransport,
    private readonly views: Views,
    private readonly logger: Logger,
  ) {}

  /** Rejects with a `RecipientsRefusedError` if the server refuses any recipient, though others have the message. */
  async send(mail: Mail): Promise<void> {
    await this.#deliver(mail);
  }

  /** Sends without making the request wait. A failure is logged and not tried again; shutdown waits for it. */
  sendLater(mail: Mail): void {
    const sending = this.#deliver(mail)
      .catch((error: unknown) => {
        const isPartial = error instanceof RecipientsRefusedError && error.accepted.length > 0;
        const problem = `A message could not be sent${isPartial ? ' to all of its recipients' : ''}`;
        this.logger.error({ err: error, subject: mail.subject }, problem);
      })
      .finally(() => this.#sending.delete(sending));
    this.#sending.add(sending);
  }

  async dispose(): Promise<void> {
    await Promise.all(this.#sending);
  }

  #deliver(mail: Mail): Promise<void> {
    // With no provider, the container has built the abstract class.
    if (typeof this.transport.send !== 'function')
      throw new PlinthError(
        'E_UNRESOLVABLE_DEPENDENCY',
        "Mailer needs provideMail() among the app's providers.",
      );
    return this.transport.send(this.#compose(mail));
  }

  #compose({ view, data = {}, ...message }: Mail): MailMessage {
    if (view === undefined) return message;
    const { language, timeZone }: Preferences = message;
    const render = (name: string): string => this.views.render(name, data, { language, timeZone });
    const hasText = this.views.has(`${view}.text`);
    // `<%=` escapes for HTML, which plain text has no use for.
    const unescaped = (text: string): string =>
      text.replaceAll(/&(?:quot|amp|#39|lt|gt);/g, (entity) => CHARACTERS[entity]!);
    return {
      ...(hasText && { text: unescaped(render(`${view}.text`)) }),
      ...((this.views.has(view) || !hasText) && { html: render(view) }),
      ...message,
    };
  }
}
