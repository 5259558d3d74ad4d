import type { Database } from 'plinth-mvc/database';

export async function up(db: Database): Promise<void> {
  await db
    .createTable('users')
    .addColumn('name', 'text', (column) => column.notNull())
    .addColumn('email', 'text', (column) => column.notNull().unique())
    .addColumn('passwordHash', 'text', (column) => column.notNull())
    .addColumn('createdAt', 'text', (column) => column.notNull())
    .addColumn('updatedAt', 'text', (column) => column.notNull())
    .execute();
}

export async function down(db: Database): Promise<void> {
  await db.schema.dropTable('users').execute();
}
