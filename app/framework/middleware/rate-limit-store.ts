import type { RateLimiterAbstract, RateLimiterMemory } from 'rate-limiter-flexible';
import { load } from '../commonjs.js';
import { PlinthError } from '../plinth-error.js';

export interface LimiterOptions {
  points: number;
  /** In seconds. */
  duration: number;
  keyPrefix: string;
}

/** Where `RateLimit` counts. Any limiter of rate-limiter-flexible will do, such as its Redis one. */
export abstract class RateLimitStore {
  abstract createLimiter(options: LimiterOptions): Pick<RateLimiterAbstract, 'consume' | 'reward'>;
}

// Each count ends by a timer, and Node fires a longer one at once.
const MOST_SECONDS = 2_147_483;

/** Counts in this process alone. */
export class MemoryRateLimitStore extends RateLimitStore {
  createLimiter(options: LimiterOptions): RateLimiterMemory {
    if (options.duration > MOST_SECONDS) {
      throw new PlinthError(
        'E_INVALID_OPTION',
        `The rate limit ${options.keyPrefix} lasts over 24 days, which memory cannot count. Add provideDatabaseRateLimits().`,
      );
    }
    // The package's index would load the code of every store that it has.
    const Limiter = load('rate-limiter-flexible/lib/RateLimiterMemory.js');
    return new Limiter(options);
  }
}
