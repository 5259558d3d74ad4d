import { expect, test } from 'vitest';
import { folderWith, serve } from '../harness.js';

const MANIFEST = {
  'app/assets/app.css': { file: 'app-1.css', isEntry: true },
  'app/assets/app.ts': { file: 'app-2.js', isEntry: true, imports: ['_one'], css: ['app-3.css'] },
  'app/assets/my map.ts': { file: 'my map-4.js', isEntry: true, imports: ['_two'] },
  'app/assets/lib/lazy.ts': { file: 'lazy-5.js', isDynamicEntry: true },
  _one: { file: 'one-6.js', imports: ['_two'], css: ['one-7.css'] },
  _two: { file: 'two-8.js', imports: ['_one'] },
};
const FILES = { 'build/app-2.js': '', 'builder.js': '' };
const BUILT = { ...FILES, 'build/.plinth-manifest.json': JSON.stringify(MANIFEST) };

async function page(call: string, files: Record<string, string> = BUILT, options = {}) {
  const { http } = await serve((r) => r.get('/', (_, context) => context.render('page')), {
    viewsDir: folderWith({ 'page.eta': `<%~ ${call} %>` }),
    publicDir: folderWith(files),
    debug: true,
    logLevel: 'silent',
    ...options,
  });
  return { http, text: (await http.get('/')).text };
}

test('assetTags() links each file once, what is imported first, below the base path', async () => {
  const call = `assetTags(['app.css', 'app.ts', 'my map.ts'], { title: '"' })`;
  const { text } = await page(call, BUILT, { url: 'https://example.com/shop' });
  expect(text.split('\n')).toEqual([
    '<link rel="stylesheet" href="/shop/build/app-1.css" title="&quot;">',
    '<link rel="modulepreload" href="/shop/build/two-8.js">',
    '<link rel="stylesheet" href="/shop/build/one-7.css" title="&quot;">',
    '<link rel="modulepreload" href="/shop/build/one-6.js">',
    '<link rel="stylesheet" href="/shop/build/app-3.css" title="&quot;">',
    '<script type="module" src="/shop/build/app-2.js" title="&quot;"></script>',
    '<script type="module" src="/shop/build/my%20map-4.js" title="&quot;"></script>',
  ]);
});

test('a name that is no entry, or a missing build, is an error that says so', async () => {
  expect((await page("assetTags('app.js')")).text).toMatch(/E_UNKNOWN_ASSET.*The nearest: &#39;app\./);
  expect((await page("assetTags('lib/lazy.ts')")).text).toContain('E_UNKNOWN_ASSET');
  expect((await page("assetTags('app.ts')", FILES)).text).toMatch(/E_ASSETS_NOT_BUILT.*npm run build/);
});

test("built files are cached for good, and an app's own public/build is not", async () => {
  const [built, own] = [(await page("''")).http, (await page("''", FILES)).http];
  expect((await built.get('/build/app-2.js')).headers['cache-control']).toContain('immutable');
  for (const response of [await built.get('/builder.js'), await own.get('/build/app-2.js')])
    expect([response.status, response.headers['cache-control']]).toEqual([200, 'no-cache']);
  expect((await built.get('/build/.plinth-manifest.json')).status).toBe(404);
});

test("an app's own helper of that name wins", async () => {
  const viewHelpers = { assetTags: (count: number) => `own ${count}` };
  expect((await page('assetTags(2)', BUILT, { viewHelpers })).text).toBe('own 2');
});
