import { ConflictError, injectable, ValidationError, type ServerRequest } from 'plinth-mvc';
import { Auth, Logins, Passwords } from 'plinth-mvc/auth';
import { messageKey, Translations, Translator } from 'plinth-mvc/i18n';
import { Jobs } from 'plinth-mvc/jobs';
import { DeleteFiles } from '../jobs/delete-files.js';
import { UserModel } from '../models/user-model.js';
import type { Profile } from '../schemas/settings.js';
import { SecurityNotices } from './security-notices.js';
import { UserFiles } from './user-files.js';

/** Changes the account of the request's user. */
@injectable()
export class AccountSettings {
  constructor(
    private readonly users: UserModel,
    private readonly files: UserFiles,
    private readonly auth: Auth,
    private readonly logins: Logins,
    private readonly passwords: Passwords,
    private readonly jobs: Jobs,
    private readonly notices: SecurityNotices,
    private readonly translations: Translations,
    private readonly translator: Translator,
  ) {}

  async updateProfile({ name, language, timeZone }: Profile): Promise<void> {
    if (language && !this.translations.languages.some(({ tag }) => tag === language))
      throw new ValidationError({ language: this.translator.t('errors.unknownLanguage', { language }) });
    await this.users.update(this.auth.user.id, { name, language, timeZone });
    this.translator.prefer({ language });
  }

  async changePassword(password: string, request?: ServerRequest): Promise<void> {
    const { user } = this.auth;
    const passwordHash = await this.passwords.hash(password, request);
    await this.users.transaction(async () => {
      if (!(await this.users.swapPasswordHash(user, passwordHash)))
        throw new ValidationError({ currentPassword: messageKey('password.change.meanwhile') });
      await this.notices.send(user, this.translator.t('notices.passwordChanged'));
      await this.logins.endOthers();
    });
  }

  async deleteAccount(): Promise<void> {
    const { id } = this.auth.user;
    await this.users.transaction(async () => {
      await this.users.lock(id);
      const keys = await this.files.release(id);
      await this.users.delete(id).catch((error: unknown) => {
        // The page comes back, and says which rows still refer to the user.
        throw error instanceof ConflictError ? new ValidationError(error.messages) : error;
      });
      await this.logins.forget(id);
      await this.jobs.dispatch(DeleteFiles, { keys });
    });
    this.auth.logout();
  }
}
