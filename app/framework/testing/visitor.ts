import supertest from 'supertest';
import { idOf, type User } from '../auth/users.js';
import type { Container } from '../container/container.js';
import { PlinthError } from '../plinth-error.js';
import { SessionStore } from '../session/session-store.js';
import { Session } from '../session/session.js';
import { SESSION_COOKIE, SESSION_LIFETIME } from '../session/sessions.js';
import { CookieJar } from './cookie-jar.js';
import { formsIn, type HtmlForm } from './html-forms.js';

type Verb = 'get' | 'post' | 'put' | 'patch' | 'delete';

/** What to type or choose, by field name. A `File` is uploaded. */
export type FormValues = Readonly<Record<string, string | number | boolean | File | readonly string[]>>;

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
    const form = pickForm(page, path, Object.keys(values), button);
    const pressed = form.buttons.find(({ text }) => button === undefined || text === button);
    const kept = [...form.fields, ...(pressed?.fields ?? [])].filter(
      ([name]) => !Object.hasOwn(values, name),
    );
    const given = Object.entries(values).flatMap(([name, value]) =>
      [value].flat().map((one) => [name, one] as const),
    );
    const fields = [...kept, ...given].map(
      ([name, value]) => [name, value instanceof File ? value : String(value)] as const,
    );

    const Referer = this.#origin + this.#pathOf(path);
    const action = new URL(form.action ?? Referer, Referer).href;
    if (form.method === 'GET')
      return this.get(`${action.split(/[?#]/)[0]}?${asText(fields)}`).set({ Referer });
    if (!form.isMultipart) return this.post(action).set({ Referer }).type('form').send(asText(fields));

    const data = new FormData();
    for (const [name, value] of fields) data.append(name, value);
    const encoded = new Response(data);
    const bytes = Buffer.from(await encoded.arrayBuffer());
    return this.post(action)
      .set({ Referer, 'Content-Type': encoded.headers.get('Content-Type')! })
      .send(bytes);
  }

  /** Follows redirects to the page that they end on. */
  async follow(response: supertest.Response | PromiseLike<supertest.Response>): Promise<supertest.Response> {
    let current = await response;
    for (let count = 0; current.redirect; count++) {
      const location = current.headers.location!;
      if (count === MOST_REDIRECTS)
        throw new PlinthError(
          'E_REDIRECT_LOOP',
          `After ${count} redirects there is another, to ${location}.`,
        );
      current = await this.get(location);
    }
    return current;
  }

  /** Starts a session for the user, with no password. */
  async loginAs(user: User, { cookieName = SESSION_COOKIE } = {}): Promise<this> {
    const session = new Session();
    session.logIn(idOf(user));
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

function pickForm(
  page: supertest.Response,
  path: string,
  names: string[],
  button: string | undefined,
): HtmlForm {
  const forms = formsIn(page.text ?? '').filter(
    (form) =>
      names.every((name) => form.names.has(name)) &&
      (button === undefined || form.buttons.some(({ text }) => text === button)),
  );
  if (forms.length === 1) return forms[0]!;
  const wanted = [
    ...names.map((name) => `a field "${name}"`),
    ...(button ? [`a button "${button}"`] : []),
  ].join(', ');
  throw new PlinthError(
    'E_NO_FORM',
    `${path} (status ${page.status}) has ${forms.length} forms with ${wanted || 'anything'}. Name the fields or the button of one.`,
  );
}

function asText(fields: (readonly [string, string | File])[]): string {
  // As a browser does where a form lacks its enctype.
  return String(
    new URLSearchParams(
      fields.map(([name, value]): [string, string] => [name, value instanceof File ? value.name : value]),
    ),
  );
}
