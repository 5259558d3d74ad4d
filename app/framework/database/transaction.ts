import { CompiledQuery } from 'kysely';
import { begun, SharedConnection, type Engine, type Lease, type Purpose } from './engine.js';

// Savepoints nest strictly, and both databases take a name for the innermost one that has it.
const SAVEPOINT = 'plinth';

/** An open transaction, or a savepoint in one. */
export class Transaction extends SharedConnection {
  isOpen = true;
  /** Run once the outermost transaction has committed. */
  readonly afterCommit: (() => void)[] = [];

  private constructor(
    private readonly held: Lease,
    readonly parent: Transaction | undefined,
  ) {
    super(held.run);
  }

  static async begin(
    engine: Engine,
    parent: Transaction | undefined,
    purpose: Purpose,
  ): Promise<Transaction> {
    const held = parent ? begun(await parent.lease(), `savepoint ${SAVEPOINT}`) : engine.begin(purpose);
    return new Transaction(await held, parent);
  }

  isWithin(other: Transaction): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  /** If this fails, the transaction stays open for `rollBack()`. */
  async commit(): Promise<void> {
    await this.#finishWith(this.parent ? [`release savepoint ${SAVEPOINT}`] : ['commit']);
    this.held.release();
    for (const task of this.afterCommit) {
      if (this.parent) this.parent.afterCommit.push(task);
      else task();
    }
  }

  async rollBack(): Promise<void> {
    const commands = this.parent
      ? [`rollback to savepoint ${SAVEPOINT}`, `release savepoint ${SAVEPOINT}`]
      : ['rollback'];
    // It fails only where the database has rolled back already, and the first error is the one to report.
    await this.#finishWith(commands).catch(() => {});
    this.held.release();
  }

  /** Waits for a nested transaction that nobody awaited. */
  async #finishWith(commands: string[]): Promise<void> {
    const turn = await this.lease();
    this.isOpen = false;
    try {
      for (const command of commands) await this.held.run(CompiledQuery.raw(command));
    } finally {
      turn.release();
    }
  }
}
