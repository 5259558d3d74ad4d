import type { Credentials } from '../auth/credentials.js';
import { loginOf } from '../auth/login-record.js';
import { refusal } from '../auth/refusal.js';
import { idOf, type User } from '../auth/users.js';
import { PROVIDED_BY } from '../container/provider.js';
import { Attempts } from '../middleware/attempts.js';
import type { RateLimitStore } from '../middleware/rate-limit-store.js';
import { digestOf } from '../secrets.js';
import type { Session } from '../session/session.js';
import { newRecoveryCode, recoveryDigest, stepOf } from './codes.js';
import type { Keyring } from './keyring.js';

const RECOVERY_CODES = 10;

/** Each user's authenticator app and recovery codes. `TwoFactorSteps` turns it on, and takes the code of a login. */
export class TwoFactor {
  /** @internal */
  static readonly [PROVIDED_BY] = 'provideTwoFactor()';
  readonly #credentials: Credentials;
  readonly #burst: Attempts;
  readonly #daily: Attempts;

  /** @internal */
  constructor(
    credentials: Credentials,
    /** @internal */
    readonly keyring: Keyring,
    store: RateLimitStore,
  ) {
    this.#credentials = credentials;
    this.#burst = new Attempts(store, { name: 'plinth/codes', limit: 5, seconds: 5 * 60 });
    this.#daily = new Attempts(store, { name: 'plinth/codes-daily', limit: 30, seconds: 24 * 60 * 60 });
  }

  async isOn(user: User): Promise<boolean> {
    return (await this.#credentials.find('totp', idOf(user))) !== undefined;
  }

  /** @internal The session that has turned it on has given a code, though it may not have been saved since. */
  async isOwed(user: User, session: Session): Promise<boolean> {
    if (loginOf(session).hasSecondFactor) return false;
    const totp = await this.#credentials.find('totp', idOf(user));
    return totp !== undefined && totp.name !== digestOf(session.id);
  }

  /**
   * Uses up a code of the user's app, or a recovery code. For any other it throws a `ValidationError` on `code`, and
   * after too many a 429. A user who has two-factor off needs none.
   */
  async verify(user: User, code = ''): Promise<void> {
    const userId = idOf(user);
    const totp = await this.#credentials.find('totp', userId);
    if (!totp) return;
    if (!code.trim()) throw refusal('auth.codeRequired', 'code_required', 'code');

    const tryApp = async (): Promise<boolean> => {
      const secret = this.keyring.open(totp.data, userId);
      const step = stepOf(code, secret);
      if (!step || !(await this.#credentials.use(totp, step))) return false;
      // In this way the secrets move to a new key.
      return this.#credentials.update({ id: totp.id }, { data: this.keyring.seal(secret, userId) });
    };
    const key = recoveryDigest(code);
    // Recovery codes need no limit, so whoever has the password cannot lock the owner out.
    const isRight = key
      ? await this.#credentials.remove({ userId, kind: 'recovery', key })
      : await this.#limited(userId, tryApp);
    if (!isRight) throw refusal('auth.wrongCode', 'wrong_code', 'code');
  }

  async recoveryCodesLeft(user: User): Promise<number> {
    return (await this.#credentials.list(idOf(user), 'recovery')).length;
  }

  /** Replaces the user's recovery codes. They cannot be read again. With two-factor off there are none. */
  renewRecoveryCodes(user: User): Promise<string[]> {
    const userId = idOf(user);
    return this.#credentials.database.transaction(async () => {
      if (!(await this.#lock(userId))) return [];
      await this.#credentials.removeAll(userId, ['recovery']);
      const codes = Array.from({ length: RECOVERY_CODES }, newRecoveryCode);
      for (const code of codes)
        await this.#credentials.add({ userId, kind: 'recovery', key: recoveryDigest(code)! });
      return codes;
    });
  }

  /** Gives whether it was on. */
  turnOff(user: User): Promise<boolean> {
    return this.#credentials.database.transaction(async () => {
      const wasOn = await this.#lock(idOf(user));
      await this.#credentials.removeAll(idOf(user), ['totp', 'recovery']);
      return wasOn;
    });
  }

  /** @internal Gives the recovery codes, or nothing if it is on already. `step` is that of the confirming code. */
  turnOn(user: User, session: Session, sealed: string, step: number): Promise<string[] | undefined> {
    const userId = idOf(user);
    return this.#credentials.database.transaction(async () => {
      const isNew = await this.#credentials.add({
        userId,
        kind: 'totp',
        key: userId,
        name: digestOf(session.id),
        data: sealed,
        counter: step,
      });
      return isNew ? this.renewRecoveryCodes(user) : undefined;
    });
  }

  #limited(userId: string, attempt: () => Promise<boolean>): Promise<boolean> {
    const hasFailed = (isRight: boolean): boolean => !isRight;
    return this.#daily.countIf(userId, () => this.#burst.countIf(userId, attempt, hasFailed), hasFailed);
  }

  /** A write that changes nothing has other transactions wait. */
  #lock(userId: string): Promise<boolean> {
    return this.#credentials.update({ kind: 'totp', key: userId }, { userId });
  }
}
