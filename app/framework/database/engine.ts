import type { CompiledQuery, Dialect, QueryResult } from 'kysely';

export type Run = (query: CompiledQuery) => Promise<QueryResult<unknown>>;

/** A connection that one transaction has to itself. */
export interface Lease {
  run: Run;
  release(): void;
}

/** Somewhere to run queries: the database, or a transaction in it. */
export interface Executor {
  run: Run;
  lease(): Promise<Lease>;
}

/** What differs between SQLite and PostgreSQL. */
export interface Engine extends Executor {
  readonly kind: 'sqlite' | 'postgres';
  readonly dialect: Omit<Dialect, 'createDriver'>;
  /** Runs work that changes the schema. */
  whileMigrating<T>(work: () => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Shares one connection. While it is leased, everyone else waits. */
export class SharedConnection implements Executor {
  #leased: Promise<void> | undefined;

  constructor(private readonly connection: Run) {}

  async run(query: CompiledQuery): Promise<QueryResult<unknown>> {
    while (this.#leased) await this.#leased;
    return this.connection(query);
  }

  async lease(): Promise<Lease> {
    while (this.#leased) await this.#leased;
    let wake: () => void;
    this.#leased = new Promise((resolve) => (wake = resolve));
    const release = (): void => {
      this.#leased = undefined;
      wake();
    };
    return { run: this.connection, release };
  }
}

/** A date is stored as ISO 8601 text, and an object or an array as JSON. */
export function toStorable(value: unknown): unknown {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)
    ? JSON.stringify(value)
    : value;
}
