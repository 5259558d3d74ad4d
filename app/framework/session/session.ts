import type { ServerRequest } from '../http/server-request.js';
import { toJson } from '../http/text/to-json.js';
import { PlinthError } from '../plinth-error.js';
import { digestOf, newSecret } from '../secrets.js';
import type { SessionData, SessionRecord, SessionStore } from './session-store.js';

// Not `session`, which is what Express's `req.session` becomes in a mounted app.
export const SESSION_ATTRIBUTE = 'plinth.session';

/** In milliseconds: how long a guest's messages and typed values wait. */
export const GUEST_STAY = 60 * 60 * 1000;

/** An id starts with the key of its CSRF tokens. Until a guest stores something, the cookie is that key alone. */
const TOKEN_KEY = /^[\w-]{43}/;

export interface StoredSession {
  id: string;
  record: SessionRecord;
}

type Change = (data: Map<string, unknown>) => unknown;

/**
 * A visitor's data between requests. Values are kept as JSON, and are saved before the response leaves.
 *
 * @example this.session.set('theme', 'dark');
 */
export class Session {
  /** @internal What is to run between saving the session and sending the response. Too late, it is `undefined`. */
  afterSave: (() => Promise<void>)[] | undefined = [];
  readonly #stored: StoredSession | undefined;
  #id: string | undefined;
  #tokenKey: string | undefined;
  #keyUse: 'unused' | 'used' | 'made' = 'unused';
  #userId: string | null;
  readonly #data: Map<string, unknown>;
  /** They are replayed on what the store holds at the end, so overlapping requests keep each other's changes. */
  #changes: Change[] = [];
  #fate: 'kept' | 'moved' | 'ended' | 'replaced' = 'kept';
  #loggedIn = false;
  #dispensableChanges = 0;

  /** @internal `cookie` is what the visitor has sent, whether or not the store knows it. */
  constructor(stored?: StoredSession, cookie = '') {
    this.#stored = stored;
    this.#id = stored?.id;
    this.#tokenKey = TOKEN_KEY.exec(stored?.id ?? cookie)?.[0];
    this.#userId = stored?.record.userId ?? null;
    this.#data = new Map(Object.entries(stored?.record.data ?? {}));
  }

  /** A copy of the value: to change it, `set()` it again. */
  get<T = unknown>(key: string): T | undefined {
    const value = this.#data.get(key);
    return (typeof value === 'object' ? structuredClone(value) : value) as T | undefined;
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
    this.#id = this.#tokenKey = newSecret();
    if (this.#fate === 'kept') this.#fate = 'moved';
  }

  /** Ends the session. Whatever is set afterwards, such as a flash message, starts a new one. */
  destroy(): void {
    this.#id = this.#tokenKey = undefined;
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

  /** @internal Asking for the id starts the session. Its end is always new, so nobody can plant one. */
  get id(): string {
    if (this.#id) return this.#id;
    return (this.#id = this.#tokenKey ? this.#tokenKey + newSecret() : (this.#tokenKey = newSecret()));
  }

  /** @internal The id that a login or `regenerate()` has given it during this request. */
  get newId(): string | undefined {
    return this.#fate === 'kept' ? undefined : this.#id;
  }

  /** @internal Whether the action has begun or ended a session on purpose. */
  get hasChangedHands(): boolean {
    return this.#fate !== 'kept';
  }

  /** @internal */
  get hasEnded(): boolean {
    return this.#fate === 'ended';
  }

  /** @internal */
  get tokenKey(): string | undefined {
    return this.#tokenKey;
  }

  /** @internal Whether the response may hold something that is for this visitor alone. */
  get isPersonal(): boolean {
    return this.#id !== undefined || this.#stored !== undefined || this.#keyUse !== 'unused';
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

  /** @internal Goes on under a new id, with its user and its data, though the store has lost it. */
  outliveStored(): void {
    if (this.#userId === null) return;
    this.logIn(this.#userId);
    for (const [key, value] of this.#data) this.set(key, value);
  }

  /** @internal The key for a new token. It needs a cookie, and no row. */
  useTokenKey(): string {
    if (this.#keyUse !== 'made') this.#keyUse = this.#tokenKey ? 'used' : 'made';
    return (this.#tokenKey ??= newSecret());
  }

  /** @internal Gives the visitor the session that another of their requests has made and saved. */
  replaceWith(id: string): void {
    this.#id = id;
    this.#tokenKey = TOKEN_KEY.exec(id)![0];
    this.#fate = 'replaced';
  }

  /** @internal Gives what to put in the cookie, `null` to remove the cookie, or `undefined` to leave it. */
  async save(store: SessionStore, lifetime: number): Promise<string | null | undefined> {
    const stored = this.#stored;
    if (this.#fate === 'replaced') return this.#id;
    if (stored && this.#fate === 'kept') return this.#saveChanges(stored, store, lifetime);

    const deleted = stored && (await store.delete(digestOf(stored.id)));
    if (this.#id === undefined && this.#data.size === 0)
      return this.#keyUse === 'made' && this.#tokenKey ? this.#tokenKey : stored && null;
    const earlier = this.#fate === 'moved' ? deleted : undefined;
    const userId = this.#loggedIn ? this.#userId : (earlier?.userId ?? null);
    const data = this.#replayedOn(earlier?.data ?? {});
    const stay = isPassing(userId, Object.keys(data)) ? Math.min(lifetime, GUEST_STAY) : lifetime;
    await store.create(digestOf(this.id), { data, userId, expiresAt: Date.now() + stay });
    return this.id;
  }

  async #saveChanges(
    { id, record }: StoredSession,
    store: SessionStore,
    lifetime: number,
  ): Promise<string | undefined> {
    const isGuestStay = isPassing(this.#userId, [...this.#data.keys()]);
    const stay = isGuestStay ? Math.min(lifetime, GUEST_STAY) : lifetime;
    const expiresAt = Date.now() + stay;
    // The expiry moves in steps, so that most requests write nothing.
    const isDue = expiresAt - record.expiresAt > stay / 100;
    if (this.#changes.length === 0 && (!isDue || isGuestStay)) return undefined;
    const change = (latest: SessionRecord): SessionRecord => ({
      ...latest,
      data: this.#replayedOn(latest.data),
      expiresAt: Math.max(latest.expiresAt, isDue ? expiresAt : 0),
    });
    // If it has gone, the visitor has logged out meanwhile, and stays so.
    return (await store.update(digestOf(id), change)) && isDue ? id : undefined;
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

/** A guest for whom only the framework keeps something, which is never needed for long. */
function isPassing(userId: string | null, keys: string[]): boolean {
  return userId === null && keys.every((key) => key.startsWith('plinth.'));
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
