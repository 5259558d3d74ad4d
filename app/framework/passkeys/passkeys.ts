import { isIP } from 'node:net';
import { generateAuthenticationOptions, generateRegistrationOptions } from '@simplewebauthn/server';
import { Challenges } from '../auth/challenges.js';
import { Credentials, provideCredentials } from '../auth/credentials.js';
import { refusal } from '../auth/refusal.js';
import { idOf, UserSource, type User } from '../auth/users.js';
import { visitedOrigin, wrongHost } from '../auth/visited-origin.js';
import { requestScoped } from '../container/decorators.js';
import type { Provider } from '../container/provider.js';
import { ServerRequest } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { StackSettings } from '../middleware/stack-settings.js';
import { digestOf } from '../secrets.js';
import { sessionOf } from '../session/session.js';
import { BrowserAnswer, type PublicKey } from './browser-answer.js';

export interface PasskeyInfo {
  id: number;
  name: string;
  createdAt: string;
  lastUsedAt: string | null;
}

const TIME_TO_ANSWER = 5 * 60 * 1000;
const LOGIN = 'passkey-login';

export function providePasskeys(): Provider {
  return provideCredentials();
}

/**
 * Logging in with WebAuthn. Each ceremony has two steps: options for the browser, and its answer as JSON text.
 * An answer that does not hold is a `ValidationError`.
 */
@requestScoped()
export class Passkeys {
  /** @internal */
  constructor(
    private readonly credentials: Credentials,
    private readonly challenges: Challenges,
    private readonly users: UserSource,
    private readonly request: ServerRequest,
    private readonly settings: StackSettings,
    private readonly logger: Logger,
  ) {}

  async list(user: User): Promise<PasskeyInfo[]> {
    const passkeys = await this.credentials.list(idOf(user), 'passkey');
    return passkeys.map(({ id, name, createdAt, lastUsedAt }) => ({ id, name, createdAt, lastUsedAt }));
  }

  /** Guard it with `RequirePassword`. The device lists the passkey under these names. */
  async registrationOptions(
    user: User,
    { site, account }: { site: string; account: string },
  ): Promise<object> {
    const existing = await this.credentials.list(idOf(user), 'passkey');
    return generateRegistrationOptions({
      ...(await this.#ceremony(registrationOf(user))),
      rpName: site,
      userID: Buffer.from(this.#handleOf(user), 'hex'),
      userName: account,
      userDisplayName: account,
      excludeCredentials: existing.map(({ key }) => ({ id: key })),
      authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    });
  }

  async register(user: User, name: string, json: string): Promise<void> {
    const answer = await this.#answerTo(registrationOf(user), json);
    const { id, counter, publicKey } = await answer.newKey(this.#origin).catch(this.#refuse);
    const data = JSON.stringify({ publicKey, handle: this.#handleOf(user) } satisfies PublicKey);
    const passkey = { userId: idOf(user), kind: 'passkey', key: id, name, data, counter } as const;
    if (!(await this.credentials.addWayIn(passkey, sessionOf(this.request))))
      this.#refuse(new Error('The passkey is registered already'));
  }

  /** Gives whether the user has such a passkey. */
  rename(user: User, id: number, name: string): Promise<boolean> {
    return this.credentials.update({ userId: idOf(user), kind: 'passkey', id }, { name });
  }

  /** Gives whether the user had it. The last way in of a user with no password is refused. */
  remove(user: User, id: number): Promise<boolean> {
    return this.credentials.removeWayIn(user, 'passkey', id);
  }

  async loginOptions(): Promise<object> {
    return generateAuthenticationOptions({ ...(await this.#ceremony(LOGIN)), userVerification: 'required' });
  }

  /** The user whose passkey has answered. Pass it to `Auth.login()`. */
  async authenticate(json: string): Promise<User> {
    const answer = await this.#answerTo(LOGIN, json);
    const passkey = await this.credentials.find('passkey', answer.id);
    const user = passkey && (await this.users.find(passkey.userId));
    if (!user) return this.#refuse(new Error('No user has this passkey'));
    const key = JSON.parse(passkey.data) as PublicKey;
    const counter = await answer.counterIfSignedBy(key, this.#origin).catch(this.#refuse);
    if (await this.credentials.use(passkey, counter)) return user;
    return this.#refuse(new Error('Its counter has not gone up, so the passkey may have been copied'));
  }

  async #ceremony(
    purpose: string,
  ): Promise<{ rpID: string; challenge: Buffer<ArrayBuffer>; timeout: number }> {
    const rpID = this.#origin.hostname;
    const challenge = Buffer.from(await this.challenges.issue(purpose), 'base64url');
    return { rpID, challenge, timeout: TIME_TO_ANSWER };
  }

  async #answerTo(purpose: string, json: string): Promise<BrowserAnswer> {
    const answer = BrowserAnswer.parse(json) ?? this.#refuse(new Error('The text is no answer of WebAuthn'));
    if ((await this.challenges.take(purpose, answer.challenge)) !== undefined) return answer;
    throw refusal('auth.expired', 'expired');
  }

  /** A passkey belongs to one host name, and WebAuthn takes no IP address for that. */
  get #origin(): URL {
    const { site } = this.settings;
    const origin = visitedOrigin(site, this.request);
    if (!isIP(origin.hostname.replaceAll(/[[\]]/g, ''))) return origin;
    if (site.isConfigured) this.logger.error('Passkeys need a host name in APP_URL, such as localhost');
    origin.hostname = 'localhost';
    throw wrongHost(origin, site);
  }

  /** A device keeps one passkey for each handle, and two apps may share a host. */
  #handleOf(user: User): string {
    return digestOf(`${this.#origin.origin}${this.settings.site.basePath} ${idOf(user)}`);
  }

  readonly #refuse = (err: unknown): never => {
    this.logger.warn({ requestId: this.request.id, reason: String(err) }, 'A passkey was refused');
    throw refusal('auth.passkeyRefused', 'invalid_passkey');
  };
}

function registrationOf(user: User): string {
  return `passkey-for-${idOf(user)}`;
}
