import { setTimeout } from 'node:timers/promises';
import { injectable, UrlGenerator } from 'plinth-mvc';
import { Auth, Passwords, Tokens } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { Mailer } from 'plinth-mvc/mail';
import { UserModel } from '../models/user-model.js';
import type { PasswordReset } from '../schemas/password-reset.js';

const PURPOSE = 'password-reset';
const ONE_HOUR = 60 * 60;

@injectable()
export class PasswordResets {
  constructor(
    private readonly users: UserModel,
    private readonly tokens: Tokens,
    private readonly passwords: Passwords,
    private readonly auth: Auth,
    private readonly mailer: Mailer,
    private readonly urls: UrlGenerator,
    private readonly translator: Translator,
  ) {}

  /** Mails a link if the address has an account. It takes the same time either way, so that nobody can tell. */
  async request(email: string): Promise<void> {
    await Promise.all([this.mailLink(email), setTimeout(300)]);
  }

  async isValid(token: string): Promise<boolean> {
    return (await this.tokens.ownerOf(token, PURPOSE)) !== undefined;
  }

  /** Sets the password and ends the user's sessions and tokens. Gives false for a link that no longer works. */
  async complete({ token, password }: PasswordReset): Promise<boolean> {
    if (!(await this.isValid(token))) return false;
    const passwordHash = await this.passwords.hash(password);
    return this.users.transaction(async () => {
      const userId = await this.tokens.consume(token, PURPOSE);
      if (userId === undefined) return false;
      await this.users.update(userId, { passwordHash });
      await this.auth.logoutEverywhere(userId);
      return true;
    });
  }

  private async mailLink(email: string): Promise<void> {
    const user = await this.users.findByEmail(email);
    if (!user) return;
    const { token } = await this.tokens.issue(user.id, { purpose: PURPOSE, lifetime: ONE_HOUR });
    const link = this.urls.fullUrlFor('password.edit', {}, { token });
    this.mailer.sendLater({
      to: user.email,
      subject: this.translator.t('password.mail.subject'),
      language: this.translator.language,
      view: 'mail/password-reset',
      data: { link },
    });
  }
}
