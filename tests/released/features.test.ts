import { describe } from 'vitest';
import { testFeatures } from '../browser/features/cases.js';
import { RELEASES, useRelease } from './release.js';

describe.each(RELEASES)('plinth add in an app of release %s', (commit) => {
  testFeatures(useRelease(commit).upgradedApp);
});
