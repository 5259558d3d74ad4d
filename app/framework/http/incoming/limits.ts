import { inspect } from 'node:util';
import { PlinthError } from '../../plinth-error.js';
import { ENGLISH, phrase, type Phrase } from '../../wording/wording.js';
import { HttpError } from '../http-error.js';
import { sizePhrase } from '../text/phrases.js';

/** What one request may use. The app sets them, and a route may set its own. */
export interface RequestLimits {
  /** Bytes in a body once inflated, uploaded files aside. Default 1 MiB. */
  body: number;
  /** Bytes in one uploaded file. Default 25 MiB. */
  fileSize: number;
  /** Uploaded files. Default 20. */
  files: number;
  /** Fields in a form or a query, and the highest array index. Default 10,000. */
  fields: number;
  /** Levels of nesting in a form, JSON or XML. Default 64. */
  depth: number;
  /** Milliseconds that a body may stall before a 408. Default 30,000. */
  bodyTimeout: number;
}

export interface Limits extends RequestLimits {
  /** Milliseconds for a request's headers to arrive. Default 30,000. */
  headersTimeout: number;
  /** Milliseconds that a client may take no bytes of a streamed response. Default 60,000. */
  sendTimeout: number;
  /** Milliseconds that an idle connection stays open. Default 72,000, longer than load balancers keep theirs. */
  keepAliveTimeout: number;
  /** Milliseconds that running requests get to finish at shutdown. Default 8,000. */
  shutdownTimeout: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  body: 1024 ** 2,
  fileSize: 25 * 1024 ** 2,
  files: 20,
  fields: 10_000,
  depth: 64,
  bodyTimeout: 30_000,
  headersTimeout: 30_000,
  sendTimeout: 60_000,
  keepAliveTimeout: 72_000,
  shutdownTimeout: 8_000,
});

// Node's timers overflow at just under 25 days.
const NEVER = 24 * 24 * 60 * 60 * 1000;

export function mergeLimits(base: Limits, changes: Partial<Limits> = {}): Limits {
  const merged = { ...base };
  for (const [name, value] of Object.entries(changes) as [keyof Limits, unknown][]) {
    if (value === undefined) continue;
    if (!Object.hasOwn(base, name) || typeof value !== 'number' || !(value >= 0)) {
      throw new PlinthError(
        'E_INVALID_LIMIT',
        `limits.${name} is ${inspect(value)}. Give a number, 0 or more, for any of: ${Object.keys(base).join(', ')}.`,
      );
    }
    merged[name] = name.endsWith('Timeout') ? timerFor(name, value) : value;
  }
  return merged;
}

/** As in Node, 0 turns a connection's timeout off. A shutdown with 0 does not wait. */
function timerFor(name: keyof Limits, value: number): number {
  return value === 0 && name !== 'shutdownTimeout' ? NEVER : Math.min(Math.ceil(value), NEVER);
}

type Measure = Exclude<keyof RequestLimits, 'bodyTimeout'>;

const REFUSALS: Record<Measure, [status: number, describe: (limit: number) => Phrase]> = {
  body: [413, (limit) => phrase('limits.body', { size: sizePhrase(limit) })],
  fileSize: [413, (limit) => phrase('limits.fileSize', { size: sizePhrase(limit) })],
  files: [413, (limit) => phrase('limits.files', { limit })],
  fields: [413, (limit) => phrase('limits.fields', { limit })],
  depth: [400, (limit) => phrase('limits.depth', { limit })],
};

/**
 * Holds a request to its limits. It remembers what was used, because a body may be read before the route, and
 * so the route's limits, are known.
 */
export class Allowance {
  readonly #used: Record<Measure, number> = { body: 0, fileSize: 0, files: 0, fields: 0, depth: 0 };

  constructor(public limits: RequestLimits) {}

  check(measure: Measure, amount: number): void {
    if (amount > this.limits[measure]) throw this.refusal(measure);
    if (amount > this.#used[measure]) this.#used[measure] = amount;
  }

  /** Switches to other limits, and refuses the request if it is already past them. */
  restrictTo(limits: RequestLimits): void {
    if (limits === this.limits) return;
    this.limits = limits;
    for (const [measure, amount] of Object.entries(this.#used)) this.check(measure as Measure, amount);
  }

  refusal(measure: Measure, limit = this.limits[measure]): HttpError {
    const [status, describe] = REFUSALS[measure];
    return new HttpError(status, describe(limit), { code: 'limit_exceeded' });
  }
}

export function formatBytes(bytes: number): string {
  return sizePhrase(bytes)(ENGLISH);
}
