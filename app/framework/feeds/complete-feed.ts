import { createHash } from 'node:crypto';
import type { CompleteFeed, Feed, FeedItem, FeedPart, ParsedFeedItem } from './feed.js';
import { baseAmong, resolveLink, resolveLinksIn } from './links.js';
import { present } from './present.js';

/** A feed as its document has it, with each `xml:base` that its links depend on. */
export interface DraftFeed extends Feed {
  xmlBase?: string;
  items: DraftItem[];
}

export interface DraftItem extends FeedItem {
  xmlBase?: string;
  summaryBase?: string;
  contentBase?: string;
}

/** Fills in ids and dates, and makes links absolute. Reading and writing both do, so that they agree. */
export function completeFeed(feed: DraftFeed, url: string | undefined): CompleteFeed {
  const location = baseAmong(url, feed.feedUrl, feed.link);
  const declared = within(feed.xmlBase, location);
  const base = declared ?? location;
  const [feedUrl, link] = [resolveLink(feed.feedUrl, base), resolveLink(feed.link, base)];

  const uses = new Map<unknown, number>();
  for (const item of feed.items) uses.set(item.link, (uses.get(item.link) ?? 0) + 1);
  const items = feed.items.map((item) =>
    completeItem(item, { declared, base, ownsLink: uses.get(item.link) === 1 }),
  );

  return present({
    id: feed.id || (baseAmong(feedUrl, link) ?? hashOf(feed.title)),
    title: feed.title,
    description: feed.description || undefined,
    link,
    feedUrl,
    language: feed.language || undefined,
    copyright: feed.copyright || undefined,
    logo: resolveLink(feed.logo, base),
    updated: feed.updated ?? newestOf(items),
    ...listsOf(feed, base),
    namespaces: Object.keys(feed.namespaces ?? {}).length > 0 ? feed.namespaces : undefined,
    items,
  });
}

interface Surroundings {
  /** The feed's `xml:base`. */
  declared: string | undefined;
  /** That, or else the feed's address. */
  base: string | undefined;
  /** Some feeds link every item to the same page, which then identifies none of them. */
  ownsLink: boolean;
}

function completeItem(item: DraftItem, around: Surroundings): ParsedFeedItem {
  const declared = within(item.xmlBase, around.base) ?? around.declared;
  const base = declared ?? around.base;
  const link = resolveLink(item.link, base);
  // An item's HTML is a copy from its page, so its links are relative to that, unless the feed says otherwise.
  const html = (markup: string | undefined, own: string | undefined): string | undefined =>
    resolveLinksIn(markup || undefined, baseAmong(within(own, base), declared, link, base));
  const enclosures = (item.enclosures ?? []).flatMap(({ url: given, type, length }) => {
    const url = resolveLink(given, base);
    return url ? [present({ url, type, length: length && length > 0 ? length : undefined })] : [];
  });
  const text = [item.title, item.link, item.summary, item.content, item.enclosures?.[0]?.url, item.published];

  return present({
    id: item.id || (around.ownsLink && link) || hashOf(text),
    title: item.title || undefined,
    link,
    summary: html(item.summary, item.summaryBase),
    content: html(item.content, item.contentBase),
    published: item.published,
    updated: item.updated ?? item.published,
    ...listsOf(item, base),
    enclosures,
  });
}

function listsOf(
  { authors, categories, elements }: FeedPart,
  base: string | undefined,
): Pick<ParsedFeedItem, 'authors' | 'categories' | 'elements'> {
  return {
    authors: (authors ?? [])
      .map(({ name, email, url }) => present({ name, email, url: resolveLink(url, base) }))
      .filter((author) => author.name || author.email || author.url),
    categories: (categories ?? []).filter(({ name }) => name).map(present),
    elements: elements ?? {},
  };
}

function newestOf(items: FeedItem[]): Date | undefined {
  let newest: Date | undefined;
  for (const { updated } of items) if (updated && (!newest || updated > newest)) newest = updated;
  return newest;
}

function within(xmlBase: string | undefined, outer: string | undefined): string | undefined {
  return baseAmong(resolveLink(xmlBase, outer));
}

function hashOf(value: unknown): string {
  return `urn:sha256:${createHash('sha256').update(JSON.stringify(value)).digest('hex')}`;
}
