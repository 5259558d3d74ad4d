import { injectable } from 'plinth-mvc';
import { Auth, Logins, Passwords } from 'plinth-mvc/auth';
import { Translator } from 'plinth-mvc/i18n';
import { UserModel } from '../models/user-model.js';
import type { PasswordReset } from '../schemas/password-reset.js';
import { ResetLinks } from './reset-links.js';
import { SecurityNotices } from './security-notices.js';

@injectable()
export class PasswordResets {
  constructor(
    private readonly users: UserModel,
    private readonly links: ResetLinks,
    private readonly passwords: Passwords,
    private readonly auth: Auth,
    private readonly logins: Logins,
    private readonly notices: SecurityNotices,
    private readonly translator: Translator,
  ) {}

  async isValid(token: string): Promise<boolean> {
    return (await this.links.ownerOf(token)) !== undefined;
  }

  /** Sets the password and ends the user's sessions and tokens. Gives false for a link that no longer works. */
  async complete({ token, password }: PasswordReset): Promise<boolean> {
    const userId = await this.links.ownerOf(token);
    if (userId === undefined) return false;
    const passwordHash = await this.passwords.hash(password);
    return this.users.transaction(async () => {
      // The user first, as in every change to an account, or two of them could each wait for the other.
      const user = await this.users.lock(userId);
      if (!user || !(await this.links.consume(token))) return false;
      await this.users.update(userId, {
        passwordHash,
        emailVerifiedAt: user.emailVerifiedAt ?? new Date().toISOString(),
      });
      // Whoever has registered an address that is not theirs must keep no way into its owner's account.
      await (user.emailVerifiedAt ? this.auth.logoutEverywhere(userId) : this.logins.lockOut(userId));
      await this.notices.send(user, this.translator.t('notices.passwordChanged'));
      return true;
    });
  }
}
