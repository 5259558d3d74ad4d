import { createRequire } from 'node:module';
import type { RateLimiterAbstract, RateLimiterMemory } from 'rate-limiter-flexible';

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

/** Counts in this process alone. */
export class MemoryRateLimitStore extends RateLimitStore {
  createLimiter(options: LimiterOptions): RateLimiterMemory {
    // The package's index would load the code of every store that it has.
    const Limiter = createRequire(import.meta.url)(
      'rate-limiter-flexible/lib/RateLimiterMemory.js',
    ) as typeof RateLimiterMemory;
    return new Limiter(options);
  }
}
