import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { onAbort } from '../../async.js';
import { PlinthError } from '../../plinth-error.js';
import { StreamSource } from '../body/body-source.js';
import { wrongArgument } from '../message/arguments.js';
import { toJson } from '../text/to-json.js';

/** One server-sent event. Data other than text is sent as JSON. */
export interface ServerEvent {
  data: unknown;
  event?: string;
  id?: string | number;
  /** Milliseconds that the browser waits before it reconnects. */
  retry?: number;
}

/** The events, or a function that gets a signal which aborts when the client leaves or the app shuts down. */
export type ServerEvents = AsyncIterable<ServerEvent> | ((signal: AbortSignal) => AsyncIterable<ServerEvent>);

// Proxies close a connection that stays silent.
const HEARTBEAT = 15_000;

/** Writes events in the wire format, and starts to ask for them only when the response is read. */
export class EventStreamSource extends StreamSource {
  readonly #stream: PassThrough;
  readonly #stopped = new AbortController();
  #events: ServerEvents | undefined;
  #closing: AbortSignal | undefined;

  constructor(events: ServerEvents) {
    if (typeof events !== 'function' && !(Symbol.asyncIterator in Object(events)))
      throw wrongArgument(
        'E_INVALID_BODY',
        'Give events as an async iterable or an async generator function',
        events,
      );
    const stream = new PassThrough();
    super(stream);
    this.#stream = stream.once('close', () => this.#stopped.abort());
    this.#events = events;
  }

  /** Has the stream end in good order when `closing` aborts. */
  endOn(closing: AbortSignal): void {
    this.#closing = closing;
  }

  override open(): Readable {
    if (this.#events) this.#pump(this.#events).catch((error: Error) => this.#fail(error));
    this.#events = undefined;
    return super.open();
  }

  override close(): void {
    if (typeof this.#events === 'object') release(this.#events[Symbol.asyncIterator]());
    this.#events = undefined;
    super.close();
  }

  async #pump(events: ServerEvents): Promise<void> {
    const stream = this.#stream;
    const { signal } = this.#stopped;
    const iterator = (typeof events === 'function' ? events(signal) : events)[Symbol.asyncIterator]();
    const heartbeat = setInterval(() => stream.writableNeedDrain || stream.write(':\n\n'), HEARTBEAT).unref();
    signal.addEventListener('abort', () => {
      clearInterval(heartbeat);
      // A loop would let go of a subscription only at its next event, which may never come.
      release(iterator);
    });
    const end = (): void => {
      this.#stopped.abort();
      stream.end();
    };
    if (this.#closing?.aborted) end();
    else if (this.#closing) onAbort(this.#closing, end, { until: signal });

    while (!signal.aborted) {
      const next = await iterator.next();
      if (signal.aborted) return;
      if (next.done) end();
      else if (!stream.write(format(next.value))) await once(stream, 'drain', { signal });
    }
  }

  #fail(error: Error): void {
    if (!this.#stopped.signal.aborted) this.#stream.destroy(error);
  }
}

/** The response is over by now, so a failure has nobody to go to. */
function release(iterator: AsyncIterator<ServerEvent>): void {
  (async () => iterator.return?.())().catch(() => {});
}

function format({ data, event, id, retry }: ServerEvent): string {
  let text = '';
  for (const [name, value] of Object.entries({ event, id, retry })) {
    if (value === undefined) continue;
    if (/[\n\r]/.test(String(value))) {
      throw new PlinthError('E_INVALID_EVENT', `An event's ${name} cannot hold a line break.`);
    }
    text += `${name}: ${value}\n`;
  }
  const lines = (typeof data === 'string' ? data : toJson(data)).split(/\r\n|\r|\n/);
  return `${text}${lines.map((line) => `data: ${line}\n`).join('')}\n`;
}
