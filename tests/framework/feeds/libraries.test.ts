import { expect, test } from 'vitest';
import { run } from '../cli/example-copy.js';

// In a process of its own, where no other test has loaded it.
const script = `
  import { createRequire } from 'node:module';
  import { parseFeed, writeFeed } from 'plinth-mvc/feeds';
  const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('feedsmith'));
  const written = writeFeed({ title: 'Tides', items: [] }, 'rss');
  const before = isLoaded();
  parseFeed(written);
  console.log(JSON.stringify([before, isLoaded()]));`;

test('feedsmith loads only once a feed is read', async () => {
  expect((await run('.', '--input-type=module', ['--eval', script])).out).toBe('[false,true]\n');
});
