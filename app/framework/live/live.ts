import { PROVIDED_BY } from '../container/token.js';
import type { Database } from '../database/database.js';
import { HttpResponse } from '../http/http-response.js';
import { assertOptions, wrongArgument } from '../http/message/arguments.js';
import type { ServerEvent } from '../http/outgoing/event-stream.js';
import type { ServerRequest } from '../http/server-request.js';
import { toJson } from '../http/text/to-json.js';
import { PlinthError } from '../plinth-error.js';
import type { Cursor, EventLog, StoredEvent } from './event-log.js';
import type { Poller } from './poller.js';

export interface PublishOptions {
  /** The name that a page listens for. Default `message`. */
  event?: string | undefined;
}

export interface PublishedEvent {
  position: number;
  event: string;
  data: unknown;
}

const CHANNEL = /^[^\p{Control}\p{Surrogate}]{1,200}$/u;
// An EventSource fires `open` and `error` by itself.
const EVENT = /^(?!live:|open$|error$)[\w.:-]{1,100}$/;
const MOST_BYTES = 64 * 1024;
const RETRY = 1000;
// No event comes after it, so a follower that stands here is reset.
const NOWHERE = -1;

/**
 * Sends events to the browsers that follow a channel, from any instance or job.
 *
 * @example await this.live.publish(`imports/${id}`, { done }, { event: 'progress' });
 */
export class Live {
  /** @internal */
  static readonly [PROVIDED_BY] = 'provideLive()';

  /** @internal */
  constructor(
    private readonly db: Database,
    private readonly log: EventLog,
    private readonly poller: Poller,
  ) {}

  /** Text is sent as it is, and other data as JSON. Inside a transaction, it is sent only when that commits. */
  async publish(channel: string, data: unknown, options?: PublishOptions): Promise<void> {
    assertChannel(channel);
    assertOptions(options, "{ event: 'progress' }");
    const event = options?.event ?? 'message';
    if (typeof event !== 'string' || !EVENT.test(event)) {
      const fix =
        "Use 1 to 100 letters, digits and _ . : -, but not 'open', 'error' or 'live:' at the start.";
      throw new PlinthError('E_INVALID_EVENT', `${toJson(event)} cannot name an event. ${fix}`);
    }
    const json = toJson(data);
    const size = Buffer.byteLength(json);
    if (size > MOST_BYTES) {
      const problem = `The data for ${toJson(channel)} is ${size} bytes as JSON, and the limit is ${MOST_BYTES}.`;
      throw new PlinthError('E_INVALID_EVENT', `${problem} Publish an id, and let the page fetch the rest.`);
    }
    await this.log.append(channel, event, json);
    this.db.afterCommit(() => this.poller.wake(channel));
  }

  /** For a stream's `?after=`. Ask for it before you read what the page shows, so that nothing falls between. */
  async position(channel: string): Promise<number> {
    assertChannel(channel);
    return this.log.last(channel);
  }

  /** Streams what comes after `Last-Event-ID`, else after `?after=`, else from now on. The route says who may. */
  async follow(request: ServerRequest, channel: string): Promise<HttpResponse> {
    assertChannel(channel);
    const given = request.getHeaderLine('Last-Event-ID') || request.getQueryParams().after;
    const after = given === undefined ? await this.log.last(channel) : positionIn(given);
    return HttpResponse.events((signal) => this.#stream({ channel, after }, signal));
  }

  /** The channel's events that are still kept, the oldest first. A test sees here what was published. */
  async history(channel: string): Promise<PublishedEvent[]> {
    assertChannel(channel);
    const events = await this.log.all(channel);
    return events.map(({ position, event, json }) => ({
      position,
      event,
      data: JSON.parse(json) as unknown,
    }));
  }

  /** @internal */
  dispose(): Promise<void> {
    this.poller.close();
    return this.log.close();
  }

  async *#stream(cursor: Cursor, signal: AbortSignal): AsyncGenerator<ServerEvent> {
    // A browser that loses the connection before its first event has then an id to come back with.
    yield { event: 'live:ready', id: cursor.after, retry: RETRY, data: null };
    for await (const { last, events } of this.poller.follow(cursor, signal)) {
      if (events.length === 0) yield { event: 'live:reset', id: last, data: null };
      yield* events.map(toServerEvent);
    }
  }
}

function assertChannel(channel: string): void {
  if (typeof channel !== 'string')
    throw wrongArgument('E_INVALID_CHANNEL', "Name a channel with text, such as 'imports/7'", channel);
  if (CHANNEL.test(channel)) return;
  const fix = 'Use 1 to 200 characters, and no control character.';
  throw new PlinthError(
    'E_INVALID_CHANNEL',
    `${toJson(channel.slice(0, 250))} cannot name a channel. ${fix}`,
  );
}

function positionIn(given: unknown): number {
  return typeof given === 'string' && /^\d{1,15}$/.test(given) ? Number(given) : NOWHERE;
}

function toServerEvent({ position, event, json }: StoredEvent): ServerEvent {
  return { id: position, event, data: json.startsWith('"') ? (JSON.parse(json) as string) : json };
}
