export type { FeedLink } from './feed-links.js';
export {
  FeedReader,
  type FeedOutcome,
  type FeedResult,
  type FeedSource,
  type ReadFeedOptions,
  type ReadManyOptions,
} from './feed-reader.js';
export { feedResponse, type FeedResponseOptions } from './feed-response.js';
export type {
  Feed,
  FeedAuthor,
  FeedCategory,
  FeedElements,
  FeedEnclosure,
  FeedFormat,
  FeedItem,
  ParsedFeed,
  ParsedFeedItem,
} from './feed.js';
export { parseFeed, type ParseFeedOptions } from './reading/parse-feed.js';
export { writeFeed } from './writing/write-feed.js';
