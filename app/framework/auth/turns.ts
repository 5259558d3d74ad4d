import { ServiceUnavailableError } from '../http/http-error.js';
import type { ServerRequest } from '../http/server-request.js';

interface Waiting {
  request: ServerRequest | undefined;
  resolve: () => void;
  reject: (error: Error) => void;
}

/** Lets a few hashes run at once. A burst of logins would otherwise take all of Node's threads, which files need too. */
export class Turns {
  #waiting: Waiting[] = [];
  #running = 0;

  constructor(
    private readonly atOnce: number,
    private readonly maxWaiting: number,
  ) {}

  async take<Result>(work: () => Promise<Result>, request?: ServerRequest): Promise<Result> {
    if (this.#running < this.atOnce) this.#running++;
    else await this.#wait(request);
    try {
      return await work();
    } finally {
      this.#dismissAbsent();
      const next = this.#waiting.shift();
      if (next) next.resolve();
      else this.#running--;
    }
  }

  #wait(request: ServerRequest | undefined): Promise<void> {
    this.#dismissAbsent();
    if (this.#waiting.length >= this.maxWaiting)
      throw busy(`${this.maxWaiting} passwords are waiting to be hashed.`);
    return new Promise((resolve, reject) => this.#waiting.push({ request, resolve, reject }));
  }

  #dismissAbsent(): void {
    this.#waiting = this.#waiting.filter(({ request, reject }) => {
      const hasLeft = request?.state.exchange.arrival.hasLeft?.();
      if (hasLeft) reject(busy('The client left while its password waited to be hashed.'));
      return !hasLeft;
    });
  }
}

function busy(reason: string): Error {
  return new ServiceUnavailableError(undefined, { cause: new Error(reason), headers: { 'Retry-After': 5 } });
}
