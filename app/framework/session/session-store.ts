export type SessionData = Record<string, unknown>;

export interface SessionRecord {
  data: SessionData;
  /** The id of the user who is logged in. */
  userId: string | null;
  /** In milliseconds since 1970. */
  expiresAt: number;
}

/** Keeps sessions under the hash of their id. An expired one counts as missing. */
export abstract class SessionStore {
  abstract read(key: string): Promise<SessionRecord | undefined>;
  abstract create(key: string, record: SessionRecord): Promise<void>;
  /** Changes a record in one step that no other can interleave with. Gives false if it is missing. */
  abstract update(key: string, change: (record: SessionRecord) => SessionRecord): Promise<boolean>;
  /** Gives the record that it deleted. */
  abstract delete(key: string): Promise<SessionRecord | undefined>;
  abstract deleteAllOf(userId: string): Promise<void>;
}

/** A store that can also show a user their logins. */
export abstract class ListingSessionStore extends SessionStore {
  /** The user's sessions that have not expired, by their keys. */
  abstract listOf(userId: string): Promise<Map<string, SessionRecord>>;
}
