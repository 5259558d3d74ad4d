import { UrlGenerator } from 'plinth-mvc';
import { EmailLinks } from 'plinth-mvc/auth';
import { Translations } from 'plinth-mvc/i18n';
import { Job } from 'plinth-mvc/jobs';
import { Mailer } from 'plinth-mvc/mail';
import { z } from 'zod';
import { UserModel } from '../models/user-model.js';

const payload = z.object({ id: z.int(), email: z.string(), to: z.string(), language: z.string() });

/** Mails the link that confirms an address, unless the user's `email` has changed since it was asked for. */
@Job('send-email-link', { payload })
export class SendEmailLink {
  constructor(
    private readonly users: UserModel,
    private readonly links: EmailLinks,
    private readonly mailer: Mailer,
    private readonly translations: Translations,
    private readonly urls: UrlGenerator,
  ) {}

  async handle({ id, email, to, language }: z.output<typeof payload>): Promise<void> {
    const user = await this.users.find(id);
    if (user?.email !== email) return;
    const token = await this.links.issue(user, to);
    await this.mailer.send({
      to,
      subject: this.translations.for({ language }).t('email.confirm.title'),
      language,
      view: 'mail/confirm-email',
      data: { link: this.urls.fullUrlFor('email.link', {}, { token }) },
    });
  }
}
