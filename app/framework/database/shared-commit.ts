import { setImmediate } from 'node:timers';
import type { CompiledQuery, QueryResult } from 'kysely';
import { codeOf } from '../plinth-error.js';
import { failure } from './sqlite-errors.js';

type Result = QueryResult<unknown>;

/** How the engine runs statements. */
export interface Writer {
  /** Runs `work` with the connection to itself, and again if it throws for another process's lock. */
  inTurn(work: () => void): Promise<void>;
  atomically<T>(work: () => T): T;
  execute(query: CompiledQuery): Result;
}

interface Waiting {
  query: CompiledQuery;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/**
 * Most of a write's time is the sync to disk. So single statements that arrive in one turn of the event loop share a
 * commit. Each resolves only after that, and nothing can read it before.
 */
export class SharedCommit {
  readonly #waiting: Waiting[] = [];

  constructor(private readonly writer: Writer) {}

  add(query: CompiledQuery): Promise<Result> {
    if (this.#waiting.length === 0) setImmediate(() => void this.flush());
    return new Promise((resolve, reject) => this.#waiting.push({ query, resolve, reject }));
  }

  /** Never rejects: each writer gets its own error. */
  async flush(): Promise<void> {
    const batch = this.#waiting.splice(0);
    if (batch.length === 0) return;
    await this.writer
      .inTurn(() => this.#write(batch))
      .catch((error: unknown) => batch.forEach(({ reject }) => reject(error)));
  }

  /** Takes from `batch` what it has settled, so that a second try runs only the rest. */
  #write(batch: Waiting[]): void {
    const { writer } = this;
    try {
      const results = writer.atomically(() => batch.map(({ query }) => writer.execute(query)));
      batch.splice(0).forEach(({ resolve }, at) => resolve(results[at]!));
    } catch (error) {
      throwIfAboutAll(error);
    }
    // One statement has failed, and rolled the others back. Now each gets a commit of its own.
    for (const { query, resolve, reject } of batch.slice()) {
      try {
        resolve(writer.execute(query));
      } catch (error) {
        throwIfAboutAll(error);
        reject(failure(error));
      }
      batch.shift();
    }
  }
}

function throwIfAboutAll(error: unknown): void {
  if (/^SQLITE_(?:BUSY|IOERR)/.test(String(codeOf(error)))) throw failure(error);
}
