import { Auth } from '../auth/auth.js';
import { Credentials } from '../auth/credentials.js';
import { amendLogin } from '../auth/login-record.js';
import { idOf, UserSource, type User } from '../auth/users.js';
import { requestScoped } from '../container/decorators.js';
import { NotFoundError } from '../http/http-error.js';
import { ServerRequest } from '../http/server-request.js';
import { sessionOf } from '../session/session.js';
import { CodeFlow, type Claims } from './code-flow.js';
import { OidcProviders, type OidcProvider } from './providers.js';

/** Whom a provider has vouched for. Only `issuer` and `subject` say who that is: an address can change hands. */
export interface OidcIdentity extends Claims {
  /** The provider's name. */
  provider: string;
  /** Whether the visit began with `startLinking()`. */
  isToBeLinked: boolean;
}

/** An identity that logs a user in. */
export interface OidcLink {
  id: number;
  /** The provider's name and the address there, as they were when it was linked. */
  name: string;
  createdAt: string;
  lastUsedAt: string | null;
}

const LINKING = 'link';
// In seconds: how long ago the provider may have asked for a password. With it, the provider says when that was.
const [USUAL_AGE, FRESH_AGE] = [30 * 24 * 60 * 60, 5 * 60];

/**
 * Logging in with OpenID Connect. The provider sends the visitor back to the route named `oidc.callback`. If a step
 * fails, a browser goes to the route named `login`, or a user's to `account`, and is told why.
 */
@requestScoped()
export class Oidc {
  /** @internal */
  constructor(
    private readonly known: OidcProviders,
    private readonly flow: CodeFlow,
    private readonly credentials: Credentials,
    private readonly users: UserSource,
    private readonly auth: Auth,
    private readonly request: ServerRequest,
  ) {}

  /** Where to send the visitor. One who is logged in wants a fresh login, so the provider asks again. */
  startLogin(providerId: string): Promise<URL> {
    return this.flow.start(this.#provider(providerId), this.auth.currentUser ? FRESH_AGE : USUAL_AGE);
  }

  /** As `startLogin()`, for a user who adds a way in. Guard it with `RequirePassword`. */
  startLinking(providerId: string): Promise<URL> {
    return this.flow.start(this.#provider(providerId), USUAL_AGE, LINKING);
  }

  /** Checks the request with which the visitor has come back. */
  async finish(providerId: string): Promise<OidcIdentity> {
    const provider = this.#provider(providerId);
    const { claims, note } = await this.flow.finish(provider);
    return { ...claims, provider: provider.name, isToBeLinked: note === LINKING };
  }

  /** Logs in the user whom the identity is linked to. Gives false if there is none. */
  async login(identity: OidcIdentity): Promise<boolean> {
    const link = await this.credentials.find('oidc', keyOf(identity));
    const user = link && (await this.users.find(link.userId));
    if (!user || !(await this.credentials.use(link))) return false;
    this.auth.login(user);
    amendLogin(sessionOf(this.request), { provedAt: identity.provedAt });
    return true;
  }

  /** Gives false if the identity is another user's. */
  async link(user: User, identity: OidcIdentity): Promise<boolean> {
    const [userId, key] = [idOf(user), keyOf(identity)];
    const taken = await this.credentials.find('oidc', key);
    if (taken && (await this.users.find(taken.userId))) return taken.userId === userId;
    // Its user has been deleted, with no call of `Logins.forget()`.
    if (taken) await this.credentials.remove({ id: taken.id });
    const name = [identity.provider, identity.email].filter(Boolean).join(': ');
    return this.credentials.addWayIn({ userId, kind: 'oidc', key, name }, sessionOf(this.request));
  }

  async linksOf(user: User): Promise<OidcLink[]> {
    const links = await this.credentials.list(idOf(user), 'oidc');
    return links.map(({ id, name, createdAt, lastUsedAt }) => ({ id, name, createdAt, lastUsedAt }));
  }

  /** Gives whether the user had such a link. The last way in of a user with no password is refused. */
  unlink(user: User, id: number): Promise<boolean> {
    return this.credentials.removeWayIn(user, 'oidc', id);
  }

  #provider(id: string): OidcProvider {
    const provider = this.known.all.find((each) => each.id === id);
    if (!provider) throw new NotFoundError();
    return provider;
  }
}

function keyOf({ issuer, subject }: Claims): string {
  return JSON.stringify([issuer, subject]);
}
