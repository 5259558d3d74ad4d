import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type Sqlite from 'better-sqlite3';
import {
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type CompiledQuery,
  type LimitNode,
  type QueryResult,
} from 'kysely';
import { load } from '../commonjs.js';
import { messageOf, PlinthError } from '../plinth-error.js';
import {
  begun,
  SharedConnection,
  transactionAborted,
  type Engine,
  type Lease,
  type Purpose,
} from './engine.js';
import { SharedCommit, type Writer } from './shared-commit.js';
import { failure } from './sqlite-errors.js';
import { whenUnlocked, WriteQueue } from './sqlite-lock.js';
import { SqliteTextSearch } from './sqlite-text-search.js';
import { conversionFor, toSqlite, type Conversion } from './sqlite-values.js';

type Row = Record<string, unknown>;

interface Prepared {
  statement: Sqlite.Statement<unknown[], Row>;
  onlyReads: boolean;
  conversions: [column: string, convert: Conversion][];
}

const KEPT_STATEMENTS = 500;
// How long to wait for another process's lock. That process may be building an index.
const PATIENCE = 5000;
const PATIENCE_TO_MIGRATE = 60_000;

class QueryCompiler extends SqliteQueryCompiler {
  /** SQLite would compile a kept statement again on each run, to plan for the value of a bare `limit ?`. */
  protected override visitLimit({ limit }: LimitNode): void {
    this.append('limit +');
    this.visitNode(limit);
  }
}

export class SqliteEngine implements Engine {
  readonly kind = 'sqlite';
  readonly dialect: Engine['dialect'] = {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new QueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  };
  readonly textSearch: SqliteTextSearch;
  readonly #file: Sqlite.Database;
  readonly #prepared = new Map<string, Prepared>();
  readonly #writes = new WriteQueue();
  readonly #commit: SharedCommit | undefined;
  readonly #connection = new SharedConnection(async (query) => {
    try {
      return this.#execute(query);
    } catch (error) {
      throw failure(error);
    }
  });

  private constructor(file: Sqlite.Database, shareCommits: boolean) {
    // With FULL, a write that was acknowledged survives a power cut too.
    this.#file = file.exec('pragma journal_mode = WAL; pragma synchronous = FULL; pragma foreign_keys = ON');
    this.textSearch = new SqliteTextSearch(file);
    if (shareCommits) this.#commit = new SharedCommit(this.#writer());
  }

  static async open(path: string, shareCommits = false): Promise<SqliteEngine> {
    let file: Sqlite.Database | undefined;
    try {
      if (path !== ':memory:') mkdirSync(dirname(path), { recursive: true });
      file = new (load('better-sqlite3'))(path, { timeout: 0 });
      return await whenUnlocked(() => new SqliteEngine(file!, shareCommits), PATIENCE);
    } catch (cause) {
      file?.close();
      const fix = 'Check DATABASE_URL and DATA_DIR.';
      throw new PlinthError(
        'E_DATABASE',
        `Cannot open the SQLite database ${path}: ${messageOf(cause)}. ${fix}`,
        { cause },
      );
    }
  }

  run(query: CompiledQuery): Promise<QueryResult<unknown>> {
    if (query.query.kind === 'SelectQueryNode' || /^\s*(?:select|pragma)\b/i.test(query.sql))
      return whenUnlocked(() => this.#connection.run(query), PATIENCE);
    if (this.#commit && /^\s*(?:insert|update|delete)\b/i.test(query.sql)) return this.#commit.add(query);
    void this.#commit?.flush();
    return this.#writes.run(() => this.#connection.run(query), PATIENCE);
  }

  runNow(query: CompiledQuery): QueryResult<unknown> | undefined {
    if (!this.#connection.isFree || !this.#prepared.get(query.sql)?.onlyReads) return undefined;
    try {
      return this.#execute(query);
    } catch {
      // The other way waits for a lock, and explains an error.
      return undefined;
    }
  }

  begin({ migrates }: Purpose): Promise<Lease> {
    void this.#commit?.flush();
    // A transaction that reads first could otherwise fail at its first write, if another process wrote meanwhile.
    const attempt = async (): Promise<Lease> => begun(await this.#lease({ migrates }), 'begin immediate');
    return this.#writes.run(attempt, migrates ? PATIENCE_TO_MIGRATE : PATIENCE);
  }

  async close(): Promise<void> {
    // A transaction that is still open may never end, so nothing waits for one.
    if (this.#connection.isFree) await this.#commit?.flush();
    this.#file.close();
  }

  #writer(): Writer {
    const leased = async (work: () => void): Promise<void> => {
      const lease = await this.#connection.lease();
      try {
        work();
      } finally {
        lease.release();
      }
    };
    return {
      inTurn: (work) => this.#writes.run(() => leased(work), PATIENCE),
      atomically: (work) => this.#file.transaction(work).immediate(),
      execute: (query) => this.#execute(query),
    };
  }

  async #lease({ migrates }: Purpose): Promise<Lease> {
    const lease = await this.#connection.lease();
    // Changing a column means rebuilding its table, and dropping the old one must not cascade.
    if (migrates) this.#file.pragma('foreign_keys = OFF');
    let isBegun = false;
    return {
      run: async (query) => {
        // Some errors make SQLite roll back by itself. Later statements must not then commit one by one.
        if (isBegun && !this.#file.inTransaction) throw transactionAborted();
        isBegun = true;
        return lease.run(query);
      },
      release: () => {
        lease.release();
        if (migrates) this.#file.pragma('foreign_keys = ON');
      },
    };
  }

  #execute({ sql, parameters }: CompiledQuery): QueryResult<unknown> {
    const { statement, conversions } = this.#prepared.get(sql) ?? this.#prepare(sql);
    const values = parameters.map(toSqlite);
    if (!statement.reader) {
      const { changes, lastInsertRowid } = statement.run(values);
      return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
    }
    const rows = statement.all(values);
    for (const [column, convert] of conversions) {
      for (const row of rows) if (row[column] !== null) row[column] = convert(row[column]);
    }
    return { rows };
  }

  #prepare(sql: string): Prepared {
    const statement = this.#file.prepare<unknown[], Row>(sql);
    const conversions = (statement.reader ? statement.columns() : []).flatMap(
      ({ name, type }): Prepared['conversions'] => {
        const convert = conversionFor(type);
        return convert ? [[name, convert]] : [];
      },
    );
    // Any other statement may change the schema, and with it the columns of those that are kept.
    const isQuery = /^\s*(?:select|insert|update|delete|with|begin|commit|savepoint|release)\b/i.test(sql);
    if (!isQuery || this.#prepared.size >= KEPT_STATEMENTS) this.#prepared.clear();
    const prepared = { statement, conversions, onlyReads: statement.reader && statement.readonly };
    if (isQuery) this.#prepared.set(sql, prepared);
    return prepared;
  }
}
