import { test } from 'vitest';
import { linkedApp } from '../../framework/cli/new-app.js';
import { testWaysIn } from './ways-in.js';

test('two-factor, passkeys and OpenID Connect work together, under Turbo', { timeout: 600_000 }, async () => {
  await testWaysIn(await linkedApp('--accounts'), 'turbo');
});
