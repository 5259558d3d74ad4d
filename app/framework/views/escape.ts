import { toJson } from '../http/text/to-json.js';

const SPECIAL = /["&'<>]/;
const MARKS = ['"', '&', "'", '<', '>'];
/** From this length on, a search for each mark is quicker than the regular expression. */
const LONG = 100;
/** By character code, up to the last that has one. */
const ENTITIES = Array.from(
  { length: 63 },
  (_, code) => ({ 34: '&quot;', 38: '&amp;', 39: '&#39;', 60: '&lt;', 62: '&gt;' })[code] ?? '',
);
const SAFE_SCHEMES = new Set(['http', 'https', 'mailto', 'tel', 'sms', 'ftp']);

/** A value as a page shows it: `null` and `undefined` as nothing. */
export function toText(value: unknown): string {
  return typeof value === 'string' ? value : String((value as string | null) ?? '');
}

/** Text that is safe between tags and inside a quoted attribute. */
export function escapeHtml(value: unknown): string {
  if (typeof value === 'number') return String(value);
  const text = toText(value);
  // Most values need no change, and the others get one pass: this is where a page spends its time.
  const first = text.length > LONG && !MARKS.some((mark) => text.includes(mark)) ? -1 : text.search(SPECIAL);
  if (first < 0) return text;
  let escaped = '';
  let copied = 0;
  for (let at = first; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const entity = code < ENTITIES.length ? ENTITIES[code]! : '';
    if (entity === '') continue;
    escaped += text.slice(copied, at) + entity;
    copied = at + 1;
  }
  return escaped + text.slice(copied);
}

/** The address itself if it is relative or of a harmless scheme, else `#`. */
export function safeUrl(value: unknown): string {
  const url = toText(value);
  if (url.startsWith('/')) return url;
  // Browsers skip white space and control characters when they read a scheme.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url.replaceAll(/[\s\p{Cc}]/gu, ''))?.[1];
  return scheme === undefined || SAFE_SCHEMES.has(scheme.toLowerCase()) ? url : '#';
}

/** JSON that cannot end the script element around it. */
export function scriptJson(value: unknown): string {
  const unicodeEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return toJson(value).replaceAll(/[&'<>\u2028\u2029]/g, unicodeEscape);
}
