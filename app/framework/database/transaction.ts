import { CompiledQuery, type TransactionSettings } from 'kysely';
import { SharedConnection, type Engine, type Lease } from './engine.js';

/** An open transaction, or a savepoint in one. */
export class Transaction extends SharedConnection {
  isOpen = true;
  readonly #depth: number;

  private constructor(
    private readonly held: Lease,
    readonly parent: Transaction | undefined,
  ) {
    super(held.run);
    this.#depth = parent ? parent.#depth + 1 : 0;
  }

  static async begin(
    engine: Engine,
    parent: Transaction | undefined,
    settings: TransactionSettings,
  ): Promise<Transaction> {
    const transaction = new Transaction(await (parent ?? engine).lease(), parent);
    try {
      await transaction.#command(
        parent ? `savepoint ${transaction.#savepoint}` : beginning(engine, settings),
      );
    } catch (error) {
      transaction.held.release();
      throw error;
    }
    return transaction;
  }

  isWithin(other: Transaction): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  /** If this fails, the transaction stays open for `rollBack()`. */
  async commit(): Promise<void> {
    await this.#finishWith(this.parent ? [`release savepoint ${this.#savepoint}`] : ['commit']);
    this.held.release();
  }

  async rollBack(): Promise<void> {
    const savepoint = this.#savepoint;
    const commands = this.parent
      ? [`rollback to savepoint ${savepoint}`, `release savepoint ${savepoint}`]
      : ['rollback'];
    // It fails only where the database has rolled back already, and the first error is the one to report.
    await this.#finishWith(commands).catch(() => {});
    this.held.release();
  }

  get #savepoint(): string {
    return `plinth_${this.#depth}`;
  }

  /** Waits for a nested transaction that nobody awaited. */
  async #finishWith(commands: string[]): Promise<void> {
    const turn = await this.lease();
    this.isOpen = false;
    try {
      for (const command of commands) await this.#command(command);
    } finally {
      turn.release();
    }
  }

  #command(sql: string): Promise<unknown> {
    return this.held.run(CompiledQuery.raw(sql));
  }
}

function beginning({ kind }: Engine, { isolationLevel, accessMode }: TransactionSettings): string {
  // A transaction that reads first could otherwise fail at its first write, if another process wrote meanwhile.
  if (kind === 'sqlite') return 'begin immediate';
  return `begin ${isolationLevel ? `isolation level ${isolationLevel}` : ''} ${accessMode ?? ''}`;
}
