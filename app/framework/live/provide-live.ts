import { provide, type Provider } from '../container/provider.js';
import { Database } from '../database/database.js';
import { Logger } from '../logging/logger.js';
import { PlinthError } from '../plinth-error.js';
import { EventLog } from './event-log.js';
import { Live } from './live.js';
import { Poller } from './poller.js';

export interface LiveOptions {
  /** Seconds for which an event is kept, for a browser that catches up. Default 3600. */
  keepFor?: number | undefined;
  /** Seconds after which a stream ends, so that the route's guard is asked again. Default 180. */
  reconnectAfter?: number | undefined;
  /** Seconds between two looks for what other processes have published. Default 0.5. */
  pollEvery?: number | undefined;
}

const WEEK = 7 * 24 * 60 * 60;

/** Provides `Live`, which keeps its events in the app's `Database`. */
export function provideLive({
  keepFor = 3600,
  reconnectAfter = 180,
  pollEvery = 0.5,
}: LiveOptions = {}): Provider {
  const lifetime = milliseconds('keepFor', keepFor);
  const timing = {
    streamTime: milliseconds('reconnectAfter', reconnectAfter),
    pause: milliseconds('pollEvery', pollEvery),
  };
  return provide(Live, {
    inject: [Database, Logger],
    async useFactory(db, logger) {
      const log = await EventLog.open(db, logger, lifetime);
      return new Live(db, log, new Poller(log, logger, timing));
    },
  });
}

function milliseconds(option: string, seconds: number): number {
  if (typeof seconds === 'number' && seconds > 0 && seconds <= WEEK) return Math.ceil(seconds * 1000);
  throw new PlinthError('E_INVALID_OPTION', `${option} is ${seconds}. Give seconds above 0, up to a week.`);
}
