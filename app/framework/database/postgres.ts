import {
  type CompiledQuery,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type QueryResult,
} from 'kysely';
import pg from 'pg';
import { codeOf } from '../plinth-error.js';
import { begun, type Engine, type Lease, type Purpose } from './engine.js';
import { PostgresConnection } from './postgres-connection.js';
import { connectionFailure } from './postgres-errors.js';
import { PostgresTextSearch } from './postgres-text-search.js';

const { builtins } = pg.types;
const parseTimestamp = pg.types.getTypeParser(builtins.TIMESTAMPTZ) as (text: string) => unknown;

// Each type comes back as it does from SQLite.
const PARSERS = new Map<number, (text: string) => unknown>([
  [builtins.INT8, Number],
  [builtins.NUMERIC, Number],
  [builtins.DATE, String],
  [builtins.TIMESTAMP, (text) => toIso(text.replace(/( BC)?$/, '+00$1')) ?? text],
  [builtins.TIMESTAMPTZ, (text) => toIso(text) ?? text],
]);

const TIME_TO_CONNECT = 5000;
// Set by a statement, as PgBouncer refuses options in the greeting. It keeps track of this setting.
const ISO_DATES =
  "select set_config('DateStyle', 'ISO', false) where current_setting('DateStyle') not like 'ISO%'";
const SERIALIZATION_FAILURE = '40001';
const MOST_ATTEMPTS = 50;

export class PostgresEngine implements Engine {
  readonly kind = 'postgres';
  readonly dialect: Engine['dialect'] = {
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createIntrospector: (db) => new PostgresIntrospector(db),
  };
  readonly textSearch = new PostgresTextSearch();
  readonly #pool: pg.Pool;
  #closed: Promise<void> | undefined;

  constructor(
    readonly url: string,
    poolSize: number,
    private readonly queryTimeout: number | undefined,
  ) {
    this.#pool = new pg.Pool({
      connectionString: url,
      max: poolSize,
      connectionTimeoutMillis: TIME_TO_CONNECT,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      types: { getTypeParser: ((id: number) => PARSERS.get(id) ?? pg.types.getTypeParser(id)) as never },
      onConnect: prepare as never,
    });
    this.#pool.on('error', () => {});
  }

  /** Where the server's default isolation is stricter, a lone statement may lose to another. It then runs again. */
  async run(query: CompiledQuery): Promise<QueryResult<unknown>> {
    const connection = await this.#connect(this.queryTimeout);
    try {
      for (let attempt = 1; ; attempt++) {
        try {
          return await connection.run(query);
        } catch (error) {
          if (codeOf(error) !== SERIALIZATION_FAILURE || attempt === MOST_ATTEMPTS) throw error;
        }
      }
    } finally {
      connection.release();
    }
  }

  async begin({ isolationLevel, accessMode, migrates }: Purpose): Promise<Lease> {
    const command = `begin ${isolationLevel ? `isolation level ${isolationLevel}` : ''} ${accessMode ?? ''}`;
    return begun(await this.#connect(migrates ? undefined : this.queryTimeout), command);
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#pool.end());
  }

  async #connect(timeout: number | undefined): Promise<Lease> {
    try {
      return new PostgresConnection(await this.#pool.connect(), timeout);
    } catch (cause) {
      throw connectionFailure(cause);
    }
  }
}

async function prepare(client: pg.ClientBase): Promise<void> {
  // A connection that drops emits an error, which would end the process. Its next query reports it.
  client.on('error', () => {});
  await client.query({ text: ISO_DATES, query_timeout: TIME_TO_CONNECT } as pg.QueryConfig);
}

/** Nothing for what a `Date` cannot hold, such as `infinity`. */
function toIso(text: string): string | undefined {
  const moment = parseTimestamp(text);
  return moment instanceof Date ? (moment.toJSON() ?? undefined) : undefined;
}
