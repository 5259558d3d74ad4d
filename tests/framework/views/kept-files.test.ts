import { renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Compression, defaultMiddleware } from 'plinth-mvc';
import { expect, test } from 'vitest';
import { folderWith, serve } from '../harness.js';

const CSS = `/* Größe */ ${'a { color: red } '.repeat(100)}`;

async function start() {
  const publicDir = folderWith({ 'app.css': CSS });
  const viewsDir = folderWith({ 'link.eta': "<%= asset('app.css') %>" });
  const middleware = [Compression, ...defaultMiddleware()];
  const { http } = await serve((app) => app.get('/', (_, page) => page.render('link')), {
    publicDir,
    viewsDir,
    middleware,
  });
  return { http, file: join(publicDir, 'app.css'), link: (await http.get('/')).text };
}

test.each(['identity', 'gzip', 'br'])(
  'a file from memory is what it was from the disk, in %s',
  async (encoding) => {
    const { http, link } = await start();
    for (const path of [link, '/app.css']) {
      const ask = async () => {
        const { text, headers } = await http.get(path).set('Accept-Encoding', encoding);
        return [
          text,
          headers.etag,
          headers['cache-control'],
          headers['content-type'],
          headers['content-encoding'],
        ];
      };
      const first = await ask();
      expect(first[0]).toBe(CSS);
      expect([await ask(), await ask()]).toEqual([first, first]);
    }
  },
);

test('conditions, ranges, a change and a deletion hold for a file that is kept', async () => {
  const { http, file, link } = await start();
  await http.get(link);
  const { etag } = (await http.get('/app.css')).headers;
  await http.get('/app.css').set('If-None-Match', etag!).expect(304);
  await http.get(link).set('Range', 'bytes=0-1').expect(206, '/*');
  await http.get('/app.css?v=0').expect('Cache-Control', 'no-cache');

  writeFileSync(file, 'b {}');
  await http.get('/app.css').expect(200, 'b {}');
  await http.get(link).expect(200, 'b {}').expect('Cache-Control', 'no-cache');
  rmSync(file);
  await http.get('/app.css').expect(404);
});

test('a new file of the same size and time is seen, and so is a folder that has become a file', async () => {
  const { http, file } = await start();
  for (const css of ['a {}', 'b {}']) {
    writeFileSync(`${file}.new`, css);
    utimesSync(`${file}.new`, 1, 1);
    renameSync(`${file}.new`, file);
    await http.get('/app.css').expect(200, css);
  }
  rmSync(dirname(file), { recursive: true });
  writeFileSync(dirname(file), '');
  await http.get('/app.css').expect(404);
});
