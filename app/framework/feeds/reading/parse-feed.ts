import { PlinthError } from '../../plinth-error.js';
import { completeFeed } from '../complete-feed.js';
import type { DraftFeed, Reading } from '../draft.js';
import type { ParsedFeed } from '../feed.js';
import { distinctIds, feedIdOf, itemIdsOf } from '../ids.js';
import { dateReader } from './dates.js';
import { decodeText, type Decoded } from './decode-text.js';
import { jsonIn, readJson } from './from-json.js';
import { inflated } from './inflated.js';
import { readXml } from './read-xml.js';
import { supplement } from './supplement.js';

export interface ParseFeedOptions {
  /** Where the document came from, for its relative links. Default: the address that it gives itself. */
  url?: string | undefined;
  /** The charset of bytes that are not Unicode, such as the one from a Content-Type header. */
  charset?: string | undefined;
  /** The zone of dates that name none: `Europe/Berlin`, `+01:00`. Default UTC. */
  timezone?: string | undefined;
  /** Bytes that a gzipped document may inflate to. Default 10 MiB. */
  maxSize?: number | undefined;
}

/**
 * Reads RSS, RDF, Atom or JSON Feed, and repairs what real feeds get wrong. The items' HTML is untrusted.
 *
 * @example parseFeed(await readFile('news.xml'), { timezone: 'Europe/Berlin' }).items[0]?.title
 */
export function parseFeed(
  source: string | Uint8Array | ArrayBuffer,
  options: ParseFeedOptions = {},
): ParsedFeed {
  const date = dateReader(options.timezone);
  const { text, doubt, mended } = decode(source, options);
  const read = (document: string): Reading | undefined => {
    const json = jsonIn(document);
    return json ? readJson(json, date) : readXml(document, options.url, date);
  };
  const reading = read(text);
  if (!reading) {
    throw new PlinthError(
      'E_NOT_A_FEED',
      `The document is no RSS, Atom or JSON feed. ${hintFor(text.trim())}`,
    );
  }
  if (doubt) {
    const fix = "Pass its { charset }, such as 'windows-1251'.";
    throw new PlinthError('E_INVALID_FEED', `The document ${doubt}. ${fix}`);
  }
  const best = (mended && read(mended)) || reading;
  const feed = supplement(identified(best.mended ?? best.written, reading.written, options.url), date);
  return { format: reading.format, ...completeFeed(feed, options.url) };
}

/** Ids rest on the feed as it is written, so that a better repair never changes one that a user has stored. */
function identified(mended: DraftFeed, written: DraftFeed, url: string | undefined): DraftFeed {
  const feed = mended.items.length === written.items.length ? mended : written;
  const ids = distinctIds(itemIdsOf(written, url), written.items);
  return {
    ...feed,
    id: feedIdOf(written, url),
    items: feed.items.map((item, at) => ({ ...item, id: ids[at] })),
  };
}

function decode(source: string | Uint8Array | ArrayBuffer, options: ParseFeedOptions): Decoded {
  if (typeof source === 'string') return { text: source };
  if (!(source instanceof Uint8Array || source instanceof ArrayBuffer))
    throw new PlinthError('E_NOT_A_FEED', 'parseFeed() needs text or bytes. Is an await missing?');
  return decodeText(inflated(Buffer.from(source as Uint8Array), options.maxSize), options.charset);
}

function hintFor(text: string): string {
  if (text === '') return 'It is empty.';
  if (text.includes('\0')) return 'It is a binary file, such as an image or an archive.';
  if (/<(?:!doctype html|html)\b/i.test(text))
    return "It is a web page. FeedReader's discover() finds a page's feeds.";
  if (/^https?:\S+$/.test(text)) return "It is an address. FeedReader's read() fetches one.";
  return `It starts with ${JSON.stringify(text.replace(/^<\?xml[^>]*>\s*/, '').slice(0, 40))}.`;
}
