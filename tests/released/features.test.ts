import { describe, test } from 'vitest';
import { testFeatures } from '../browser/features/cases.js';
import { expectWaysInToWork } from '../browser/features/ways-in.js';
import { RELEASES, useRelease } from './release.js';

describe.each(RELEASES)('plinth add in an app of release %s', (commit) => {
  const { upgradedApp } = useRelease(commit);
  testFeatures(upgradedApp);

  test('two-factor, passkeys and OpenID Connect work together', async () => {
    await expectWaysInToWork(await upgradedApp());
  });
});
