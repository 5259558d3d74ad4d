import supertest from 'supertest';
import { recordLogin } from '../auth/login-record.js';
import { idOf, type User } from '../auth/users.js';
import type { Container } from '../container/container.js';
import { PlinthError } from '../plinth-error.js';
import { SessionStore } from '../session/session-store.js';
import { Session } from '../session/session.js';
import { SESSION_COOKIE, SESSION_LIFETIME } from '../session/sessions.js';
import { CookieJar } from './cookie-jar.js';
import { FilledForm, type FormValues } from './filled-form.js';

type Verb = 'get' | 'post' | 'put' | 'patch' | 'delete';

const MOST_REDIRECTS = 10;

/** One person at the app: supertest requests that keep their cookies. */
export class Visitor {
  readonly #origin: string;
  readonly #container: Container;
  readonly #publicOrigin: string;
  readonly #cookies = new CookieJar();
  readonly #headers: Record<string, string> = {};

  /** @internal */
  constructor(origin: string, container: Container, publicOrigin: string) {
    this.#origin = origin;
    this.#container = container;
    this.#publicOrigin = publicOrigin;
  }

  get(path: string): supertest.Test {
    return this.#request('get', path);
  }

  post(path: string): supertest.Test {
    return this.#request('post', path);
  }

  put(path: string): supertest.Test {
    return this.#request('put', path);
  }

  patch(path: string): supertest.Test {
    return this.#request('patch', path);
  }

  delete(path: string): supertest.Test {
    return this.#request('delete', path);
  }

  /**
   * Opens a page and submits its form, with the token and whatever else the form already holds. The form is the
   * one with these fields, or with this button's text.
   */
  async submit(
    path: string,
    values: FormValues = {},
    { button }: { button?: string } = {},
  ): Promise<supertest.Response> {
    const page = await this.get(path);
    const form = new FilledForm({ path, status: page.status, html: page.text ?? '' }, values, button);
    const { action = '', method, isMultipart } = form.submission;
    const Referer = page.request.url;
    const target = new URL(action, Referer);

    if (method === 'GET') {
      target.search = form.urlEncoded();
      return this.get(target.href).set({ Referer });
    }
    if (!isMultipart) return this.post(target.href).set({ Referer }).type('form').send(form.urlEncoded());
    const { type, bytes } = await form.multipart();
    return this.post(target.href).set({ Referer }).type(type).send(bytes);
  }

  /** Follows redirects to the page that they end on. */
  async follow(response: supertest.Response | PromiseLike<supertest.Response>): Promise<supertest.Response> {
    let current = await response;
    for (let count = 0; current.redirect; count++) {
      const { status, request } = current;
      const location = current.headers.location!;
      if (count === MOST_REDIRECTS) {
        throw new PlinthError(
          'E_REDIRECT_LOOP',
          `After ${count} redirects there is another, to ${location}.`,
        );
      }
      if (status >= 307 && request.method !== 'GET') {
        const problem = `A ${status} asks for the same ${request.method} at ${location}. Send it there yourself.`;
        throw new PlinthError('E_BAD_REDIRECT', problem);
      }
      current = await this.get(new URL(location, request.url).href);
    }
    return current;
  }

  /** Starts a session for the user, with no password and no second factor. */
  async loginAs(user: User, { cookieName = SESSION_COOKIE } = {}): Promise<this> {
    const session = new Session();
    session.logIn(idOf(user));
    recordLogin(session, { at: Date.now(), hasSecondFactor: true });
    await session.save(this.#container.resolve(SessionStore), SESSION_LIFETIME * 1000);
    this.#cookies.keep([`${cookieName}=${session.id}`]);
    return this;
  }

  /** Sends a new API token of the user's with every request. */
  async useTokenOf(user: User): Promise<this> {
    const { Tokens } = await import('../auth/tokens.js');
    const { token } = await this.#container.resolve(Tokens).issue(idOf(user));
    this.#headers.Authorization = `Bearer ${token}`;
    return this;
  }

  #request(verb: Verb, path: string): supertest.Test {
    const request = supertest(this.#origin)
      [verb](this.#pathOf(path))
      .set({ ...this.#headers, ...this.#cookies.header() });
    return request.on('response', (response: supertest.Response) =>
      this.#cookies.keep(response.get('Set-Cookie') ?? []),
    );
  }

  /** A full URL of the app, such as a mailed link, is as good as a path. */
  #pathOf(address: string): string {
    const { origin, pathname, search } = new URL(address, this.#origin);
    if (origin === this.#origin || origin === this.#publicOrigin) return pathname + search;
    throw new PlinthError(
      'E_OTHER_SITE',
      `${address} is not an address of this app, and a visitor stays on it.`,
    );
  }
}
