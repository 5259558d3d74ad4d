import type { Database } from 'plinth-mvc/database';

export async function up(db: Database): Promise<void> {
  await db
    .createTable('articles')
    .addColumn('title', 'text', (column) => column.notNull())
    .addColumn('body', 'text', (column) => column.notNull())
    .addColumn('cover', 'text')
    .addColumn('authorId', 'bigint', (column) => column.references('users.id').onDelete('set null'))
    .addColumn('createdAt', 'text', (column) => column.notNull())
    .addColumn('updatedAt', 'text', (column) => column.notNull())
    .execute();
  await db.schema.createIndex('articlesByAuthor').on('articles').column('authorId').execute();
}

export async function down(db: Database): Promise<void> {
  await db.schema.dropTable('articles').execute();
}
