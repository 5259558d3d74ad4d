import { createRequire } from 'node:module';
import { parseFeed, writeFeed } from 'plinth-mvc/feeds';
import { expect, test } from 'vitest';

const isLoaded = () =>
  Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('feedsmith'));

test('feedsmith loads only once a feed is read', () => {
  const written = writeFeed({ title: 'Tides', items: [] }, 'rss');
  expect(isLoaded()).toBe(false);
  parseFeed(written);
  expect(isLoaded()).toBe(true);
});
