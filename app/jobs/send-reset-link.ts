import { UrlGenerator } from 'plinth-mvc';
import { Translations } from 'plinth-mvc/i18n';
import { Job } from 'plinth-mvc/jobs';
import { Mailer } from 'plinth-mvc/mail';
import { z } from 'zod';
import { UserModel } from '../models/user-model.js';
import { ResetLinks } from '../services/reset-links.js';

const payload = z.object({ email: z.string(), language: z.string() });

/** Mails a link if the address has an account. The token is made here, so that none waits in the queue. */
@Job('send-reset-link', { payload })
export class SendResetLink {
  constructor(
    private readonly users: UserModel,
    private readonly links: ResetLinks,
    private readonly mailer: Mailer,
    private readonly translations: Translations,
    private readonly urls: UrlGenerator,
  ) {}

  async handle({ email, language }: z.output<typeof payload>): Promise<void> {
    const user = await this.users.findByEmail(email);
    if (!user) return;
    const token = await this.links.issue(user.id);
    await this.mailer.send({
      to: user.email,
      subject: this.translations.for({ language }).t('password.mail.subject'),
      language,
      view: 'mail/password-reset',
      data: { link: this.urls.fullUrlFor('password.edit', {}, { token }) },
    });
  }
}
