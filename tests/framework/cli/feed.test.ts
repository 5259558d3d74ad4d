import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { rss } from '../feeds/samples.js';
import { folderWith } from '../harness.js';
import { CLI, run } from './example-copy.js';

test('feed read takes the charset of a feed that names none', async () => {
  const folder = folderWith({ 'news.xml': iconv.encode(rss('<title>Привет</title>'), 'koi8-r') });
  expect((await run(folder, CLI, ['feed', 'read', 'news.xml'])).err).toContain('charset');
  expect((await run(folder, CLI, ['feed', 'read', 'news.xml', '--charset', 'koi8-r'])).out).toContain(
    'Привет',
  );
});
