// It registers itself as the default HttpClient.
import '../client/fetch-client.js';
import { statusError } from '../client/errors.js';
import { isConditional } from '../client/fetch-request.js';
import { HttpClient, type SendOptions } from '../client/http-client.js';
import { injectable } from '../container/decorators.js';
import { HttpRequest } from '../http/http-request.js';
import type { HttpResponse } from '../http/http-response.js';
import { parameterOf } from '../http/message/media-type.js';
import { Uri } from '../http/message/uri.js';
import { Logger } from '../logging/logger.js';
import { codeOf, PlinthError } from '../plinth-error.js';
import { feedLinksIn, type FeedLink } from './feed-links.js';
import { MEDIA_TYPES, type ParsedFeed } from './feed.js';
import { present } from './present.js';
import { parseFeed, type ParseFeedOptions } from './reading/parse-feed.js';

type FetchOptions = Omit<SendOptions, 'stream'>;

export interface ReadFeedOptions extends FetchOptions, Omit<ParseFeedOptions, 'url' | 'maxSize'> {
  /** From the last result, so that the server can answer 304. */
  etag?: string | undefined;
  /** From the last result, so that the server can answer 304. */
  lastModified?: string | undefined;
  /** Keep only the items that were updated after this, and those with no date. */
  since?: Date | undefined;
}

export interface ReadManyOptions extends Omit<ReadFeedOptions, 'etag' | 'lastModified'> {
  /** Feeds at a time. Default 8. */
  concurrency?: number | undefined;
}

/** `url` is where the feed was found, after redirects. Keep `etag` and `lastModified` for the next read. */
export type FeedResult = { url: string; etag?: string; lastModified?: string } & (
  { modified: true; feed: ParsedFeed } | { modified: false; feed?: undefined }
);

/** An address, or one with options of its own. An earlier result is one. */
export type FeedSource = string | (ReadFeedOptions & { url: string });

/** `url` is the address as it was given. */
export type FeedOutcome = { url: string } & (
  { result: FeedResult; error?: undefined } | { result?: undefined; error: Error }
);

const ACCEPT = `${Object.values(MEDIA_TYPES).join(', ')}, application/xml;q=0.9, */*;q=0.8`;

/**
 * Fetches feeds. Inject it: it needs no provider.
 *
 * @example const { feed, etag } = await reader.read('https://example.com/feed.atom', { etag: stored });
 */
@injectable()
export class FeedReader {
  constructor(
    private readonly client: HttpClient,
    private readonly logger: Logger,
  ) {}

  /** Fetches and parses a feed. With the validators of an earlier result, one that is unchanged has no `feed`. */
  async read(address: string, options: ReadFeedOptions = {}): Promise<FeedResult> {
    const { etag, lastModified, since, timezone, maxSize } = options;
    if (since && !(since instanceof Date && !Number.isNaN(since.getTime()))) {
      throw new PlinthError('E_INVALID_OPTION', `since is "${String(since)}". Give a valid Date.`);
    }
    const conditions = {
      ...(etag && { 'If-None-Match': etag }),
      ...(lastModified && { 'If-Modified-Since': lastModified }),
    };
    const { url, response, charset } = await this.#fetch(address, { Accept: ACCEPT, ...conditions }, options);
    const modified = response.getStatusCode() !== 304;
    const validators = present({
      etag: response.getHeaderLine('ETag') || (modified ? undefined : etag),
      lastModified: response.getHeaderLine('Last-Modified') || (modified ? undefined : lastModified),
    });
    this.logger.debug({ url: forLog(url), modified }, 'Feed fetched');
    if (!modified) return { url, ...validators, modified };

    const bytes = await response.getBody().source.bytes();
    const feed = parseFeed(bytes, {
      url: publicPart(url),
      charset: options.charset ?? charset,
      timezone,
      maxSize,
    });
    if (since) feed.items = feed.items.filter(({ updated }) => !updated || updated > since);
    return { url, ...validators, modified, feed };
  }

  /** Reads several feeds at a time, and gives a result or an error for each, in their order. */
  async readMany(sources: readonly FeedSource[], options: ReadManyOptions = {}): Promise<FeedOutcome[]> {
    const { concurrency = 8, ...shared } = options;
    if (!(concurrency >= 1)) {
      throw new PlinthError('E_INVALID_OPTION', `concurrency is ${concurrency}. Give a number, 1 or more.`);
    }
    // The workers share one iterator, so each source goes to the first that is free.
    const waiting = sources.entries();
    const outcomes: FeedOutcome[] = [];
    const work = async (): Promise<void> => {
      for (const [at, source] of waiting) {
        const { url, ...own } = typeof source === 'string' ? { url: source } : source;
        try {
          outcomes[at] = { url, result: await this.read(url, { ...shared, ...present(own) }) };
        } catch (error) {
          outcomes[at] = { url, error: error as Error };
          this.logger.warn({ url: forLog(url), err: error }, 'Feed could not be read');
        }
      }
    };
    await Promise.all(sources.slice(0, concurrency).map(work));
    return outcomes;
  }

  /** The feeds that a page links to. The address of a feed gives that feed. */
  async discover(address: string, options: FetchOptions = {}): Promise<FeedLink[]> {
    const { url, response, charset } = await this.#fetch(
      address,
      { Accept: 'text/html, */*;q=0.8' },
      options,
    );
    const bytes = await response.getBody().source.bytes();
    try {
      const { format, title } = parseFeed(bytes, { charset, maxSize: options.maxSize });
      return [{ url, format, title }];
    } catch (error) {
      if (codeOf(error) !== 'E_NOT_A_FEED') throw error;
      return feedLinksIn(bytes, publicPart(url), charset);
    }
  }

  async #fetch(
    address: string,
    headers: Record<string, string>,
    options: FetchOptions,
  ): Promise<{ url: string; response: HttpResponse; charset: string | undefined }> {
    let url = address;
    const onRedirect = (to: Uri): void => {
      options.onRedirect?.(to);
      url = to.toString();
    };
    const { redirectCookies = true } = options;
    const request = new HttpRequest('GET', address, { headers });
    const response = await this.client.send(request, { ...options, redirectCookies, onRedirect });
    const status = response.getStatusCode();
    const isUnchanged = status === 304 && isConditional(request);
    if (status >= 300 && !isUnchanged) throw await statusError({ request, response });
    return { url, response, charset: parameterOf(response.getHeaderLine('Content-Type'), 'charset') };
  }
}

/** Links that are resolved against an address must not inherit its password. */
function publicPart(url: string): string {
  return new Uri(url).withUserInfo('').toString();
}

/** Without the parts that may hold a secret. It takes any text, since a malformed address is logged too. */
function forLog(url: string): string {
  return String(url).replaceAll(/(?<=\/\/)[^/]*@|[?#].*/gs, '');
}
