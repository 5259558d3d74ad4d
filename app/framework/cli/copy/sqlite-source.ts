import Sqlite from 'better-sqlite3';
import { INDEX_PREFIX } from '../../database/text-search.js';
import { codeOf, messageOf, PlinthError } from '../../plinth-error.js';

export type Value = string | number | bigint | Buffer | null;
export type SourceRow = Record<string, Value>;

export interface SourceColumn {
  name: string;
  isKey: boolean;
  isGenerated: boolean;
}

/** A SQLite file that is only read, and that no other process can open meanwhile. */
export class SqliteSource {
  /** Without SQLite's own, and without text indexes, which the migrations make anew. */
  readonly tables: string[];

  private constructor(private readonly file: Sqlite.Database) {
    const listed = this.#all<{ name: string }>(`select name from pragma_table_list
      where schema = 'main' and name not glob 'sqlite_*'
        and (type = 'table' or type = 'virtual' and name not glob '${INDEX_PREFIX}*') order by name`);
    this.tables = listed.map(({ name }) => name);
  }

  static open(path: string): SqliteSource {
    let file: Sqlite.Database | undefined;
    try {
      file = new Sqlite(path, { fileMustExist: true, timeout: 1000 });
      // In WAL mode even an idle connection holds a shared lock, so this fails while any other is open.
      file.exec('pragma locking_mode = exclusive; begin exclusive; rollback; pragma query_only = on');
      return new SqliteSource(file);
    } catch (cause) {
      file?.close();
      const problem = String(codeOf(cause)).startsWith('SQLITE_BUSY')
        ? `Another process has ${path} open. Stop the app and its workers, or what they write would be lost.`
        : `Cannot open the SQLite database ${path}: ${messageOf(cause)}. Check DATABASE_URL and DATA_DIR.`;
      throw new PlinthError('E_DATABASE', problem, { cause });
    }
  }

  columnsOf(table: string): SourceColumn[] {
    const query = 'select name, pk, hidden from pragma_table_xinfo(?) where hidden <> 1';
    return this.#all<{ name: string; pk: number; hidden: number }>(query, table).map(
      ({ name, pk, hidden }) => ({ name, isKey: pk > 0, isGenerated: hidden > 1 }),
    );
  }

  count(table: string): number {
    return this.#all<{ count: number }>(`select count(*) as count from ${quoted(table)}`)[0]!.count;
  }

  /** One at a time, as they are stored. An integer is a `bigint`, so that none is rounded. */
  rows(table: string, order: readonly string[] = []): Iterable<SourceRow> {
    const by = order.length > 0 ? `order by ${order.map(quoted).join()}` : '';
    if (!this.tables.includes(table)) return [];
    return this.file
      .prepare<[], SourceRow>(`select * from ${quoted(table)} ${by}`)
      .safeIntegers()
      .iterate();
  }

  /** The highest id that the table has ever given, also to a row that is gone. */
  lastId(table: string): string | undefined {
    if (this.#all("select 1 from sqlite_schema where name = 'sqlite_sequence'").length === 0)
      return undefined;
    return this.#all<{ id: string }>(
      'select cast(seq as text) as id from sqlite_sequence where name = ?',
      table,
    )[0]?.id;
  }

  /** The first row of the table that refers to a row which is not there. */
  orphanIn(table: string): { rowid: string | null; column: string; parent: string } | undefined {
    const query = `select cast(broken.rowid as text) as rowid, key."from" as "column", parent
      from pragma_foreign_key_check(?) as broken join pragma_foreign_key_list(?) as key on key.id = fkid limit 1`;
    return this.#all<ReturnType<SqliteSource['orphanIn']>>(query, table, table)[0];
  }

  close(): void {
    this.file.close();
  }

  #all<Row>(query: string, ...values: string[]): Row[] {
    return this.file.prepare<string[], Row>(query).all(...values);
  }
}

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
