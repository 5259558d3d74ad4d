import { HttpResponse } from 'plinth-mvc';
import { provideStorage, Storage } from 'plinth-mvc/storage';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { folderWith, serve } from '../framework/harness.js';
import { openBrowser } from './browser.js';

const SCRIPT = 'localStorage.ran = "yes"';
const HTML = `<!doctype html><script>${SCRIPT}</script>`;
const SVG = `<svg xmlns="http://www.w3.org/2000/svg"><script>${SCRIPT}</script></svg>`;
const SAVED = {
  'a.html': HTML,
  'a.svg': SVG,
  'a.xml': SVG,
  'a.xhtml': SVG,
  'a.js': SCRIPT,
  'a.upload': HTML,
};
const SHOWN = { 'a.txt': HTML, 'a.png': HTML, 'a.gif': SVG };

/** An app with no security headers of its own. /plain serves the same files without the storage. */
async function visit() {
  const directory = folderWith();
  const { app, url } = await serve(
    (routes) => {
      routes.get('/', () => HttpResponse.html('<!doctype html>'));
      routes.get('/stored', (request) => storage.response(request, `uploads/${request.getUri().getQuery()}`));
      routes.get('/plain', (request) =>
        HttpResponse.file(`${directory}/uploads/${request.getUri().getQuery()}`),
      );
    },
    { middleware: [], providers: [provideStorage({ directory })] },
  );
  const storage: Storage = app.container.resolve(Storage);
  for (const [name, content] of Object.entries({ ...SAVED, ...SHOWN }))
    await storage.put(`uploads/${name}`, content);
  const { page } = await openBrowser(url);
  async function hasRun() {
    await page.goto('/');
    return page.evaluate('{ const { ran } = localStorage; localStorage.clear(); ran === "yes" }');
  }
  return { page, storage, hasRun };
}

test("a visitor's page or SVG is saved or shown when it is opened, and never runs", async () => {
  const { page, hasRun } = await visit();
  for (const name of ['a.html', 'a.svg']) {
    await page.goto(`/plain?${name}`);
    expect(await hasRun()).toBe(true);
  }
  for (const name of Object.keys(SAVED)) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.evaluate(`location = "/stored?${name}"`),
    ]);
    expect([download.suggestedFilename(), await download.failure()]).toEqual([name, null]);
  }
  for (const name of Object.keys(SHOWN)) await page.goto(`/stored?${name}`);
  expect(await hasRun()).toBe(false);
});

test('nor does it run in a frame, an object or a script tag', async () => {
  const { page, hasRun } = await visit();
  for (const [path, runs] of [
    ['/plain', true],
    ['/stored', false],
  ] as const) {
    for (const tag of [
      `<iframe src="${path}?a.html"></iframe>`,
      `<object data="${path}?a.svg"></object>`,
      `<script src="${path}?a.js"></script>`,
    ]) {
      await page.goto('/');
      await page.setContent(tag, { waitUntil: 'networkidle' });
      expect([tag, await hasRun()]).toEqual([tag, runs]);
    }
  }
});

test('a picture shows at its own address', async () => {
  const { page, storage } = await visit();
  await storage.put(
    'uploads/b.png',
    sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } }).png(),
  );
  await page.goto('/stored?b.png');
  expect(await page.evaluate('document.images[0].naturalWidth')).toBe(8);
});
