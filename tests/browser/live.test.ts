import { join } from 'node:path';
import { provide } from 'plinth-mvc';
import { Database, openDatabase } from 'plinth-mvc/database';
import { Live, provideLive } from 'plinth-mvc/live';
import { expect, test } from 'vitest';
import { freePort } from '../framework/free-port.js';
import { boot, folderWith } from '../framework/harness.js';
import { openBrowser } from './browser.js';

const PAGE = '<!doctype html><title>News</title><ul></ul><script src="/news.js"></script>';
const SCRIPT = `
  const source = new EventSource('/events?after=0');
  const show = (text) => (document.querySelector('ul').appendChild(document.createElement('li')).textContent = text);
  source.addEventListener('headline', ({ data }) => show(JSON.parse(data).title));
  source.addEventListener('live:reset', () => show('reset'));`;

async function start(url: string, port?: number) {
  const { app } = await boot((r) => r.get('/events', (request) => live.follow(request, 'news')), {
    publicDir: folderWith({ 'news.html': PAGE, 'news.js': SCRIPT }),
    providers: [provide(Database, { useFactory: () => openDatabase({ url }) }), provideLive()],
  });
  const live: Live = app.container.resolve(Live);
  if (port) await app.listen({ port, manageProcess: false });
  return { app, publish: (title: string) => live.publish('news', { title }, { event: 'headline' }) };
}

test('a page gets each event once across a restart, and a reset from a database that is not the same', async () => {
  const database = `sqlite:${join(folderWith(), 'app.db')}`;
  const port = await freePort();
  const [web, worker] = [await start(database, port), await start(database)];
  const { page } = await openBrowser(`http://127.0.0.1:${port}`);
  const shows = (...titles: string[]) =>
    expect.poll(() => page.locator('li').allTextContents(), { timeout: 20_000 }).toEqual(titles);

  await worker.publish('before');
  await page.goto('/news.html');
  await worker.publish('<b>a</b>\n\nid: 9');
  await shows('before', '<b>a</b>\n\nid: 9');

  const refused = page.waitForEvent('requestfailed', (request) =>
    /REFUSED/.test(request.failure()!.errorText),
  );
  await web.app.close();
  await worker.publish('while down');
  await refused;
  const restarted = await start(database, port);
  await restarted.publish('after');
  await shows('before', '<b>a</b>\n\nid: 9', 'while down', 'after');

  await restarted.app.close();
  await start('sqlite::memory:', port);
  await shows('before', '<b>a</b>\n\nid: 9', 'while down', 'after', 'reset');
});
