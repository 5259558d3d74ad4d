import type { ServerRequest } from '../http/server-request.js';
import { toJson } from '../http/to-json.js';
import { PlinthError } from '../plinth-error.js';
import { digestOf, newSecret } from '../secrets.js';
import type { SessionData, SessionRecord, SessionStore } from './session-store.js';

// Not `session`, which is what Express's `req.session` becomes in a mounted app.
export const SESSION_ATTRIBUTE = 'plinth.session';

type Change = (data: Map<string, unknown>) => unknown;

/**
 * A visitor's data between requests. Values are kept as JSON, and are saved before the response leaves.
 *
 * @example this.session.set('theme', 'dark');
 */
export class Session {
  readonly #stored: { id: string; record: SessionRecord } | undefined;
  #id: string | undefined;
  #userId: string | null;
  readonly #data: Map<string, unknown>;
  /** They are replayed on what the store holds at the end, so overlapping requests keep each other's changes. */
  #changes: Change[] = [];
  #fate: 'kept' | 'moved' | 'ended' = 'kept';
  #loggedIn = false;
  #dispensableChanges = 0;

  /** @internal */
  constructor(stored?: { id: string; record: SessionRecord }) {
    this.#stored = stored;
    this.#id = stored?.id;
    this.#userId = stored?.record.userId ?? null;
    this.#data = new Map(Object.entries(stored?.record.data ?? {}));
  }

  /** A copy of the value: to change it, `set()` it again. */
  get<T = unknown>(key: string): T | undefined {
    return structuredClone(this.#data.get(key)) as T | undefined;
  }

  has(key: string): boolean {
    return this.#data.has(key);
  }

  set(key: string, value: unknown): void {
    if (value === undefined) return this.delete(key);
    const json = toJson(value);
    this.#change((data) => data.set(key, JSON.parse(json)));
  }

  /** Changes a value by a pure function, which runs again on the latest value when the session is saved. */
  update<T>(key: string, change: (value: T | undefined) => T): void {
    this.#change((data) => data.set(key, JSON.parse(toJson(change(data.get(key) as T | undefined)))));
  }

  delete(key: string): void {
    if (this.#data.has(key)) this.#change((data) => data.delete(key));
  }

  /** Gives a value and deletes it. */
  pull<T = unknown>(key: string): T | undefined {
    const value = this.get<T>(key);
    this.delete(key);
    return value;
  }

  /** Moves the data to a new id. The old id, and the CSRF tokens made from it, stop working. */
  regenerate(): void {
    this.#id = newSecret();
    if (this.#fate === 'kept') this.#fate = 'moved';
  }

  /** Ends the session. Whatever is set afterwards, such as a flash message, starts a new one. */
  destroy(): void {
    this.#id = undefined;
    this.#userId = null;
    this.#data.clear();
    this.#changes = [];
    this.#fate = 'ended';
  }

  /** @internal As `update()`, for a value that the visitor can do without if the store fails. */
  updateIfPossible<T>(key: string, change: (value: T | undefined) => T): void {
    this.update(key, change);
    this.#dispensableChanges++;
  }

  /** @internal Whether the response would be untrue if the session could not be saved. */
  get mustBeSaved(): boolean {
    const isNew = this.#id !== this.#stored?.id;
    return isNew || this.#fate !== 'kept' || this.#changes.length > this.#dispensableChanges;
  }

  /** @internal Asking for the id starts the session. */
  get id(): string {
    return (this.#id ??= newSecret());
  }

  /** @internal */
  get isStarted(): boolean {
    return this.#id !== undefined || this.#data.size > 0;
  }

  /** @internal */
  get userId(): string | null {
    return this.#userId;
  }

  /** @internal Another user's data does not carry over, and a guest's does. */
  logIn(userId: string): void {
    if (this.#userId !== null && this.#userId !== userId) this.destroy();
    this.regenerate();
    this.#userId = userId;
    this.#loggedIn = true;
  }

  /** @internal Gives the id to put in the cookie, `null` to remove the cookie, or `undefined` to leave it. */
  async save(store: SessionStore, lifetime: number): Promise<string | null | undefined> {
    const stored = this.#stored;
    const expiresAt = Date.now() + lifetime;
    if (stored && this.#fate === 'kept') {
      // The expiry moves in steps, so that most requests write nothing.
      const isDue = expiresAt - stored.record.expiresAt > lifetime / 100;
      if (this.#changes.length === 0 && !isDue) return undefined;
      const change = (latest: SessionRecord): SessionRecord => ({
        ...latest,
        data: this.#replayedOn(latest.data),
        expiresAt: isDue ? expiresAt : latest.expiresAt,
      });
      // If it has gone, the visitor has logged out meanwhile, and stays so.
      return (await store.update(digestOf(stored.id), change)) && isDue ? stored.id : undefined;
    }

    const deleted = stored && (await store.delete(digestOf(stored.id)));
    if (!this.isStarted) return stored && null;
    const earlier = this.#fate === 'moved' ? deleted : undefined;
    const userId = this.#loggedIn ? this.#userId : (earlier?.userId ?? null);
    await store.create(digestOf(this.id), { data: this.#replayedOn(earlier?.data ?? {}), userId, expiresAt });
    return this.id;
  }

  #change(change: Change): void {
    change(this.#data);
    this.#changes.push(change);
  }

  #replayedOn(stored: SessionData): SessionData {
    const data = new Map(Object.entries(stored));
    for (const change of this.#changes) change(data);
    return Object.fromEntries(data);
  }
}

export function findSession(request: ServerRequest): Session | undefined {
  return request.getAttribute(SESSION_ATTRIBUTE) as Session | undefined;
}

/** The request's session, for a middleware. A controller has `this.session`. */
export function sessionOf(request: ServerRequest): Session {
  const session = findSession(request);
  if (session) return session;
  throw new PlinthError(
    'E_NO_SESSION',
    `${request.getMethod()} ${request.getPath()} has no session. Put Sessions first in its router's middleware.`,
  );
}
