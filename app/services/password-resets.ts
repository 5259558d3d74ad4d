import { injectable } from 'plinth-mvc';
import { Auth, Passwords, Tokens } from 'plinth-mvc/auth';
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
  ) {}

  /** The token for a link. */
  async issue(userId: number): Promise<string> {
    return (await this.tokens.issue(userId, { purpose: PURPOSE, lifetime: ONE_HOUR })).token;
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
}
