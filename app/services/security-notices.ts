import { injectable, UrlGenerator } from 'plinth-mvc';
import type { User } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { Jobs, SendMail } from 'plinth-mvc/jobs';

/** Tells a user of a change to the account, in case somebody else has made it. */
@injectable()
export class SecurityNotices {
  constructor(
    private readonly jobs: Jobs,
    private readonly urls: UrlGenerator,
    private readonly translator: Translator,
  ) {}

  async send({ email }: User, change: string): Promise<void> {
    await this.jobs.dispatch(SendMail, {
      to: email,
      subject: this.translator.t('notices.subject'),
      language: this.translator.language,
      view: 'mail/security-notice',
      data: { change, link: this.urls.fullUrlFor('password.create') },
    });
  }
}
