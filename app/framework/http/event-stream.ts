import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { PlinthError } from '../plinth-error.js';
import { StreamSource } from './body/body-source.js';
import { toJson } from './to-json.js';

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
  #start: (() => void) | undefined;

  constructor(events: ServerEvents) {
    const stream = new PassThrough();
    super(stream);
    this.#start = () => void pump(events, stream).catch((error: Error) => stream.destroy(error));
  }

  override open(): Readable {
    this.#start?.();
    this.#start = undefined;
    return super.open();
  }
}

async function pump(events: ServerEvents, stream: PassThrough): Promise<void> {
  const closed = new AbortController();
  const { signal } = closed;
  const heartbeat = setInterval(() => stream.writableNeedDrain || stream.write(':\n\n'), HEARTBEAT).unref();
  stream.once('close', () => {
    clearInterval(heartbeat);
    closed.abort();
  });
  for await (const event of typeof events === 'function' ? events(signal) : events) {
    if (signal.aborted) return;
    if (!stream.write(format(event))) await once(stream, 'drain', { signal });
  }
  clearInterval(heartbeat);
  stream.end();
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
