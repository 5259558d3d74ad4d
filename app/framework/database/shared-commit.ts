import { setImmediate } from 'node:timers';
import type { CompiledQuery, QueryResult } from 'kysely';
import { codeOf } from '../plinth-error.js';

type Result = QueryResult<unknown>;

/** How the engine runs statements. */
export interface Writer {
  /** One statement with a commit of its own. */
  alone(query: CompiledQuery): Promise<Result>;
  /** All in one transaction, or none. */
  together(queries: CompiledQuery[]): Promise<Result[]>;
}

interface Waiting {
  query: CompiledQuery;
  resolve: (result: Result | Promise<Result>) => void;
}

/**
 * Most of a write's time is the sync to disk. So single statements that arrive in one turn of the event loop share a
 * commit. Each resolves only after that, and nothing can read it before.
 */
export class SharedCommit {
  #waiting: Waiting[] = [];

  constructor(private readonly writer: Writer) {}

  add(query: CompiledQuery): Promise<Result> {
    if (this.#waiting.length === 0) setImmediate(() => void this.flush());
    return new Promise((resolve) => this.#waiting.push({ query, resolve }));
  }

  /** Never rejects: each writer gets its own error. */
  async flush(): Promise<void> {
    const batch = this.#waiting.splice(0);
    const queries = batch.map(({ query }) => query);
    const apart = (): Promise<Result>[] => queries.map((query) => this.writer.alone(query));
    const results =
      batch.length < 2
        ? apart()
        : await this.writer
            .together(queries)
            .catch((error: Error) =>
              isAboutAll(error) ? queries.map(() => Promise.reject<Result>(error)) : apart(),
            );
    batch.forEach(({ resolve }, at) => resolve(results[at]!));
    await Promise.allSettled(results as Promise<Result>[]);
  }
}

/** Any other error is one statement's, and has rolled the others back. */
function isAboutAll(error: unknown): boolean {
  const code = String(codeOf(error));
  return /^SQLITE_(?:BUSY|IOERR)/.test(code) || (error instanceof Error && isAboutAll(error.cause));
}
