import { test } from 'vitest';
import { linkedApp } from '../../framework/cli/new-app.js';
import { expectWaysInToWork } from './ways-in.js';

test('two-factor, passkeys and OpenID Connect work together, under Turbo', { timeout: 600_000 }, async () => {
  await expectWaysInToWork(await linkedApp('--accounts'), 'turbo');
});
