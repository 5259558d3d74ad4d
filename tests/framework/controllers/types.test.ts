import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';

test('the public types take what is right and refuse what is wrong', () => {
  const project = join(import.meta.dirname, 'types');
  const tsc = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', project], {
    encoding: 'utf8',
  });
  expect([tsc.stdout + tsc.stderr, tsc.status]).toEqual(['', 0]);
});
