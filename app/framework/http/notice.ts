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
