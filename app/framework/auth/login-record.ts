import type { SessionData } from '../session/session-store.js';
import type { Session } from '../session/session.js';

const KEY = 'plinth.login';
const FRESH_FOR = 10 * 60 * 1000;

/** What a session knows of how its login began. One that an older Plinth began knows nothing. */
export interface LoginRecord {
  /** In milliseconds since 1970. */
  at?: number;
  /** When the user last proved who they are, if another site says that this was before `at`. */
  provedAt?: number;
  userAgent?: string;
  ip?: string;
  hasSecondFactor?: boolean;
}

export function loginOf(session: Session): LoginRecord {
  return session.get<LoginRecord>(KEY) ?? {};
}

export function loginIn(data: SessionData): LoginRecord {
  return data[KEY] ?? {};
}

export function recordLogin(session: Session, login: LoginRecord): void {
  session.set(KEY, login);
}

export function amendLogin(session: Session, more: LoginRecord): void {
  recordLogin(session, { ...loginOf(session), ...more });
}

export function isRecent(moment = 0): boolean {
  return Date.now() - moment < FRESH_FOR;
}
