import { SessionStore, type SessionRecord } from './session-store.js';

const MOST_SESSIONS = 50_000;

/** Keeps sessions in this process, so a restart ends them. Past 50,000, the longest unchanged one goes. */
export class MemorySessionStore extends SessionStore {
  /** In the order of their last change. */
  readonly #records = new Map<string, SessionRecord>();

  async read(key: string): Promise<SessionRecord | undefined> {
    return this.#live(key);
  }

  async create(key: string, record: SessionRecord): Promise<void> {
    for (const [oldest, { expiresAt }] of this.#records) {
      if (expiresAt > Date.now() && this.#records.size < MOST_SESSIONS) break;
      this.#records.delete(oldest);
    }
    this.#records.set(key, structuredClone(record));
  }

  async update(key: string, change: (record: SessionRecord) => SessionRecord): Promise<boolean> {
    const record = this.#live(key);
    this.#records.delete(key);
    if (record) this.#records.set(key, structuredClone(change(record)));
    return record !== undefined;
  }

  async delete(key: string): Promise<SessionRecord | undefined> {
    const record = this.#live(key);
    this.#records.delete(key);
    return record;
  }

  async deleteAllOf(userId: string): Promise<void> {
    for (const [key, record] of this.#records) if (record.userId === userId) this.#records.delete(key);
  }

  #live(key: string): SessionRecord | undefined {
    const record = this.#records.get(key);
    return record && record.expiresAt > Date.now() ? structuredClone(record) : undefined;
  }
}
