import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import type { CompiledQuery, DatabaseConnection, Driver, QueryResult, TransactionSettings } from 'kysely';
import type { Awaitable } from '../async.js';
import type { Engine } from './engine.js';
import { QueryWatch } from './query-watch.js';
import { Transaction } from './transaction.js';

/** Where a call chain keeps its transaction, once that has begun. */
interface Slot {
  transaction?: Transaction;
  readonly outer: Slot | undefined;
  readonly migrates: boolean;
  readonly interruption: AbortSignal | undefined;
}

/** Kysely's view of a connection. It holds none: each query goes where its call chain says. */
class Handle implements DatabaseConnection {
  transaction: Transaction | undefined;

  constructor(
    private readonly run: (handle: Handle, query: CompiledQuery) => Awaitable<QueryResult<unknown>>,
  ) {}

  executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    return Promise.resolve(this.run(this, query)) as Promise<QueryResult<Row>>;
  }

  async *streamQuery<Row>(query: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    yield await this.executeQuery<Row>(query);
  }
}

/** A Kysely driver in which a query joins the transaction of the code that called it, and of no other code. */
export class CallChainDriver implements Driver {
  /** Fails the transactions that are open when it aborts. Later ones, such as a clean-up's, go through. */
  interruption: AbortSignal | undefined;
  readonly watch: QueryWatch;
  readonly #slots = new AsyncLocalStorage<Slot>();
  #followed = 0;

  constructor(
    private readonly engine: Engine,
    slowQuery = Infinity,
  ) {
    this.watch = new QueryWatch(engine.kind, slowQuery);
  }

  /** Runs `work`, which begins a transaction, so that all it calls can find that transaction. */
  async follow<T>(work: () => Promise<T>, { migrates = false } = {}): Promise<T> {
    this.#followed++;
    const outer = this.#slots.getStore();
    const interruption = this.interruption?.aborted ? outer?.interruption : this.interruption;
    try {
      return await this.#slots.run({ outer, migrates, interruption }, work);
    } finally {
      // Tracking call chains slows every promise in the process, so it is on only while it is needed.
      if (--this.#followed === 0) this.#slots.disable();
    }
  }

  get isInTransaction(): boolean {
    return this.#current() !== undefined;
  }

  afterCommit(task: () => void): void {
    const transaction = this.#current();
    if (transaction) transaction.afterCommit.push(task);
    else task();
  }

  /** Runs a query with none of Kysely's steps around it. */
  execute(query: CompiledQuery): Awaitable<QueryResult<unknown>> {
    if (this.interruption) return this.acquireConnection().then((handle) => handle.executeQuery(query));
    return this.watch.run(this.#current() ?? this.engine, query, { mayRunNow: true });
  }

  async init(): Promise<void> {}

  async acquireConnection(): Promise<Handle> {
    if (this.interruption) {
      // SQLite's queries never wait, so without this turn a loop of them would keep Ctrl+C out.
      await setImmediate();
      this.#slots.getStore()?.interruption?.throwIfAborted();
    }
    return new Handle(this.#run);
  }

  async beginTransaction(handle: Handle, settings: TransactionSettings): Promise<void> {
    const slot = this.#slots.getStore();
    const purpose = { ...settings, migrates: slot?.migrates };
    handle.transaction = await Transaction.begin(this.engine, this.#current(), purpose);
    if (slot) slot.transaction ??= handle.transaction;
  }

  commitTransaction(handle: Handle): Promise<void> {
    this.#slots.getStore()?.interruption?.throwIfAborted();
    return handle.transaction!.commit();
  }

  async rollbackTransaction(handle: Handle): Promise<void> {
    await handle.transaction?.rollBack();
  }

  async releaseConnection(): Promise<void> {}

  async destroy(): Promise<void> {}

  readonly #run = ({ transaction: own }: Handle, query: CompiledQuery): Awaitable<QueryResult<unknown>> => {
    const current = this.#current();
    // After a wait, a stack trace leads through Kysely to the app's code.
    return this.watch.run(own?.isOpen && !current?.isWithin(own) ? own : (current ?? this.engine), query, {
      mayRunNow: false,
    });
  };

  /** Work that outlives its transaction, such as a timer's, falls back to the one around it, or to none. */
  #current(): Transaction | undefined {
    let slot = this.#slots.getStore();
    while (slot && !slot.transaction?.isOpen) slot = slot.outer;
    return slot?.transaction;
  }
}
