import { CompiledQuery, sql } from 'kysely';
import type { Database } from '../../database/database.js';
import { conversionFor } from '../../database/sqlite-values.js';
import { ServiceUnavailableError } from '../../http/http-error.js';
import { messageOf, PlinthError } from '../../plinth-error.js';
import { plain } from '../command.js';
import type { TargetColumn, TargetTable } from './postgres-target.js';
import type { SourceColumn, SourceRow, SqliteSource, Value } from './sqlite-source.js';

type Column = TargetColumn & { from: SourceColumn };

const BATCH = { values: 10_000, bytes: 2 ** 21 };

/** SQLite keeps the case of a name that has no quotes, and PostgreSQL does not. */
export function named<T extends { name: string }>(all: readonly T[], name: string): T | undefined {
  return all.find((each) => each.name === name) ?? all.find((each) => each.name === name.toLowerCase());
}

/** Fills one table of PostgreSQL's with the rows of its SQLite twin, and no others. */
export class TableCopy {
  readonly #columns: Column[];
  readonly #keys: string[];

  constructor(
    private readonly source: SqliteSource,
    readonly name: string,
    private readonly db: Database,
    private readonly target: TargetTable,
  ) {
    const columns = source.columnsOf(name);
    this.#keys = columns.filter(({ isKey }) => isKey).map((key) => key.name);
    this.#columns = columns.flatMap((from) => {
      const column = named(target.columns, from.name);
      if (column) return column.isGenerated ? [] : [{ ...column, from }];
      if (from.isGenerated) return [];
      throw new PlinthError(
        'E_COPY',
        `No migration makes the column ${from.name} of ${name} on PostgreSQL. Add one that does, or drop the column.`,
      );
    });
    const orphan = source.orphanIn(name);
    if (!orphan) return;
    const place = `${name}, ${orphan.rowid === null ? 'a row' : `rowid ${orphan.rowid}`}, column ${orphan.column}`;
    throw new PlinthError('E_COPY', `${place} refers to a row of ${orphan.parent} that does not exist.`);
  }

  /** Gives the number of rows that the target then has. */
  async run(): Promise<number> {
    const table = sql.raw(this.target.id);
    // The source has what a migration inserted, unless that has been changed or deleted since.
    await this.db.raw`truncate ${table}`;
    let done = 0;
    for (const batch of this.#batches()) {
      await this.#insert(batch).catch((error: unknown) => this.#blame(batch, done, error));
      done += batch.length;
    }
    for (const { id, sequence, from } of this.#columns) {
      if (!sequence) continue;
      const used = (from.isKey && this.source.lastId(this.name)) || '0';
      await this.db.raw`select setval(${sequence}, last)
        from (select greatest(max(${sql.raw(id)}), ${used}::bigint) as last from ${table}) as ids where last > 0`;
    }
    await this.db.raw`analyze ${table}`;
    return (await this.db.raw<{ count: number }>`select count(*) from ${table}`)[0]!.count;
  }

  *#batches(): Generator<SourceRow[]> {
    let [batch, bytes]: [SourceRow[], number] = [[], 0];
    for (const row of this.source.rows(this.name)) {
      batch.push(row);
      for (const value of Object.values(row))
        bytes += typeof value === 'string' || Buffer.isBuffer(value) ? value.length : 8;
      if (batch.length * this.#columns.length < BATCH.values && bytes < BATCH.bytes) continue;
      yield batch;
      [batch, bytes] = [[], 0];
    }
    if (batch.length > 0) yield batch;
  }

  async #insert(rows: readonly SourceRow[], columns = this.#columns, prefix = ''): Promise<void> {
    const values = rows.flatMap((row) => columns.map(({ from, type }) => toPostgres(row[from.name]!, type)));
    let slot = 0;
    const tuples = rows.map(() => `(${columns.map(() => `$${++slot}`).join()})`);
    const text = `${prefix} insert into ${this.target.id} (${columns.map(({ id }) => id).join()})
      overriding system value values ${tuples.join()}`;
    await this.db.attempt(() => this.db.executeQuery(CompiledQuery.raw(text, values)));
  }

  /** Finds the row that a batch failed on, and then its column. */
  async #blame(batch: readonly SourceRow[], before: number, cause: unknown): Promise<never> {
    if (cause instanceof ServiceUnavailableError) throw cause;
    for (const [at, row] of batch.entries()) {
      const key = this.#keys.map((name) => `${name} ${printable(row[name]!)}`).join(' and ');
      const place = `${this.name}, ${key ? `the row with ${key}` : `row ${before + at + 1}`}`;
      await this.#insert([row]).catch(async (error: unknown) => {
        // To explain a statement, PostgreSQL reads its value, but checks no constraint that the other columns would meet.
        for (const column of this.#columns)
          await this.#insert([row], [column], 'explain').catch(refusing(`${place}, column ${column.name}`));
        refusing(place)(error);
      });
    }
    return refusing(this.name)(cause);
  }
}

function refusing(place: string): (cause: unknown) => never {
  return (cause) => {
    if (cause instanceof ServiceUnavailableError) throw cause;
    const reason = plain(messageOf((cause as Error).cause ?? cause))
      .slice(0, 300)
      .replace(/\.$/, '');
    throw new PlinthError('E_COPY', `PostgreSQL refuses ${plain(place)}: ${reason}.`, { cause });
  };
}

function printable(value: Value): string {
  return Buffer.isBuffer(value) ? value.toString('hex') : String(value);
}

/** PostgreSQL reads most values from their text. These are the ones that it would take for something else. */
function toPostgres(value: Value, type: string): unknown {
  if (value === null) return null;
  if (type === 'bytea') return Buffer.isBuffer(value) ? value : Buffer.from(String(value));
  if (Buffer.isBuffer(value)) throw new Error(`it holds bytes, and its type is ${type}`);
  if (type === 'bool' && typeof value !== 'string') return Boolean(value);
  // It would drop the offset, and keep the hour.
  if (type === 'timestamp' && /:\d\d(?:\.\d+)? ?[+-][\d:]+$/.test(String(value)))
    return conversionFor(type)!(value);
  return value;
}
