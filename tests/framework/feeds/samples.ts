import { parseFeed, type ParseFeedOptions } from 'plinth-mvc/feeds';

/** An RSS document with one item. */
export const rss = (item: string, channel = '<title>Harbour news</title>') =>
  `<rss version="2.0"><channel>${channel}<item>${item}</item></channel></rss>`;

/** An Atom document with one entry. */
export const atom = (entry: string, attributes = '') =>
  `<feed xmlns="http://www.w3.org/2005/Atom" ${attributes}><title>Harbour news</title><entry>${entry}</entry></feed>`;

export const firstItem = (source: string | Uint8Array, options?: ParseFeedOptions) =>
  parseFeed(source, options).items[0]!;
