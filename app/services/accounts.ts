import { injectable, Logger, ValidationError, type ServerRequest } from 'plinth-mvc';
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
    private readonly logger: Logger,
  ) {}

  async register({ name, email, password }: Registration, request?: ServerRequest): Promise<User> {
    const passwordHash = await this.passwords.hash(password, request);
    try {
      return await this.users.create({ name, email, passwordHash });
    } catch (error) {
      throw isUniqueViolation(error)
        ? new ValidationError({ email: messageKey('account.emailTaken') })
        : error;
    }
  }

  /** The user with these credentials. An unknown address takes as long as a wrong password. */
  async authenticate({ email, password }: Credentials, request?: ServerRequest): Promise<User | undefined> {
    const user = await this.users.findByEmail(email);
    if (!(await this.passwords.verify(password, user?.passwordHash, request)) || !user) {
      this.logger.info({ requestId: request?.id, userId: user?.id }, 'A login has failed');
      return undefined;
    }
    const hash = this.passwords.needsRehash(user.passwordHash, password)
      ? await this.passwords.hash(password, request)
      : user.passwordHash;
    // Hashing is slow. Meanwhile a reset may have ended this password, or another login have hashed it anew.
    return (await this.users.swapPasswordHash(user, hash)) ?? this.authenticate({ email, password }, request);
  }
}
