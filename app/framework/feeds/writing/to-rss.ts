import {
  MEDIA_TYPES,
  type CompleteFeed,
  type FeedAuthor,
  type FeedElements,
  type ParsedFeedItem,
} from '../feed.js';
import { atomCategory, atomPerson, selfLink } from './to-atom.js';
import { xmlDocument } from './xml-document.js';

export function toRss(feed: CompleteFeed): string {
  const title = titleOf(feed.title);
  const fields = {
    title,
    link: feed.link,
    description: feed.description ?? '',
    language: feed.language,
    copyright: feed.copyright,
    lastBuildDate: feed.updated?.toUTCString(),
    image: feed.logo && { url: feed.logo, title, link: feed.link },
    'atom:link': selfLink(feed.feedUrl, MEDIA_TYPES.rss),
    'atom:id': feed.id === (feed.feedUrl ?? feed.link) ? undefined : feed.id,
    ...listsOf(feed, 'managingEditor'),
  };
  const channel = { ...withElements(fields, feed.elements), item: feed.items.map(itemOf) };
  return xmlDocument('rss', { '@version': '2.0', channel }, feed.namespaces);
}

function itemOf(item: ParsedFeedItem): object {
  const fields = {
    title: item.title && titleOf(item.title),
    link: item.link,
    guid: { '@isPermaLink': item.id === item.link, '#text': item.id },
    pubDate: item.published?.toUTCString(),
    'atom:updated': Number(item.updated) === Number(item.published) ? undefined : item.updated?.toISOString(),
    // An item must have one or the other.
    description: item.summary ?? (item.title ? undefined : ''),
    'content:encoded': item.content,
    enclosure: item.enclosures.map(({ url, type, length = 0 }) => ({
      '@url': url,
      '@type': type,
      '@length': length,
    })),
    ...listsOf(item, 'author'),
  };
  return withElements(fields, item.elements);
}

/** An element of the user's, such as a hub's `atom:link`, joins those of the same name. */
function withElements(fields: Record<string, unknown>, elements: FeedElements): object {
  const joined = Object.entries(elements).map(([name, value]) => [name, [fields[name], value].flat()]);
  return { ...fields, ...Object.fromEntries(joined) };
}

/** Where RSS's own elements cannot say it all, Atom's stand beside them. */
function listsOf({ authors, categories }: CompleteFeed | ParsedFeedItem, mailbox: string): object {
  const mailed = authors.find(({ email }) => email);
  const hasMoreThanNames = authors.some(({ email, url }) => email || url);
  return {
    [mailbox]: mailed && mailboxOf(mailed),
    'dc:creator': authors.filter((author) => author !== mailed).map(({ name }) => name),
    'atom:author': hasMoreThanNames ? authors.map((author) => atomPerson(author, 'atom:')) : undefined,
    category: categories.map(({ name, scheme }) => ({ '@domain': scheme, '#text': name })),
    'atom:category': categories.some(({ label }) => label) ? categories.map(atomCategory) : undefined,
  };
}

function mailboxOf({ name, email }: FeedAuthor): string | undefined {
  return name ? `${email} (${name})` : email;
}

/** Readers decode a title's entities once more, so text that looks like one is escaped once more. */
function titleOf(text: string): string {
  return text.replaceAll(/&(?=#?\w+;)/g, '&amp;');
}
