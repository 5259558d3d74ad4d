import { expect, test } from 'vitest';
import { BEHAVIOUR, HELP_DESK, RESOURCES } from './make-samples.js';
import { linkedApp } from './new-app.js';

test('generated resources pass their tests on PostgreSQL', { timeout: 600_000 }, async () => {
  expect(process.env.TEST_DATABASE_URL).toMatch(/^postgres/);
  const app = await linkedApp('--blank');
  for (const line of RESOURCES) await app.make(line);
  await app.make('migration add-more-to-people rank:int active:boolean boss:references:Person?');
  app.write('tests/app/behaviour.test.ts', BEHAVIOUR);
  expect(await app.npm('test')).toContain('behaviour.test.ts');
});

test('the help desk passes its tests on PostgreSQL', { timeout: 600_000 }, async () => {
  const app = await linkedApp('--accounts');
  for (const line of HELP_DESK) await app.make(line);
  expect(await app.npm('test', 'tags', 'tickets', 'comments')).toContain('Test Files  9 passed');
});
