import { AsyncLocalStorage } from 'node:async_hooks';
import { callSite, stackFrames } from '../call-site.js';
import type { Logger } from './logger.js';

/** A service that runs queries has a setter of this name, and the app gives it its `QueryLog` at boot. */
export const QUERY_LOG = Symbol('queryLog');

/** What one request has asked of the database. */
export class QueryTally {
  count = 0;
  ms = 0;
  readonly times = new Map<string, number>();
}

const TOO_OFTEN = 5;
/** Kysely and a model stand between a query and the app's code. */
const DEPTH = 40;
// A quoted name stays. A literal may have lost its end to the limit on length.
const LITERALS = new RegExp(
  [
    /("[^"]*")/,
    /--[^\n]*|\/\*.*?(?:\*\/|$)/,
    /\bE'(?:[^'\\]|\\.?|'')*(?:'|$)/,
    /'(?:[^']|'')*(?:'|$)/,
    /(?<tag>\$(?:[a-z_]\w*)?\$).*?(?:\k<tag>|$)/,
    /(?<![\w$])\d[\w.]*/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gis',
);

/** Reports slow queries. In development it also counts each request's, and warns of one that is run for each row. */
export class QueryLog {
  // Following call chains slows every promise in the process, so it stays off until the first `count()`.
  readonly #tallies = new AsyncLocalStorage<QueryTally>();

  constructor(private readonly logger: Logger) {}

  /** Adds the queries that `work` causes to the tally. */
  count<T>(tally: QueryTally, work: () => T): T {
    return this.#tallies.run(tally, work);
  }

  /** Call it where the query's callers are still waiting for it. */
  add(sql: string, ms: number, isSlow: boolean): void {
    if (isSlow) this.#warn({ sql, ms: Math.round(ms) }, 'A query was slow');
    const tally = this.#tallies.getStore();
    if (!tally) return;
    const times = (tally.times.get(sql) ?? 0) + 1;
    tally.times.set(sql, times);
    tally.count++;
    tally.ms += ms;
    if (times !== TOO_OFTEN || !/^\s*select\b/i.test(sql)) return;
    // A resource locks and checks each row of a selection on purpose.
    if (!stackFrames(DEPTH).some(({ file }) => file.includes('/framework/resources/')))
      this.#warn({ sql }, 'A query is repeated, perhaps for each row. Load all at once, as `with` does');
  }

  #warn({ sql, ...more }: { sql: string; ms?: number }, message: string): void {
    this.logger.warn({ sql: withoutLiterals(sql), ...more, at: callSite(DEPTH) }, message);
  }
}

/** Values are parameters as a rule, but code can also write one into its SQL. */
export function withoutLiterals(sql: string): string {
  return sql.slice(0, 2000).replaceAll(LITERALS, (_, name?: string) => name ?? '?');
}
