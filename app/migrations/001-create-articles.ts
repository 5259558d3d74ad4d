import type { Database } from 'plinth-mvc/database';

export async function up(db: Database): Promise<void> {
  await db
    .createTable('articles')
    .addColumn('title', 'text', (column) => column.notNull())
    .addColumn('body', 'text', (column) => column.notNull())
    .addColumn('createdAt', 'text', (column) => column.notNull())
    .addColumn('updatedAt', 'text', (column) => column.notNull())
    .execute();
}

export async function down(db: Database): Promise<void> {
  await db.schema.dropTable('articles').execute();
}
