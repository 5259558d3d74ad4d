import { ENGLISH, type Phrase, type Wording } from '../wording/wording.js';

export type NoticeType = 'success' | 'info' | 'warning' | 'error';

/** A message for the user: an entry in the envelope's `messages`, or a flash message. */
export interface Notice {
  type: NoticeType;
  message: string;
  /** A stable name for programs to act on, such as `too_small`. */
  code?: string;
  /** The input field that the message is about. */
  field?: string;
}

/** One message or several, each as text or in full. */
export type Notices = string | Notice | readonly (string | Notice)[];

export function toNotices(input: Notices, type: NoticeType): Notice[] {
  return [input].flat().map((entry) => (typeof entry === 'string' ? { type, message: entry } : entry));
}

// Kept beside the notices, which go into JSON as they are.
const phrases = new WeakMap<Notice, Phrase>();

/** An error's notice. It is in English until `worded()` is told who reads it. */
export function errorNotice(said: string | Phrase, details: Pick<Notice, 'code' | 'field'>): Notice {
  if (typeof said !== 'function') return { type: 'error', message: said, ...details };
  const notice: Notice = { type: 'error', message: said(ENGLISH), ...details };
  phrases.set(notice, said);
  return notice;
}

export function phraseOf(notice: Notice): Phrase {
  const said = phrases.get(notice);
  // An app may have changed the text.
  return said?.(ENGLISH) === notice.message ? said : (wording) => wording.resolve(notice.message);
}

/** The notices in a reader's language. */
export function worded(notices: readonly Notice[], wording: Wording): readonly Notice[] {
  if (wording === ENGLISH) return notices;
  return notices.map((notice) => ({ ...notice, message: phraseOf(notice)(wording) }));
}
