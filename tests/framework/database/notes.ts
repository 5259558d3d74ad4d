import { BaseModel, type Generated, type Migration, type PageRequest } from 'plinth-mvc/database';
import { testDb } from './test-db.js';

declare module 'plinth-mvc/database' {
  interface Tables {
    notes: {
      id: Generated<number>;
      text: string;
      done?: boolean;
      price?: number;
      due?: string;
      seenAt?: string;
      tags?: string[];
      parentId?: number;
    };
  }
}

export const createNotes: Migration = {
  up: (db) =>
    db
      .createTable('notes')
      .addColumn('text', 'text', (column) => column.notNull().unique())
      .addColumn('done', 'boolean')
      .addColumn('price', 'decimal(10, 2)')
      .addColumn('due', 'date')
      .addColumn('seenAt', 'timestamptz')
      .addColumn('tags', 'json')
      .addColumn('parentId', 'bigint', (column) => column.references('notes.id'))
      .execute(),
  down: (db) => db.schema.dropTable('notes').execute(),
};

export class NoteModel extends BaseModel<'notes'> {
  protected readonly table = 'notes';

  page(request: PageRequest) {
    return this.paginate(this.query().select('text').orderBy('id'), request);
  }

  async texts() {
    return (await this.raw<{ text: string }>`select text from notes order by text`).map(({ text }) => text);
  }
}

export async function withNotes() {
  const db = await testDb({ migrations: { createNotes } });
  return { db, notes: new NoteModel(db) };
}
