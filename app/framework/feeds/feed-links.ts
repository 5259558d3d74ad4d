import { mediaTypeOf } from '../http/message/media-type.js';
import { MEDIA_TYPES, type ParsedFeed } from './feed.js';
import { baseAmong, resolveLink } from './links.js';
import { walk } from './markup.js';
import { present } from './present.js';
import { decodeText } from './reading/decode-text.js';

/** A feed that a page offers. */
export interface FeedLink {
  url: string;
  format: ParsedFeed['format'];
  title?: string;
}

const FORMATS: ReadonlyMap<string, FeedLink['format']> = new Map([
  [MEDIA_TYPES.rss, 'rss'],
  [MEDIA_TYPES.atom, 'atom'],
  [MEDIA_TYPES.json, 'json'],
  ['application/rdf+xml', 'rdf'],
]);

/** The feeds that a page's `<link>` and `<a>` elements mark as such, each once. */
export function feedLinksIn(page: Buffer, pageUrl: string, charset: string | undefined): FeedLink[] {
  const meta = /<meta[^<>]+charset=["']?([\w-]+)/i.exec(page.toString('latin1', 0, 2048))?.[1];
  const html = decodeText(page, charset ?? meta).text;
  let base: string | undefined;
  const links: Record<string, string | undefined>[] = [];
  walk(html, {
    onopentag(name, attributes) {
      if (name === 'base') base ??= baseAmong(resolveLink(attributes.href, pageUrl));
      if (name === 'a' || (name === 'link' && /\b(?:alternate|feed)\b/i.test(attributes.rel ?? '')))
        links.push(attributes);
    },
  });

  const found = new Map<string, FeedLink>();
  for (const { href, type = '', title } of links) {
    const url = baseAmong(resolveLink(href?.trim(), base ?? pageUrl));
    const mediaType = mediaTypeOf(type);
    // JSON Feed 1.0 shares its type with every API that a page may link to.
    const isOldJson = mediaType === 'application/json' && /feed/i.test(`${href} ${title}`);
    const format = isOldJson ? 'json' : FORMATS.get(mediaType);
    if (url && format && !found.has(url))
      found.set(url, present({ url, format, title: title?.trim() || undefined }));
  }
  return [...found.values()];
}
