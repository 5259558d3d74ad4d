import {
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type CompiledQuery,
  type QueryResult,
} from 'kysely';
import pg from 'pg';
import { BadRequestError, ServiceUnavailableError } from '../http/http-error.js';
import { codeOf, messageOf, PlinthError } from '../plinth-error.js';
import { toStorable, transactionAborted, UNFIT_VALUE, type Engine, type Lease } from './engine.js';
import { PostgresTextSearch } from './postgres-text-search.js';

const { builtins } = pg.types;
const parseTimestamp = pg.types.getTypeParser(builtins.TIMESTAMPTZ) as (text: string) => Date;

// Each type comes back as it does from SQLite.
const PARSERS = new Map<number, (text: string) => unknown>([
  [builtins.INT8, Number],
  [builtins.NUMERIC, Number],
  [builtins.DATE, String],
  [builtins.TIMESTAMP, (text) => parseTimestamp(`${text}+00`).toISOString()],
  [builtins.TIMESTAMPTZ, (text) => parseTimestamp(text).toISOString()],
]);

// Lost connections, a server that is shutting down or starting, and one with no connection to spare.
const OUTAGE = /^(?:08|57P0|53300)/;
// Text that is too long or not of the column's type, and a number or a date that is out of range.
const UNFIT = /^22(?:001|003|007|008|P02|P05)$/;

export class PostgresEngine implements Engine {
  readonly kind = 'postgres';
  readonly dialect: Engine['dialect'] = {
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createIntrospector: (db) => new PostgresIntrospector(db),
  };
  readonly textSearch = new PostgresTextSearch();
  readonly #pool: pg.Pool;

  constructor(url: string, poolSize: number) {
    // The driver takes a socket's folder in place of a host, which a URL may not leave out.
    if (!URL.canParse(url.replace('@/', '@localhost/'))) {
      throw new PlinthError(
        'E_DATABASE',
        'DATABASE_URL is not a valid URL. In a password, write # as %23, / as %2F and ? as %3F.',
      );
    }
    this.#pool = new pg.Pool({
      connectionString: url,
      max: poolSize,
      connectionTimeoutMillis: 5000,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      types: { getTypeParser: ((id: number) => PARSERS.get(id) ?? pg.types.getTypeParser(id)) as never },
    });
    // A connection that drops emits an error, which would end the process. Its next query reports it.
    this.#pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  }

  async run(query: CompiledQuery): Promise<QueryResult<unknown>> {
    const lease = await this.lease();
    return lease.run(query).finally(() => lease.release());
  }

  async lease(): Promise<Lease> {
    const client = await this.#pool.connect().catch((cause: unknown) => Promise.reject(unavailable(cause)));
    let broken = false;
    const run: Lease['run'] = async ({ sql, parameters }) => {
      const values = parameters.map(toStorable);
      const { rows, rowCount, command } = await client.query(sql, values).catch((cause: unknown) => {
        const code = String(codeOf(cause));
        broken ||= !(cause instanceof pg.DatabaseError) || OUTAGE.test(code);
        throw broken ? unavailable(cause) : refusal(cause as pg.DatabaseError);
      });
      if (sql === 'commit' && command === 'ROLLBACK') throw transactionAborted();
      return command === 'SELECT' ? { rows } : { rows: rows ?? [], numAffectedRows: BigInt(rowCount ?? 0) };
    };
    return { run, release: () => client.release(broken) };
  }

  whileMigrating<T>(work: () => Promise<T>): Promise<T> {
    return work();
  }

  close(): Promise<void> {
    return this.#pool.end();
  }
}

function refusal(error: pg.DatabaseError): Error {
  // These two quote the row, which may hold a password's hash, and the log would show them.
  error.detail = error.where = undefined;
  if (!UNFIT.test(error.code ?? '')) return error;
  return new BadRequestError(`A value does not fit its column: ${error.message}.`, {
    code: UNFIT_VALUE,
    cause: error,
  });
}

function unavailable(cause: unknown): ServiceUnavailableError {
  const message = `The database (DATABASE_URL) cannot be reached: ${messageOf(cause) || String(codeOf(cause))}.`;
  return new ServiceUnavailableError(message, { cause, headers: { 'Retry-After': 5 } });
}
