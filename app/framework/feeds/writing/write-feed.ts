import { typeOfFile } from '../../http/outgoing/serve-file.js';
import { PlinthError } from '../../plinth-error.js';
import { completeFeed } from '../complete-feed.js';
import type { CompleteFeed, Feed, FeedFormat, FeedItem } from '../feed.js';
import { toAtom } from './to-atom.js';
import { toJsonFeed } from './to-json-feed.js';
import { toRss } from './to-rss.js';

const WRITERS = { rss: toRss, atom: toAtom, json: toJsonFeed } as const;

/** A feed as RSS 2.0, Atom or JSON Feed 1.1. Relative links are resolved against its `feedUrl` or `link`. */
export function writeFeed(feed: Feed, format: FeedFormat): string {
  return render(prepare(feed, undefined), format);
}

export function render(feed: CompleteFeed, format: FeedFormat): string {
  if (Object.hasOwn(WRITERS, format)) return WRITERS[format](feed);
  throw new PlinthError(
    'E_INVALID_OPTION',
    `${JSON.stringify(format)} is no feed format. Use 'rss', 'atom' or 'json'.`,
  );
}

/** Checks a feed, and fills in what the formats demand. */
export function prepare(feed: Feed, url: string | undefined): CompleteFeed {
  if (typeof feed.title !== 'string' || !Array.isArray(feed.items)) {
    throw new PlinthError('E_INVALID_FEED', 'A feed needs a title and a list of items.');
  }
  check(feed, 'feed');
  for (const [at, item] of feed.items.entries()) check(item, `feed.items[${at}]`);

  const complete = completeFeed(feed, url);
  for (const enclosure of complete.items.flatMap((item) => item.enclosures)) {
    enclosure.type ??= typeOfFile(enclosure.url.split(/[?#]/)[0]!).split(';')[0];
  }
  return complete;
}

function check(part: FeedItem, place: string): void {
  for (const field of ['published', 'updated'] as const) {
    const date = part[field] ?? undefined;
    if (date === undefined || (date instanceof Date && !Number.isNaN(date.getTime()))) continue;
    throw new PlinthError(
      'E_INVALID_FEED',
      `${place}.${field} is "${String(date)}". Give a valid Date, or none.`,
    );
  }
  const plain = Object.keys(part.elements ?? {}).find((name) => !/^[^@:]+:/.test(name));
  if (plain !== undefined) {
    throw new PlinthError(
      'E_INVALID_FEED',
      `"${plain}" in ${place}.elements needs a prefix, as in "itunes:author".`,
    );
  }
}
