import {
  MEDIA_TYPES,
  type CompleteFeed,
  type FeedAuthor,
  type FeedCategory,
  type ParsedFeedItem,
} from '../feed.js';
import { KNOWN_NAMESPACES } from '../namespaces.js';
import { xmlDocument } from './xml-document.js';

// Atom demands a date. The present moment would make every item look new each time.
const NO_DATE = new Date(0);

export function toAtom(feed: CompleteFeed): string {
  const content = {
    '@xmlns': KNOWN_NAMESPACES.atom,
    '@xml:lang': feed.language,
    id: feed.id,
    title: feed.title,
    subtitle: feed.description,
    link: [pageLink(feed.link), selfLink(feed.feedUrl, MEDIA_TYPES.atom)],
    updated: (feed.updated ?? NO_DATE).toISOString(),
    rights: feed.copyright,
    logo: feed.logo,
    author: feed.authors.map((author) => atomPerson(author, '')),
    category: feed.categories.map(atomCategory),
    ...feed.elements,
    entry: feed.items.map(entryOf),
  };
  return xmlDocument('feed', content, feed.namespaces);
}

function entryOf(item: ParsedFeedItem): object {
  const enclosures = item.enclosures.map(({ url, type, length }) => ({
    '@rel': 'enclosure',
    '@href': url,
    '@type': type,
    '@length': length,
  }));
  return {
    id: item.id,
    title: item.title ?? '',
    link: [pageLink(item.link), ...enclosures],
    published: item.published?.toISOString(),
    updated: (item.updated ?? NO_DATE).toISOString(),
    author: item.authors.map((author) => atomPerson(author, '')),
    category: item.categories.map(atomCategory),
    summary: item.summary && { '@type': 'html', '#text': item.summary },
    // An entry must have one or the other.
    content: item.content || !item.link ? { '@type': 'html', '#text': item.content } : undefined,
    ...item.elements,
  };
}

function pageLink(url: string | undefined): object | undefined {
  return url ? { '@rel': 'alternate', '@href': url } : undefined;
}

export function selfLink(url: string | undefined, type: string): object | undefined {
  return url ? { '@rel': 'self', '@type': type, '@href': url } : undefined;
}

export function atomPerson({ name = '', email, url }: FeedAuthor, prefix: '' | 'atom:'): object {
  return { [`${prefix}name`]: name, [`${prefix}email`]: email, [`${prefix}uri`]: url };
}

export function atomCategory({ name, label, scheme }: FeedCategory): object {
  return { '@term': name, '@label': label, '@scheme': scheme };
}
