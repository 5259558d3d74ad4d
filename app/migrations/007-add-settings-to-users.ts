import type { Database } from 'plinth-mvc/database';

export async function up(db: Database): Promise<void> {
  const users = db.schema.alterTable('users');
  await users.addColumn('language', 'text').execute();
  await users.addColumn('timeZone', 'text').execute();
  await users.addColumn('emailVerifiedAt', 'text').execute();
  await users.addColumn('isAdmin', 'boolean', (column) => column.notNull().defaultTo(false)).execute();
}

export async function down(db: Database): Promise<void> {
  for (const column of ['language', 'timeZone', 'emailVerifiedAt', 'isAdmin'])
    await db.schema.alterTable('users').dropColumn(column).execute();
}
