import type { Database } from 'plinth-mvc/database';

export async function up(db: Database): Promise<void> {
  // A late page of the list then steps over this index, and not over whole articles.
  await db.schema.createIndex('articlesByAge').on('articles').columns(['createdAt', 'id']).execute();
  await db.createTextIndex('articles', ['title', 'body']);
}

export async function down(db: Database): Promise<void> {
  await db.dropTextIndex('articles');
  await db.schema.dropIndex('articlesByAge').execute();
}
