import { parseFeed, type ParseFeedOptions } from 'plinth-mvc/feeds';

/** An RSS document with one item. */
export const rss = (item: string, channel = '<title>Harbour news</title>') =>
  `<rss version="2.0"><channel>${channel}<item>${item}</item></channel></rss>`;

/** An Atom document with one entry. */
export const atom = (entry: string, attributes = '') =>
  `<feed xmlns="http://www.w3.org/2005/Atom" ${attributes}><title>Harbour news</title><entry>${entry}</entry></feed>`;

export const firstItem = (source: string | Uint8Array, options?: ParseFeedOptions) =>
  parseFeed(source, options).items[0]!;

/** An RSS 1.0 document with one item. */
export const rdf = (item: string, channel = '<title>Harbour news</title>') =>
  `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/"><channel>${channel}</channel><item>${item}</item></rdf:RDF>`;

/** A JSON Feed document. */
export const json = (...items: object[]) =>
  JSON.stringify({ version: 'https://jsonfeed.org/version/1.1', title: 'Harbour news', items });
