import { CompiledQuery, type Dialect, type QueryResult, type TransactionSettings } from 'kysely';
import { BadRequestError } from '../http/http-error.js';
import { PlinthError } from '../plinth-error.js';
import { phrase } from '../wording/wording.js';
import type { TextSearch } from './text-search.js';

/** The code of the 400 for a value that its column cannot hold. */
export const UNFIT_VALUE = 'unfit_value';

export type Run = (query: CompiledQuery) => Promise<QueryResult<unknown>>;

/** A connection that one transaction has to itself. */
export interface Lease {
  run: Run;
  release(): void;
}

/** Somewhere to run queries: the database, or a transaction in it. */
export interface Executor {
  run: Run;
  /** The result, if it can be had with no waiting. If not, nothing has happened, and `run()` is next. */
  runNow?(query: CompiledQuery): QueryResult<unknown> | undefined;
}

export interface Purpose extends TransactionSettings {
  /** The transaction changes the schema, which may take long. */
  readonly migrates?: boolean | undefined;
}

/** What differs between SQLite and PostgreSQL. */
export interface Engine extends Executor {
  readonly kind: 'sqlite' | 'postgres';
  readonly dialect: Omit<Dialect, 'createDriver'>;
  readonly textSearch: TextSearch;
  begin(purpose: Purpose): Promise<Lease>;
  close(): Promise<void>;
}

/** Shares one connection. While it is leased, everyone else waits. */
export class SharedConnection implements Executor {
  #leased: Promise<void> | undefined;

  constructor(private readonly connection: Run) {}

  get isFree(): boolean {
    return this.#leased === undefined;
  }

  run(query: CompiledQuery): Promise<QueryResult<unknown>> {
    return this.#leased ? this.#leased.then(() => this.run(query)) : this.connection(query);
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

/** Starts a transaction or a savepoint on a lease, and gives the lease up if that fails. */
export async function begun(lease: Lease, command: string): Promise<Lease> {
  try {
    await lease.run(CompiledQuery.raw(command));
    return lease;
  } catch (error) {
    lease.release();
    throw error;
  }
}

export function transactionAborted(): PlinthError {
  return new PlinthError('E_TRANSACTION_ABORTED', 'The transaction was rolled back by an earlier error.');
}

/** A date is stored as ISO 8601 text, and an object or an array as JSON. */
export function toStorable(value: unknown): unknown {
  if (typeof value === 'string') return storableText(value);
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)
    ? JSON.stringify(value)
    : value;
}

/** PostgreSQL cannot store a NUL, and SQLite would store half a surrogate pair as bytes that are not UTF-8. */
function storableText(text: string): string {
  if (text.includes('\0')) throw new BadRequestError(phrase('database.nulCharacter'), { code: UNFIT_VALUE });
  return text.replaceAll(/\p{Surrogate}/gu, '\uFFFD');
}
