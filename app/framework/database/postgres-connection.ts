import { connect } from 'node:net';
import type { CompiledQuery, QueryResult } from 'kysely';
import pg from 'pg';
import { codeOf, PlinthError } from '../plinth-error.js';
import { toStorable, transactionAborted, type Lease } from './engine.js';
import { outage, outcomeUnknown } from './outages.js';
import { isLost, refusal } from './postgres-errors.js';

/** The protocol counts them in 16 bits. */
const MOST_VALUES = 65_535;
const TIME_TO_CANCEL = 1000;
const CANCELLED = '57014';
const READ_ONLY = '25006';

/** A connection of the pool, for one statement or one transaction. */
export class PostgresConnection implements Lease {
  /** The statement that began its transaction, if it has one. */
  #beginning: string | undefined;
  #reusable = true;

  constructor(
    private readonly client: pg.PoolClient,
    private readonly timeout: number | undefined,
  ) {}

  readonly run = async ({ sql, parameters }: CompiledQuery): Promise<QueryResult<unknown>> => {
    if (parameters.length > MOST_VALUES) throw tooManyValues(parameters.length);
    const values = parameters.map(toStorable);
    if (sql.startsWith('begin')) this.#beginning = sql;
    const { rows, rowCount, command } = await this.#inTime(this.client.query(sql, values)).catch(
      (cause: unknown) => Promise.reject(this.#failure(sql, cause)),
    );
    if (sql === 'commit' && command === 'ROLLBACK') throw transactionAborted();
    return command === 'SELECT' ? { rows } : { rows: rows ?? [], numAffectedRows: BigInt(rowCount ?? 0) };
  };

  release(): void {
    this.client.release(!this.#reusable);
  }

  #failure(sql: string, cause: unknown): unknown {
    if (isLost(cause)) {
      const commits = this.#beginning ? sql === 'commit' : !/^\s*select\b/i.test(sql);
      return this.#giveUp((commits ? outcomeUnknown : outage)('cannot be reached', cause));
    }
    const code = codeOf(cause);
    if (code === CANCELLED && !this.#reusable)
      return outage(`took longer than queryTimeout, ${this.timeout} ms`, cause);
    // After a failover, a new connection may reach the server that takes writes.
    if (code === READ_ONLY && !this.#beginning?.includes('read only'))
      return this.#giveUp(outage('is read-only', cause));
    return refusal(cause);
  }

  #giveUp(error: Error): Error {
    this.#reusable = false;
    return error;
  }

  /** A late statement is cancelled, so that it is not saved afterwards. A server that ignores that is hung up on. */
  #inTime<T>(reply: Promise<T>): Promise<T> {
    if (this.timeout === undefined) return reply;
    let timer = setTimeout(() => {
      this.#reusable = false;
      cancel(this.client as never);
      const late = new Error(`it gave no answer within queryTimeout, ${this.timeout} ms`);
      timer = setTimeout(() => this.client.connection.stream.destroy(late), TIME_TO_CANCEL);
    }, this.timeout);
    return reply.finally(() => clearTimeout(timer));
  }
}

/** Sends the protocol's CancelRequest. The driver's own way to do so leaves its socket open to a frozen server. */
function cancel({
  host,
  port,
  processID,
  secretKey,
}: pg.Client & Record<'processID' | 'secretKey', number>): void {
  const request = Buffer.alloc(16);
  for (const [at, word] of [16, 80_877_102, processID, secretKey].entries())
    request.writeInt32BE(word, at * 4);
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.on('error', () => {}).setTimeout(TIME_TO_CANCEL, () => socket.destroy());
  socket.write(request);
}

function tooManyValues(count: number): PlinthError {
  return new PlinthError(
    'E_DATABASE',
    `A statement has ${count} values, and PostgreSQL takes ${MOST_VALUES}. Split it, as createMany() does.`,
  );
}
