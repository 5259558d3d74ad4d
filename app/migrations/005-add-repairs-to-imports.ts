import type { Database } from 'plinth-mvc/database';

export async function up(db: Database): Promise<void> {
  const imports = db.schema.alterTable('imports');
  await imports.addColumn('repaired', 'bigint', (column) => column.notNull().defaultTo(0)).execute();
  await imports.addColumn('repairs', 'json', (column) => column.notNull().defaultTo('[]')).execute();
}

export async function down(db: Database): Promise<void> {
  await db.schema.alterTable('imports').dropColumn('repairs').execute();
  await db.schema.alterTable('imports').dropColumn('repaired').execute();
}
