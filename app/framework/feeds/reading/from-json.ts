import type { JsonFeed } from 'feedsmith';
import { load } from '../../commonjs.js';
import type { DraftFeed, DraftItem, Reading } from '../draft.js';
import { JSON_FEED_VERSION, type FeedAuthor } from '../feed.js';
import { lineAt, textToHtml } from '../markup.js';
import type { DateReader } from './dates.js';
import { named } from './from-atom.js';
import { extensionReader, type JsonExtension } from './json-extension.js';
import { parseLoosely } from './loose-json.js';
import { mendJson } from './mend-text.js';

interface JsonPart {
  json: string;
  /** Where it starts in its document. */
  line: number;
}

/** The JSON in a document that is a JSON Feed, but for any warning or comment around it. */
export function jsonIn(document: string): JsonPart | undefined {
  const text = document.trim();
  const start = text.search(/^\{\s*"|\{\s*"version"\s*:\s*"[^"]*jsonfeed\.org/);
  const isQuoted = /<(?:[?!]|html|body|rss|feed|rdf)/i.test(text.slice(0, Math.max(start, 0)));
  if (start < 0 || isQuoted) return undefined;
  const end = text.lastIndexOf('}');
  const json = end < start ? text.slice(start) : text.slice(start, end + 1);
  return { json, line: lineAt(document, document.length - document.trimStart().length + start) };
}

export function readJson({ json, line }: JsonPart, date: DateReader): Reading | undefined {
  const written = draftOf(parseLoosely(json, line), date);
  if (!written) return undefined;
  const better = mendJson(json);
  return {
    format: 'json',
    written,
    mended: better === json ? undefined : draftOf(parseLoosely(better, line), date),
  };
}

function draftOf(given: { version?: unknown; items?: unknown }, date: DateReader): DraftFeed | undefined {
  const { detectJsonFeed, parseJsonFeed } = load('feedsmith');
  // A bare number is what many APIs have too, so the other members then decide.
  const document = /^"?v?1(?:\.\d)*"?$/.test(JSON.stringify(given.version))
    ? { ...given, version: undefined }
    : given;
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
