import type { Kysely } from 'kysely';
import { provide, type Provider } from '../../container/provider.js';
import { PROVIDED_BY } from '../../container/token.js';
import { Database } from '../../database/database.js';
import { Migrator, type Migrations } from '../../database/migrator.js';
import type { Values } from '../../database/row-writes.js';
import type { Cell } from '../../sheets/cells.js';
import type { SheetOptions } from '../../sheets/read-sheet.js';

/** How a file is to be read. What is missing is found out from the file. */
export interface Settings extends SheetOptions {
  timeZone?: string;
  /** Each field's column, counted from 0, or `null` to leave the field out. */
  columns?: Record<string, number | null> | undefined;
  /** For a column's number: the order of its dates, or its decimal mark. */
  readings?: Record<string, string> | undefined;
}

export interface Import {
  id: string;
  /** The resource's table. */
  resource: string;
  userId: string | null;
  within: Values;
  fileName: string;
  settings: Settings;
  status: 'new' | 'running' | 'done' | 'failed';
  total: number;
  added: number;
  refused: number;
}

export interface RefusedRow {
  line: number;
  reason: string;
  cells: Exclude<Cell, Date>[];
}

interface ImportTables {
  plinthImports: Import;
  // The JSON is text, since PostgreSQL's own type takes no NUL, which may be why a row was refused.
  plinthRefusedRows: { importId: string; line: number; json: string };
}

const migrations: Migrations = {
  'plinth/imports-1': {
    async up({ schema }) {
      await schema
        .createTable('plinthImports')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('resource', 'text', (column) => column.notNull())
        .addColumn('userId', 'text')
        .addColumn('within', 'jsonb', (column) => column.notNull())
        .addColumn('fileName', 'text', (column) => column.notNull())
        .addColumn('settings', 'jsonb', (column) => column.notNull())
        .addColumn('status', 'text', (column) => column.notNull())
        .addColumn('total', 'integer', (column) => column.notNull())
        .addColumn('added', 'integer', (column) => column.notNull())
        .addColumn('refused', 'integer', (column) => column.notNull())
        .execute();
      await schema
        .createTable('plinthRefusedRows')
        .addColumn('importId', 'text', (column) =>
          column.notNull().references('plinthImports.id').onDelete('cascade'),
        )
        .addColumn('line', 'integer', (column) => column.notNull())
        .addColumn('json', 'text', (column) => column.notNull())
        .addPrimaryKeyConstraint('plinthRefusedRowsByLine', ['importId', 'line'])
        .execute();
    },
  },
};

export class ImportStore {
  static readonly [PROVIDED_BY] = 'provideImports()';
  readonly #db: Kysely<ImportTables>;

  constructor(db: Database) {
    this.#db = db as never;
  }

  async add(record: Import): Promise<void> {
    await this.#db.insertInto('plinthImports').values(record).execute();
  }

  find(id: string): Promise<Import | undefined> {
    return this.#db.selectFrom('plinthImports').selectAll().where('id', '=', id).executeTakeFirst();
  }

  /** Changes it only if it has got no further than `seen`, and gives whether it had not. */
  async change({ id, status, added, refused }: Import, changes: Partial<Import>): Promise<boolean> {
    const query = this.#db.updateTable('plinthImports').set(changes);
    const result = await query.where((row) => row.and({ id, status, added, refused })).executeTakeFirst();
    return result.numUpdatedRows > 0;
  }

  async delete(id: string): Promise<void> {
    await this.#db.deleteFrom('plinthImports').where('id', '=', id).execute();
  }

  async refuse(importId: string, row: RefusedRow): Promise<void> {
    const values = { importId, line: row.line, json: JSON.stringify(row) };
    await this.#db.insertInto('plinthRefusedRows').values(values).execute();
  }

  async refused(importId: string, { after, limit }: { after: number; limit: number }): Promise<RefusedRow[]> {
    const query = this.#db.selectFrom('plinthRefusedRows').select('json').where('importId', '=', importId);
    const rows = await query.where('line', '>', after).orderBy('line').limit(limit).execute();
    return rows.map(({ json }) => JSON.parse(json) as RefusedRow);
  }
}

export function fileKeyOf(id: string): string {
  return `imports/rows/${id}.bin`;
}

/** The tables behind `Imports`, which also needs `Storage`, and `importJobs` among the jobs. */
export function provideImports(): Provider {
  return provide(ImportStore, {
    inject: [Database],
    async useFactory(db) {
      await new Migrator(db, migrations).migrate();
      return new ImportStore(db);
    },
  });
}
