import { load } from '../commonjs.js';
import { Container } from '../container/container.js';
import { requestScoped } from '../container/decorators.js';
import { PlinthError } from '../plinth-error.js';
import { digestOf } from '../secrets.js';
import { ListingSessionStore, SessionStore } from '../session/session-store.js';
import { sessionOf, type Session } from '../session/session.js';
import { Auth } from './auth.js';
import { Credentials, WAYS_IN } from './credentials.js';
import { loginIn } from './login-record.js';
import { idOf, type UserId } from './users.js';

/** One browser in which a user is logged in. A login that an older Plinth began has only the first two. */
export interface LoginInfo {
  /** It names the login, and cannot be used as its cookie. */
  id: string;
  isCurrent: boolean;
  createdAt: string | null;
  /** As the client has claimed, such as `Firefox, Windows`. */
  browser: string | null;
  ip: string | null;
}

/** A user's logins, and the other ways into the account. */
@requestScoped()
export class Logins {
  /** @internal */
  constructor(
    private readonly container: Container,
    private readonly auth: Auth,
    private readonly store: SessionStore,
  ) {}

  /** Those of the request's user: this one, and then the newest first. */
  async list(): Promise<LoginInfo[]> {
    if (!(this.store instanceof ListingSessionStore)) {
      throw new PlinthError(
        'E_NO_LISTING',
        'This session store cannot list logins. Add provideDatabaseSessions(), or extend ListingSessionStore.',
      );
    }
    const current = digestOf(this.#session.id);
    const logins = Array.from(await this.store.listOf(idOf(this.auth.user)), ([id, { data }]) => {
      const { at, userAgent, ip = null } = loginIn(data);
      const createdAt = at ? new Date(at).toISOString() : null;
      return { id, isCurrent: id === current, createdAt, browser: browserOf(userAgent), ip };
    });
    return logins.toSorted(
      (a, b) => +b.isCurrent - +a.isCurrent || (b.createdAt ?? '').localeCompare(a.createdAt ?? ''),
    );
  }

  /** Ends one of them. Gives whether the user had it. */
  async end(id: string): Promise<boolean> {
    const login = (await this.list()).find((each) => each.id === id);
    if (login?.isCurrent) this.auth.logout();
    else if (login) await this.store.delete(id);
    return login !== undefined;
  }

  /** Ends the user's other logins, and all tokens. This one goes on under a new id, so a copy of its cookie ends too. */
  async endOthers(): Promise<void> {
    await this.auth.logoutEverywhere(idOf(this.auth.user));
    this.#session.outliveStored();
  }

  /** Ends all logins and tokens, and removes the user's passkeys and linked providers. A second factor stays. */
  async lockOut(userId: UserId): Promise<void> {
    await this.auth.logoutEverywhere(userId);
    await this.#credentials?.removeAll(String(userId), WAYS_IN);
  }

  /** Deletes all that Plinth keeps for a user, whose account is being deleted. */
  async forget(userId: UserId): Promise<void> {
    await this.auth.logoutEverywhere(userId);
    await this.#credentials?.removeAll(String(userId));
  }

  get #session(): Session {
    return sessionOf(this.container.request!);
  }

  get #credentials(): Credentials | undefined {
    return this.container.has(Credentials) ? this.container.resolve(Credentials) : undefined;
  }
}

function browserOf(userAgent: string | undefined): string | null {
  if (!userAgent) return null;
  const { browser, os } = load('bowser').parse(userAgent);
  return [browser.name, os.name].filter(Boolean).join(', ') || null;
}
