import { Container } from '../container/container.js';
import { requestScoped } from '../container/decorators.js';
import { isLocalPath } from '../controllers/redirects.js';
import { ForbiddenError, type HttpError } from '../http/http-error.js';
import { prefersJson } from '../http/incoming/negotiation.js';
import { isFromOwnPage, isNavigation } from '../http/incoming/page-requests.js';
import { routeOf } from '../http/server-request.js';
import { Logger } from '../logging/logger.js';
import { PlinthError } from '../plinth-error.js';
import { SessionStore } from '../session/session-store.js';
import { findSession, sessionOf, type Session } from '../session/session.js';
import { pageWithUnsentForm } from '../validation/failed-form.js';
import type { Preferences } from '../wording/reader.js';
import { phrase } from '../wording/wording.js';
import { isRecent, loginOf, recordLogin } from './login-record.js';
import { INTENDED_PAGE, INTENDED_PARAMETER, LoginRequiredError } from './login-required-error.js';
import { CodeRequiredError, isOpenWithoutCode, SecondFactor } from './second-factor.js';
import { permits, Tokens, type Ability } from './tokens.js';
import { idOf, UserSource, type User, type UserId } from './users.js';

/**
 * Says who may touch a record.
 *
 * @example const mayEdit: Rule<Article> = (user, article) => article.authorId === user.id;
 */
export type Rule<Subject> = (user: User, subject: Subject) => boolean;

export type TokenVerdict = 'accepted' | 'missing' | 'invalid' | 'unable';

/** Who is making this request. A middleware such as `LoadUser`, `RequireLogin` or `RequireToken` finds that out. */
@requestScoped()
export class Auth {
  #user: User | null | undefined;
  #waiting: User | undefined;

  /** @internal */
  constructor(
    private readonly container: Container,
    private readonly users: UserSource,
    private readonly tokens: Tokens,
    private readonly sessions: SessionStore,
    private readonly logger: Logger,
  ) {}

  /** The user, `null` for a guest, or `undefined` on a route where no middleware has looked. */
  get currentUser(): User | null | undefined {
    return this.#user;
  }

  /** The user. For a guest it throws what `RequireLogin` would. */
  get user(): User {
    if (this.#user) return this.#user;
    if (this.#user === undefined) this.#reportNoMiddleware();
    throw this.refusal();
  }

  /** @internal What turns a guest away. */
  refusal(): HttpError {
    const isForCode = this.#waiting && prefersJson(this.container.request!);
    return isForCode ? new CodeRequiredError() : new LoginRequiredError();
  }

  /** Starts the user's session, under a new id. Answer with a redirect, since the next page may ask for a second factor. */
  login(user: User): void {
    const request = this.container.request!;
    const userAgent = request.getHeaderLine('User-Agent').slice(0, 300);
    this.#session.logIn(idOf(user));
    recordLogin(this.#session, { at: Date.now(), userAgent, ip: request.ip });
    this.identify(user);
  }

  /** For a middleware with a scheme of its own: says who is making this one request, or with nobody that a guest is. */
  identify(user: User | null | undefined): void {
    // A user's `language` and `timeZone`, where the app has such columns.
    if (user) this.container.request?.state.exchange.reader?.prefer(user as Preferences);
    this.#user = user ?? null;
  }

  logout(): void {
    this.#session.destroy();
    this.#user = null;
  }

  /** Ends all of a user's sessions and tokens, as after a change of password. */
  async logoutEverywhere(userId: UserId): Promise<void> {
    await this.sessions.deleteAllOf(String(userId));
    await this.tokens.revokeAll(userId);
  }

  /** The page that a guest asked for before being sent to log in. It is given once. */
  intendedPage(): string | undefined {
    const request = this.container.request!;
    const loginPage = isFromOwnPage(request) ? URL.parse(request.getHeaderLine('Referer')) : null;
    const noted = this.#session.pull<string>(INTENDED_PAGE);
    const path =
      loginPage?.searchParams.get(INTENDED_PARAMETER) ?? noted ?? pageWithUnsentForm(this.#session);
    return path !== undefined && isLocalPath(path) ? path : undefined;
  }

  /** A guest may do nothing. */
  can<Subject>(rule: Rule<Subject>, subject: Subject): boolean {
    const verdict: unknown = this.#user ? rule(this.#user, subject) : false;
    if (typeof verdict === 'boolean') return verdict;
    throw new PlinthError(
      'E_INVALID_RULE',
      `The rule ${rule.name} must give true or false, and cannot be async.`,
    );
  }

  /** Throws a 403 unless the rule holds. A guest is sent to log in. */
  authorize<Subject>(rule: Rule<Subject>, subject: Subject): void {
    if (this.user && !this.can(rule, subject)) throw new ForbiddenError(phrase('auth.forbidden'));
  }

  /** @internal The user whose login counts as a guest's until it has its second factor. */
  get waitingUser(): User | undefined {
    return this.#waiting;
  }

  /** @internal */
  async loadFromSession(): Promise<User | null> {
    if (this.#user === undefined) {
      const { userId } = this.#session;
      const user = userId ? await this.users.find(userId) : undefined;
      if (user && this.container.has(SecondFactor) && (await this.#owesCode(user))) this.#waitForCode(user);
      else this.identify(user);
    }
    return this.#user ?? null;
  }

  /** @internal The user that a middleware has found, or else the session's. */
  async requireUser(): Promise<User> {
    if (findSession(this.container.request!)) await this.loadFromSession();
    return this.user;
  }

  /** @internal The token alone counts, whatever a session has said. */
  async loadFromToken(token: string | undefined, ability?: Ability): Promise<TokenVerdict> {
    this.identify(null);
    if (token === undefined) return 'missing';
    const grant = await this.tokens.grantOf(token);
    const user = grant && (await this.users.find(grant.userId));
    if (!user) return 'invalid';
    // Not awaited, so that a reader need not wait for another process's write.
    this.tokens
      .noteUse(grant)
      .catch((err: unknown) => this.logger.warn({ err }, "A token's last use could not be recorded"));
    if (!permits(grant, ability)) return 'unable';
    this.identify(user);
    return 'accepted';
  }

  get #session(): Session {
    return sessionOf(this.container.request!);
  }

  async #owesCode(user: User): Promise<boolean> {
    return !loginOf(this.#session).hasSecondFactor && this.container.resolve(SecondFactor).isOn(user);
  }

  #waitForCode(user: User): void {
    if (!isRecent(loginOf(this.#session).at)) return this.logout();
    const request = this.container.request!;
    [this.#user, this.#waiting] = [null, user];
    const isPage = request.getMethod() === 'GET' && isNavigation(request) && !prefersJson(request);
    if (isPage && !isOpenWithoutCode(routeOf(request)?.name)) throw new CodeRequiredError();
  }

  /** The visitor is refused as a guest is, which is safe. Only the log can say that logging in will not help. */
  #reportNoMiddleware(): void {
    const request = this.container.request!;
    const err = new PlinthError(
      'E_NO_AUTH_MIDDLEWARE',
      'The user is asked for, but no middleware has looked for one, so everybody is refused.\n' +
        'Give the route RequireLogin, RequireToken, LoadUser or LoadToken, ahead of whatever asks.',
    );
    const fields = { requestId: request.id, method: request.getMethod(), path: request.getPath(), err };
    this.logger.error(fields, 'The route has no auth middleware');
  }
}
