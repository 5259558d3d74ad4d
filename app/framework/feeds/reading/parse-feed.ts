import { load } from '../../commonjs.js';
import { messageOf, PlinthError } from '../../plinth-error.js';
import { completeFeed, type DraftFeed } from '../complete-feed.js';
import type { ParsedFeed } from '../feed.js';
import { dateReader, type DateReader } from './dates.js';
import { decodeText, type Decoded } from './decode-text.js';
import { fromAtom } from './from-atom.js';
import { fromJson, jsonIn } from './from-json.js';
import { fromRdf, fromRss } from './from-rss.js';
import { outline } from './outline.js';
import { repairXml } from './repair-xml.js';

export interface ParseFeedOptions {
  /** Where the document came from, for its relative links. Default: the address that it gives itself. */
  url?: string | undefined;
  /** The charset of bytes that are not Unicode, such as the one from a Content-Type header. */
  charset?: string | undefined;
  /** The zone of dates that name none: `Europe/Berlin`, `+01:00`. Default UTC. */
  timezone?: string | undefined;
}

type Draft = { format: ParsedFeed['format']; feed: DraftFeed };

const XML_READERS = { rss: fromRss, rdf: fromRdf, atom: fromAtom } as const;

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
  const decoded = decode(source, options.charset);
  const text = decoded.text.trim();
  const draft = draftOf(text, date);
  if (!draft) {
    throw new PlinthError('E_NOT_A_FEED', `The document is no RSS, Atom or JSON feed. ${hintFor(text)}`);
  }
  if (decoded.doubt) {
    const fix = "Pass its { charset }, such as 'windows-1251'.";
    throw new PlinthError('E_INVALID_FEED', `The document ${decoded.doubt}. ${fix}`);
  }
  return { format: draft.format, ...completeFeed(draft.feed, options.url) };
}

function decode(source: string | Uint8Array | ArrayBuffer, charset: string | undefined): Decoded {
  if (typeof source === 'string') return { text: source };
  if (source instanceof Uint8Array) return decodeText(Buffer.from(source), charset);
  if (source instanceof ArrayBuffer) return decodeText(Buffer.from(source), charset);
  throw new PlinthError('E_NOT_A_FEED', 'parseFeed() needs text or bytes. Is an await missing?');
}

function draftOf(text: string, date: DateReader): Draft | undefined {
  try {
    const json = jsonIn(text);
    if (json === undefined) return xmlDraftOf(text, date);
    const feed = fromJson(json, date);
    return feed && { format: 'json', feed };
  } catch (error) {
    if (error instanceof PlinthError) throw error;
    const { DetectError, ParseError } = load('feedsmith');
    if (error instanceof DetectError || error instanceof ParseError) return undefined;
    const problem = messageOf((error as Error).cause ?? error);
    throw new PlinthError('E_INVALID_FEED', `The feed is broken beyond repair: ${problem}`, { cause: error });
  }
}

function xmlDraftOf(text: string, date: DateReader): Draft | undefined {
  const repaired = repairXml(text);
  if (!repaired) return undefined;
  const { format, xml } = repaired;
  const parts = outline(xml, format);
  if (!parts.feed) return undefined;
  const feed = XML_READERS[format](parts, date);
  if (feed.items.length < parts.items.length) {
    const problem = `Only ${feed.items.length} of ${parts.items.length} items can be read`;
    throw new PlinthError('E_INVALID_FEED', `${problem}: an element is not closed, or is out of place.`);
  }
  return { format, feed: { ...feed, namespaces: parts.namespaces } };
}

function hintFor(text: string): string {
  if (text === '') return 'It is empty.';
  if (text.includes('\0')) return 'It is a binary file, such as an image or an archive.';
  if (/<(?:!doctype html|html)\b/i.test(text))
    return "It is a web page. FeedReader's discover() finds a page's feeds.";
  if (/^https?:\S+$/.test(text)) return "It is an address. FeedReader's read() fetches one.";
  return `It starts with ${JSON.stringify(text.replace(/^<\?xml[^>]*>\s*/, '').slice(0, 40))}.`;
}
