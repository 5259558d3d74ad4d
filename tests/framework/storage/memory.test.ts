import { test } from 'vitest';
import { expectSmallTransfers } from './measure.js';

test(
  '1 GiB in and out of a folder grows the process by less than 100 MB',
  { timeout: 180_000 },
  ({ annotate }) => expectSmallTransfers('', annotate),
);
