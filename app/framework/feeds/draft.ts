import type { Feed, FeedItem, ParsedFeed } from './feed.js';

/** A feed as its document has it, with each `xml:base` that its links depend on. */
export interface DraftFeed extends Feed {
  xmlBase?: string;
  items: DraftItem[];
}

export interface DraftItem extends FeedItem {
  xmlBase?: string;
  summaryBase?: string;
  contentBase?: string;
}

export interface Reading {
  format: ParsedFeed['format'];
  written: DraftFeed;
  /** The same feed with its values put right, where any needed it. */
  mended: DraftFeed | undefined;
}
