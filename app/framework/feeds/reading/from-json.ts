import type { JsonFeed } from 'feedsmith';
import { load } from '../../commonjs.js';
import { messageOf, PlinthError } from '../../plinth-error.js';
import type { DraftFeed, DraftItem } from '../complete-feed.js';
import { JSON_FEED_VERSION, type FeedAuthor } from '../feed.js';
import { textToHtml, withoutControls } from '../markup.js';
import type { DateReader } from './dates.js';
import { named } from './from-atom.js';
import { extensionReader, type JsonExtension } from './json-extension.js';

// A string, a comma that ends a list or an object, or an id that is a whole number.
const LOOSE = /"[^"\\]*(?:\\.[^"\\]*)*"?|,(?=\s*[\]}])|(?=\d)(?<="id"\s*:\s*)\d+(?=\s*[,}])/gs;

/** The JSON in a document that is a JSON Feed, but for any warning or comment around it. */
export function jsonIn(text: string): string | undefined {
  const start = text.search(/^\{\s*"|\{\s*"version"\s*:\s*"[^"]*jsonfeed\.org/);
  const isQuoted = /<(?:[?!]|html|body|rss|feed|rdf)/i.test(text.slice(0, Math.max(start, 0)));
  if (start < 0 || isQuoted) return undefined;
  const end = text.lastIndexOf('}');
  return end < start ? text.slice(start) : text.slice(start, end + 1);
}

export function fromJson(text: string, date: DateReader): DraftFeed | undefined {
  const { detectJsonFeed, parseJsonFeed } = load('feedsmith');
  const document = parseLoosely(text);
  if (!detectJsonFeed(document)) return undefined;

  const extensionOf = extensionReader();
  // One at a time, because feedsmith drops extensions and empty items, and so its list would not line up.
  const items = [document.items ?? []].flat().flatMap((raw: unknown) => {
    const item = parseJsonFeed({ version: JSON_FEED_VERSION, expired: false, items: [raw] }).items?.[0];
    return item ? [itemOf(item, extensionOf(raw), date)] : [];
  });
  const feed = parseJsonFeed({ ...document, expired: false, items: [] });
  const more = extensionOf(document);
  return {
    ...more,
    title: feed.title ?? '',
    description: feed.description,
    link: feed.home_page_url,
    feedUrl: feed.feed_url,
    language: feed.language,
    logo: feed.icon ?? feed.favicon,
    updated: date(more.updated),
    authors: more.authors ?? feed.authors?.map(authorOf),
    items,
  };
}

function itemOf(item: JsonFeed.Item<string>, more: JsonExtension, date: DateReader): DraftItem {
  const paragraphs = item.content_text && textToHtml(item.content_text).replaceAll(/\r?\n/g, '<br>\n');
  return {
    id: item.id,
    title: item.title,
    link: item.url ?? item.external_url,
    summary: more.summary ?? (item.summary && textToHtml(item.summary)),
    content: more.content ?? item.content_html ?? paragraphs,
    published: date(item.date_published),
    updated: date(item.date_modified),
    authors: more.authors ?? item.authors?.map(authorOf),
    categories: more.categories ?? named(item.tags),
    enclosures: item.attachments?.map(({ url = '', mime_type: type, size_in_bytes: length }) => ({
      url,
      type,
      length,
    })),
    elements: more.elements,
  };
}

function authorOf({ name, url }: JsonFeed.Author): FeedAuthor {
  return url?.startsWith('mailto:') ? { name, email: url.slice('mailto:'.length) } : { name, url };
}

function parseLoosely(text: string): { items?: unknown } {
  const repaired = withoutControls(text).replaceAll(LOOSE, repair);
  try {
    return JSON.parse(repaired, (_, value: unknown) =>
      typeof value === 'string' ? withoutControls(value) : value,
    ) as object;
  } catch (cause) {
    throw new PlinthError('E_INVALID_FEED', `The document is not valid JSON: ${messageOf(cause)}.`, {
      cause,
    });
  }
}

/** Templates that make JSON by hand leave raw line breaks in strings, and a comma after the last member. */
function repair(token: string): string {
  if (token === ',') return '';
  // As a number, a long id would be rounded, and might then be another item's.
  if (!token.startsWith('"')) return `"${token}"`;
  return token.replaceAll(/[\t\n\r]/g, (control) => JSON.stringify(control).slice(1, -1));
}
