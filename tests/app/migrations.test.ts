import { Migrator, openDatabase } from 'plinth-mvc/database';
import { createTestDatabase } from 'plinth-mvc/testing';
import { expect, onTestFinished, test } from 'vitest';
import { migrations } from '../../app/migrations/index.js';

test('every migration can be undone and applied again', async () => {
  const { url, drop } = await createTestDatabase();
  onTestFinished(drop);
  const db = await openDatabase({ url, migrations });
  onTestFinished(() => db.dispose());

  const migrator = new Migrator(db, migrations);
  const names = Object.keys(migrations);
  for (const name of names.toReversed()) expect(await migrator.rollback()).toBe(name);
  expect(await migrator.migrate()).toEqual(names);
});
