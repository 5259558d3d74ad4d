import { injectable, ValidationError } from 'plinth-mvc';
import { Auth, EmailLinks } from 'plinth-mvc/auth';
import { isUniqueViolation } from 'plinth-mvc/database';
import { messageKey, Translator } from 'plinth-mvc/i18n';
import { Jobs } from 'plinth-mvc/jobs';
import { SendEmailLink } from '../jobs/send-email-link.js';
import { UserModel } from '../models/user-model.js';
import { ResetLinks } from './reset-links.js';
import { SecurityNotices } from './security-notices.js';

/** Verifies and changes the address of the request's user. One kind of link does both. */
@injectable()
export class EmailAddresses {
  constructor(
    private readonly users: UserModel,
    private readonly links: EmailLinks,
    private readonly resetLinks: ResetLinks,
    private readonly auth: Auth,
    private readonly jobs: Jobs,
    private readonly notices: SecurityNotices,
    private readonly translator: Translator,
  ) {}

  async sendLink(to: string): Promise<void> {
    const { id, email } = this.auth.user;
    await this.jobs.dispatch(SendEmailLink, { id, email, to, language: this.translator.language });
  }

  async askToChange(email: string): Promise<void> {
    if (await this.users.findByEmail(email))
      throw new ValidationError({ email: messageKey('account.emailTaken') });
    await this.users.transaction(async () => {
      await this.links.revokeAll(this.auth.user);
      await this.notices.send(this.auth.user, this.translator.t('notices.emailAsked', { email }));
      await this.sendLink(email);
    });
  }

  async waitingChange(): Promise<string | undefined> {
    return (await this.links.waiting(this.auth.user)).find((email) => email !== this.auth.user.email);
  }

  addressOf(token: string): Promise<string | undefined> {
    return this.links.addressOf(this.auth.user, token);
  }

  /** Gives the address that the user has now, or nothing for a link that does not work. */
  confirm(token: string): Promise<string | undefined> {
    return this.users.transaction(async () => {
      const user = await this.users.lock(this.auth.user.id);
      const email = user && (await this.links.consume(user, token));
      if (!email) return undefined;
      await this.users
        .update(user.id, { email, emailVerifiedAt: new Date().toISOString() })
        .catch(rethrowTaken);
      if (email === user.email) return email;
      // What was mailed to the old address must not lead into the account any more.
      await this.links.revokeAll(user);
      await this.resetLinks.revokeAll(user.id);
      await this.notices.send(user, this.translator.t('notices.emailChanged', { email }));
      return email;
    });
  }
}

/** Somebody may have registered the address since the link was sent. */
function rethrowTaken(error: unknown): never {
  if (!isUniqueViolation(error)) throw error;
  throw new ValidationError([{ type: 'error', message: messageKey('account.emailTaken') }]);
}
