import { JSON_FEED_VERSION, type CompleteFeed, type FeedAuthor, type ParsedFeedItem } from '../feed.js';
import { htmlToText, textToHtml } from '../markup.js';
import { present } from '../present.js';
import type { JsonExtension } from '../reading/json-extension.js';

export function toJsonFeed(feed: CompleteFeed): string {
  const json = JSON.stringify({
    version: JSON_FEED_VERSION,
    title: feed.title,
    description: feed.description,
    home_page_url: feed.link,
    feed_url: feed.feedUrl,
    language: feed.language,
    icon: feed.logo,
    authors: unlessEmpty(feed.authors.map(authorOf)),
    _plinth: extensionOf(feed, {
      id: feed.id === (feed.feedUrl ?? feed.link) ? undefined : feed.id,
      updated: feed.updated?.toISOString(),
      copyright: feed.copyright,
      categories: unlessEmpty(feed.categories),
      namespaces: feed.namespaces,
    }),
    items: feed.items.map(itemOf),
  });
  // Plainly spelt, the marker would be read as one that is left over from XML.
  return json.replaceAll('![CDATA[', String.raw`\u0021[CDATA[`);
}

function itemOf(item: ParsedFeedItem): object {
  const summary = item.summary && htmlToText(item.summary);
  return {
    id: item.id,
    url: item.link,
    title: item.title,
    summary,
    // An item must have content, so its summary stands in, and the extension says that there is none.
    content_html: item.content ?? item.summary ?? '',
    date_published: item.published,
    date_modified: item.updated,
    authors: unlessEmpty(item.authors.map(authorOf)),
    tags: unlessEmpty(item.categories.map(({ name }) => name)),
    attachments: unlessEmpty(
      item.enclosures.map(({ url, type, length }) => ({ url, mime_type: type, size_in_bytes: length })),
    ),
    _plinth: extensionOf(item, {
      summary: textToHtml(summary ?? '') === item.summary ? undefined : item.summary,
      content: item.summary && !item.content ? '' : undefined,
      categories: item.categories.some(({ label, scheme }) => label || scheme) ? item.categories : undefined,
    }),
  };
}

function extensionOf(
  { authors, elements }: CompleteFeed | ParsedFeedItem,
  own: JsonExtension,
): object | undefined {
  const hasEmail = authors.some(({ email, url }) => email || url?.startsWith('mailto:'));
  return unlessEmpty(
    present({ ...own, authors: hasEmail ? authors : undefined, elements: unlessEmpty(elements) }),
  );
}

function authorOf({ name, email, url }: FeedAuthor): object {
  return { name, url: url ?? (email && `mailto:${email}`) };
}

function unlessEmpty<T extends object>(value: T): T | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}
