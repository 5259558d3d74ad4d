import { escapeHtml } from '../views/escape.js';
import type { DraftFeed } from './draft.js';
import { edited, walk, type Edit } from './markup.js';

const SAFE_SCHEME = /^(?:https?|ftp|mailto|magnet):$/;
const HAS_SCHEME = /^[a-z][a-z\d+.-]*:/i;
const MAY_BE_RELATIVE = /(?:href|src|poster)\s*=\s*(?!["']?(?:https?:|#))|srcset/i;

/** The absolute form of a link, where `base` allows one. A link such as `javascript:` is absent. */
export function resolveLink(link: string | undefined, base: string | undefined): string | undefined {
  if (!link) return undefined;
  const given = link.replace(/^www\.(?=[\w-]+\.[a-z])/i, 'http://$&');
  // Where there is no base, any will do to learn the scheme that a browser would see.
  const against = base ?? 'https://base.invalid';
  const url = URL.canParse(given, against) ? new URL(given, against) : undefined;
  if (!url || !SAFE_SCHEME.test(url.protocol)) return undefined;
  if (HAS_SCHEME.test(given)) return /\s/.test(given) ? url.href : given;
  return base || given.startsWith('//') ? url.href : given;
}

/** The first of `candidates` that other links can be resolved against. */
export function baseAmong(...candidates: (string | undefined)[]): string | undefined {
  return candidates.find((url) => url !== undefined && /^https?:\/\//i.test(url) && URL.canParse(url));
}

/** The base that an `xml:base` sets. */
export function within(xmlBase: string | undefined, outer: string | undefined): string | undefined {
  return baseAmong(resolveLink(xmlBase, outer));
}

export interface Bases {
  /** The feed's address. */
  location: string | undefined;
  /** The feed's `xml:base`. */
  declared: string | undefined;
  /** That, or else its address. */
  base: string | undefined;
}

export function basesOf(feed: DraftFeed, url: string | undefined): Bases {
  const location = baseAmong(url, feed.feedUrl, feed.link);
  const declared = within(feed.xmlBase, location);
  return { location, declared, base: declared ?? location };
}

/** Makes the relative links in HTML absolute, and leaves every other character as it is. */
export function resolveLinksIn(html: string | undefined, base: string | undefined): string | undefined {
  if (!html || !base || !MAY_BE_RELATIVE.test(html)) return html;
  const absolute = (link: string): string =>
    link === '' || link.startsWith('#') || HAS_SCHEME.test(link) ? link : (resolveLink(link, base) ?? link);
  const edits: Edit[] = [];
  walk(html, {
    onattribute(name, value) {
      let resolved = value;
      if (['href', 'src', 'poster'].includes(name)) resolved = absolute(value.trim());
      if (name === 'srcset') resolved = value.replaceAll(/(?<=^\s?|,\s)[^\s,]\S*/g, absolute);
      if (resolved === value) return;
      edits.push([this.startIndex, this.endIndex, `${name}="${escapeHtml(resolved)}"`]);
    },
  });
  return edited(html, edits);
}
