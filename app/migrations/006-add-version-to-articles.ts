import type { Database } from 'plinth-mvc/database';

export async function up(db: Database): Promise<void> {
  const articles = db.schema.alterTable('articles');
  await articles.addColumn('version', 'integer', (column) => column.notNull().defaultTo(1)).execute();
}

export async function down(db: Database): Promise<void> {
  await db.schema.alterTable('articles').dropColumn('version').execute();
}
