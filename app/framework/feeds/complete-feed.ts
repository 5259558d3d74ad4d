import type { DraftFeed, DraftItem } from './draft.js';
import type { CompleteFeed, FeedItem, FeedPart, ParsedFeedItem } from './feed.js';
import { feedIdOf, itemIdsOf } from './ids.js';
import { baseAmong, basesOf, resolveLink, resolveLinksIn, within, type Bases } from './links.js';
import { present } from './present.js';

/** Fills in ids and dates, and makes links absolute. Reading and writing both do, so that they agree. */
export function completeFeed(feed: DraftFeed, url: string | undefined): CompleteFeed {
  const bases = basesOf(feed, url);
  const { base } = bases;
  const ids = itemIdsOf(feed, url);
  const items = feed.items.map((item, at) => completeItem(item, ids[at]!, bases));

  return present({
    id: feedIdOf(feed, url),
    title: feed.title,
    description: feed.description || undefined,
    link: resolveLink(feed.link, base),
    feedUrl: resolveLink(feed.feedUrl, base),
    language: feed.language || undefined,
    copyright: feed.copyright || undefined,
    logo: resolveLink(feed.logo, base),
    updated: feed.updated ?? newestOf(items),
    ...listsOf(feed, base),
    namespaces: Object.keys(feed.namespaces ?? {}).length > 0 ? feed.namespaces : undefined,
    items,
  });
}

function completeItem(item: DraftItem, id: string, around: Bases): ParsedFeedItem {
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

  return present({
    id,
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
