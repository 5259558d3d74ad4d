import type { Database } from 'plinth-mvc/database';

export async function up(db: Database): Promise<void> {
  await db
    .createTable('imports')
    .addColumn('userId', 'bigint', (column) => column.notNull().references('users.id').onDelete('cascade'))
    .addColumn('filename', 'text', (column) => column.notNull())
    .addColumn('status', 'text', (column) => column.notNull().defaultTo('waiting'))
    .addColumn('percent', 'integer', (column) => column.notNull().defaultTo(0))
    .addColumn('imported', 'bigint', (column) => column.notNull().defaultTo(0))
    .addColumn('skipped', 'bigint', (column) => column.notNull().defaultTo(0))
    .addColumn('reasons', 'json', (column) => column.notNull().defaultTo('[]'))
    .addColumn('failure', 'text')
    .addColumn('createdAt', 'text', (column) => column.notNull())
    .addColumn('updatedAt', 'text', (column) => column.notNull())
    .execute();
  await db.schema.createIndex('importsByUser').on('imports').column('userId').execute();
}

export async function down(db: Database): Promise<void> {
  await db.schema.dropTable('imports').execute();
}
