import { expect, test } from 'vitest';
import { BEHAVIOUR, RESOURCES } from './make-samples.js';
import { linkedApp } from './new-app.js';

test('generated resources pass their tests on PostgreSQL', { timeout: 600_000 }, async () => {
  expect(process.env.TEST_DATABASE_URL).toMatch(/^postgres/);
  const app = await linkedApp('--blank');
  for (const line of RESOURCES) await app.make(line);
  await app.make('migration add-more-to-people rank:int active:boolean boss:references:Person?');
  app.write('tests/app/behaviour.test.ts', BEHAVIOUR);
  expect(await app.npm('test')).toContain('behaviour.test.ts');
});
