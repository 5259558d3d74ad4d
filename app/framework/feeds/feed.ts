import type { XmlObject } from '../http/parsers/xml-element.js';

/** The formats that are written. */
export type FeedFormat = 'rss' | 'atom' | 'json';

/** A person or an organisation. Any one field is enough. */
export interface FeedAuthor {
  name?: string;
  email?: string;
  url?: string;
}

/** A topic or a tag. */
export interface FeedCategory {
  name: string;
  /** How to show it, where the name is a code. */
  label?: string;
  /** The vocabulary that the name is from. */
  scheme?: string;
}

/** A file that belongs to an item, such as a podcast's episode. */
export interface FeedEnclosure {
  url: string;
  type?: string;
  /** In bytes. */
  length?: number;
}

/**
 * Elements of other namespaces, in the shape of a parsed XML body.
 *
 * @example { 'itunes:duration': '31:07', 'itunes:image': { '@href': 'https://example.com/7.jpg' } }
 */
export type FeedElements = XmlObject;

/** What a feed and an item both have. */
export interface FeedPart {
  /** Default: its address, else a hash of its text. */
  id?: string;
  /** Its page. */
  link?: string;
  /** Default: for an item, `published`; for a feed, that of its newest item. */
  updated?: Date;
  authors?: FeedAuthor[];
  categories?: FeedCategory[];
  elements?: FeedElements;
}

/** An article, an episode or any other entry of a feed. */
export interface FeedItem extends FeedPart {
  /** Plain text. */
  title?: string;
  /** HTML. In a feed that was read, it is untrusted. */
  summary?: string;
  /** HTML. In a feed that was read, it is untrusted. */
  content?: string;
  published?: Date;
  enclosures?: FeedEnclosure[];
}

/** A news feed, in any format. */
export interface Feed extends FeedPart {
  /** Plain text. */
  title: string;
  description?: string;
  /** The address of the feed itself. */
  feedUrl?: string;
  language?: string;
  copyright?: string;
  logo?: string;
  /** The URI of each prefix in `elements`, but for the well-known ones. */
  namespaces?: Record<string, string>;
  items: FeedItem[];
}

type Filled = Required<Pick<FeedPart, 'id' | 'authors' | 'categories' | 'elements'>>;

/** An item that was read: it has an id, and its lists are never missing. */
export type ParsedFeedItem = FeedItem & Filled & { enclosures: FeedEnclosure[] };

/** A feed with its defaults filled in. */
export type CompleteFeed = Omit<Feed, 'items'> & Filled & { items: ParsedFeedItem[] };

/** A feed that was read: it and its items have ids, and lists are never missing. */
export type ParsedFeed = CompleteFeed & { format: FeedFormat | 'rdf' };

export const MEDIA_TYPES: Readonly<Record<FeedFormat, string>> = Object.freeze({
  rss: 'application/rss+xml',
  atom: 'application/atom+xml',
  json: 'application/feed+json',
});

export const JSON_FEED_VERSION = 'https://jsonfeed.org/version/1.1';
