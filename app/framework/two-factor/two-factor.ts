import type { Credentials } from '../auth/credentials.js';
import { refusal } from '../auth/refusal.js';
import { idOf, type User } from '../auth/users.js';
import { PROVIDED_BY } from '../container/token.js';
import { TooManyRequestsError } from '../http/http-error.js';
import { phraseOf } from '../http/notice.js';
import type { Logger } from '../logging/logger.js';
import { Attempts } from '../middleware/attempts.js';
import type { RateLimitStore } from '../middleware/rate-limit-store.js';
import type { SessionStore } from '../session/session-store.js';
import { phrase } from '../wording/wording.js';
import { newRecoveryCode, recoveryDigest, stepOf } from './codes.js';
import type { Keyring } from './keyring.js';

export type CodeKind = 'app' | 'recovery';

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
    private readonly sessions: SessionStore,
    private readonly logger: Logger,
    store: RateLimitStore,
  ) {
    this.#credentials = credentials;
    this.#burst = new Attempts(store, { name: 'plinth/codes', limit: 5, seconds: 5 * 60 });
    this.#daily = new Attempts(store, { name: 'plinth/codes-daily', limit: 30, seconds: 24 * 60 * 60 });
  }

  async isOn(user: User): Promise<boolean> {
    return (await this.#credentials.find('totp', idOf(user))) !== undefined;
  }

  /**
   * Uses up a code of the user's app, or a recovery code, and says which. For any other it throws a `ValidationError` on `code`, and
   * after too many a 429. A user who has two-factor off needs none.
   */
  async verify(user: User, code = ''): Promise<CodeKind | undefined> {
    const userId = idOf(user);
    const totp = await this.#credentials.find('totp', userId);
    if (!totp) return undefined;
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
    if (isRight) return key ? 'recovery' : 'app';
    this.logger.info({ userId }, 'A two-factor code was wrong');
    throw refusal('auth.wrongCode', 'wrong_code', 'code');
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

  /** Gives whether it was on. If so, the user's logins end, or those that wait for a code would count. */
  turnOff(user: User): Promise<boolean> {
    return this.#credentials.database.transaction(async () => {
      const wasOn = await this.#lock(idOf(user));
      await this.#credentials.removeAll(idOf(user), ['totp', 'recovery']);
      if (wasOn) await this.sessions.deleteAllOf(idOf(user));
      return wasOn;
    });
  }

  /** @internal Gives the recovery codes, or nothing if it is on already. `step` is that of the confirming code. */
  turnOn(user: User, sealed: string, step: number): Promise<string[] | undefined> {
    const userId = idOf(user);
    return this.#credentials.database.transaction(async () => {
      const isNew = await this.#credentials.add({
        userId,
        kind: 'totp',
        key: userId,
        data: sealed,
        counter: step,
      });
      if (!isNew) return undefined;
      await this.sessions.deleteAllOf(userId);
      return this.renewRecoveryCodes(user);
    });
  }

  #limited(userId: string, attempt: () => Promise<boolean>): Promise<boolean> {
    const hasFailed = (isRight: boolean): boolean => !isRight;
    return this.#daily
      .countIf(userId, () => this.#burst.countIf(userId, attempt, hasFailed), hasFailed)
      .catch(mentionRecovery);
  }

  /** A write that changes nothing has other transactions wait. */
  #lock(userId: string): Promise<boolean> {
    return this.#credentials.update({ kind: 'totp', key: userId }, { userId });
  }
}

function mentionRecovery(error: unknown): never {
  if (!(error instanceof TooManyRequestsError)) throw error;
  const message = phrase('auth.tooManyCodes', { wait: phraseOf(error.messages[0]!) });
  throw new TooManyRequestsError(message, { headers: error.headers });
}
