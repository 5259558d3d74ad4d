import { injectable, ValidationError } from 'plinth-mvc';
import { Passwords, type User } from 'plinth-mvc/auth';
import { isUniqueViolation } from 'plinth-mvc/database';
import { messageKey } from 'plinth-mvc/i18n';
import { UserModel } from '../models/user-model.js';
import type { Credentials, Registration } from '../schemas/account.js';

@injectable()
export class Accounts {
  constructor(
    private readonly users: UserModel,
    private readonly passwords: Passwords,
  ) {}

  async register({ name, email, password }: Registration): Promise<User> {
    try {
      return await this.users.create({ name, email, passwordHash: await this.passwords.hash(password) });
    } catch (error) {
      throw isUniqueViolation(error)
        ? new ValidationError({ email: messageKey('account.emailTaken') })
        : error;
    }
  }

  /** The user with these credentials. An unknown address takes as long as a wrong password. */
  async authenticate({ email, password }: Credentials): Promise<User | undefined> {
    const user = await this.users.findByEmail(email);
    if (!(await this.passwords.verify(password, user?.passwordHash)) || !user) return undefined;
    const hash = this.passwords.needsRehash(user.passwordHash)
      ? await this.passwords.hash(password)
      : user.passwordHash;
    // Hashing is slow, and a reset in the meantime has ended this password.
    return this.users.swapPasswordHash(user, hash);
  }
}
