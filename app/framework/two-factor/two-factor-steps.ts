import { renderSVG } from 'uqr';
import { Auth } from '../auth/auth.js';
import { amendLogin, isRecent } from '../auth/login-record.js';
import { LoginRequiredError } from '../auth/login-required-error.js';
import { refusal } from '../auth/refusal.js';
import { idOf } from '../auth/users.js';
import { requestScoped } from '../container/decorators.js';
import { ServerRequest } from '../http/server-request.js';
import { sessionOf, type Session } from '../session/session.js';
import { newTotpSecret, stepOf, totpUri } from './codes.js';
import { TwoFactor, type CodeKind } from './two-factor.js';

const SETUP = 'plinth.twoFactorSetup';

interface Begun {
  sealed: string;
  at: number;
}

/** What an authenticator app needs, in three forms. */
export interface TwoFactorSetup {
  /** For typing. */
  secret: string;
  uri: string;
  /** A `data:` URL, for an `<img>`. */
  qrCode: string;
}

/** The steps that a visitor goes through: turning two-factor on, and giving the code of a login. */
@requestScoped()
export class TwoFactorSteps {
  /** @internal */
  constructor(
    private readonly twoFactor: TwoFactor,
    private readonly auth: Auth,
    private readonly request: ServerRequest,
  ) {}

  /** Makes a secret, which waits in this login for ten minutes. Guard it with `RequirePassword`. */
  begin(): void {
    // Another tab may be showing the first one.
    const sealed = this.#begun?.sealed ?? this.twoFactor.keyring.seal(newTotpSecret(), idOf(this.auth.user));
    this.#session.set(SETUP, { sealed, at: Date.now() } satisfies Begun);
  }

  /** The waiting secret, if any. The app lists it under these names. */
  setup({ site, account }: { site: string; account: string }): TwoFactorSetup | undefined {
    const begun = this.#begun;
    if (!begun) return undefined;
    const secret = this.#open(begun);
    const uri = totpUri(secret, site, account);
    const qrCode = `data:image/svg+xml;base64,${btoa(renderSVG(uri, { border: 4, pixelSize: 1 }))}`;
    return { secret, uri, qrCode };
  }

  /** Turns two-factor on if the code fits, and ends the other logins. Gives the recovery codes, which cannot be read again. */
  async confirm(code: string): Promise<string[]> {
    const begun = this.#begun;
    if (!begun) throw refusal('auth.expired', 'expired');
    const step = stepOf(code, this.#open(begun));
    if (!step) throw refusal('auth.wrongCode', 'wrong_code', 'code');
    this.#session.delete(SETUP);
    const codes = await this.twoFactor.turnOn(this.auth.user, begun.sealed, step);
    if (!codes) throw refusal('auth.expired', 'expired');
    this.#session.outliveStored();
    amendLogin(this.#session, { hasSecondFactor: true });
    return codes;
  }

  /** As `TwoFactor.turnOff()`, but this login goes on, under a new id. */
  async turnOff(): Promise<boolean> {
    const wasOn = await this.twoFactor.turnOff(this.auth.user);
    if (wasOn) this.#session.outliveStored();
    return wasOn;
  }

  /** Makes a waiting login count, under a new id. It answers and fails as `TwoFactor.verify()` does. */
  async completeLogin(code: string): Promise<CodeKind | undefined> {
    const user = this.auth.waitingUser;
    if (!user) throw new LoginRequiredError();
    const kind = await this.twoFactor.verify(user, code);
    amendLogin(this.#session, { hasSecondFactor: true });
    this.#session.regenerate();
    this.auth.identify(user);
    return kind;
  }

  get #session(): Session {
    return sessionOf(this.request);
  }

  get #begun(): Begun | undefined {
    const begun = this.#session.get<Begun>(SETUP);
    return isRecent(begun?.at) ? begun : undefined;
  }

  #open({ sealed }: Begun): string {
    return this.twoFactor.keyring.open(sealed, idOf(this.auth.user));
  }
}
