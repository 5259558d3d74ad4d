import type { Notice, NoticeType } from '../http/notice.js';
import type { Session } from './session.js';

const KEY = 'plinth.flash';
const MOST_WAITING = 20;

/** Messages for the visitor. They wait until a page shows them with `flashes()`, however many requests later. */
export class Flash {
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  success(message: string): void {
    this.#add('success', message);
  }

  info(message: string): void {
    this.#add('info', message);
  }

  warning(message: string): void {
    this.#add('warning', message);
  }

  error(message: string): void {
    this.#add('error', message);
  }

  /** Gives the waiting messages, and removes them. */
  take(): Notice[] {
    const taken = this.#session.get<Notice[]>(KEY) ?? [];
    // One that an overlapping request adds meanwhile has not been shown, and stays.
    if (taken.length > 0)
      this.#session.updateIfPossible<Notice[]>(KEY, (waiting = []) => waiting.slice(taken.length));
    return taken;
  }

  #add(type: NoticeType, message: string): void {
    const add = (waiting: Notice[] = []): Notice[] => [...waiting, { type, message }].slice(-MOST_WAITING);
    // Without its message, a failure would pass for a success.
    if (type === 'error') this.#session.update(KEY, add);
    else this.#session.updateIfPossible(KEY, add);
  }
}
