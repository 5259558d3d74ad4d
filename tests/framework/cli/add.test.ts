import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from '../../../app/framework/files.js';
import { bareApp, expectSuccess, linkedApp, plinth, scratch } from './new-app.js';

type App = Awaited<ReturnType<typeof bareApp>>;

const LAYOUT = 'views/layouts/main.eta';
const add = (app: App, line: string) => expectSuccess(app.command(`add ${line}`));
const contents = (app: App) =>
  Object.fromEntries(['.gitignore', ...filesIn(app.folder)].map((path) => [path, app.read(path)]));
const change = (app: App, path: string, from: string | RegExp, to: string) =>
  app.write(path, app.read(path).replace(from, to));

async function expectRefused(app: App, line: string, message: RegExp) {
  const before = contents(app);
  const { code, output } = await app.command(`add ${line}`);
  expect(output).toMatch(message);
  expect(code).not.toBe(0);
  expect(contents(app)).toEqual(before);
}

test('alone it lists the features, also outside an app', async () => {
  expect(await expectSuccess(plinth(scratch(), 'add'))).toMatch(
    /assets .*\n +tailwind .*\n +turbo .*\n +htmx /,
  );
});

test('a feature brings what it rests on, a dry run writes nothing, and neither does a second run', async () => {
  const app = await bareApp('--blank');
  const before = contents(app);
  expect(await add(app, 'tailwind --dry-run')).toMatch(/create +vite\.config\.ts[^]*Nothing was written/);
  expect(contents(app)).toEqual(before);

  await add(app, 'tailwind');
  expect(JSON.parse(app.read('package.json')).devDependencies).toMatchObject({
    vite: expect.stringMatching(/^\^8\./),
    tailwindcss: expect.stringMatching(/^\^4\./),
  });
  expect(app.read('.gitignore')).toContain('\npublic/build/\n');
  const added = contents(app);
  expect(await add(app, 'tailwind assets --force')).toMatch(/has tailwind already[^]*has assets already/);
  expect(contents(app)).toEqual(added);
});

test('one at a time and in any order, features give the same app as all at once', async () => {
  const [one, all] = [await bareApp('--blank'), await bareApp('--blank')];
  for (const feature of ['turbo', 'htmx', 'tailwind'])
    expect(await add(one, feature)).not.toContain('Could not edit');
  await add(all, 'tailwind htmx turbo');
  expect(contents(one)).toEqual(contents(all));
});

test('an API app is told that it has no pages', async () => {
  await expectRefused(await bareApp('--api'), 'htmx', /E_NO_PAGES.*views\/layouts\/main\.eta/);
});

test("an unknown name, or something of the app's own in the way, stops it all", async () => {
  const app = await bareApp('--blank');
  await expectRefused(app, 'turbo tailwnd', /no feature "tailwnd"\. The nearest: 'tailwind'/);
  for (const [path, text, message] of [
    ['vite.config.ts', 'export default {};', /vite\.config\.ts exists\. Move/],
    ['app/assets/secrets.ts', 'export {};', /app\/assets is not empty/],
    ['public/build/mine.js', '', /public\/build is not empty/],
    ['config/views.ts', 'export const viewHelpers = { assetTags: 1 };', /view helper assetTags/],
  ] as const) {
    app.write(path, text);
    await expectRefused(app, 'turbo', message);
    rmSync(join(app.folder, path));
  }
});

test('files that it cannot recognise stay, and it prints the lines to add', async () => {
  const app = await bareApp('--blank');
  const own = {
    [LAYOUT]: "<%~ include('partials/head') %><%~ it.body %>",
    'tsconfig.json': '{ "extends": "./base.json" }',
    'vitest.config.ts': 'export default shared;',
    'package.json': '{ // mine\n}',
  };
  for (const [path, text] of Object.entries(own)) app.write(path, text);
  const output = await add(app, 'tailwind turbo');
  for (const line of [
    "<%~ assetTags(['app.css', 'app.ts']) %>",
    '<meta name="csp-nonce"',
    "{ 'data-turbo-track': 'reload' }",
    '"app/assets"',
    "globalSetup: ['tests/build-assets.ts'],",
    'npm install -D "vite@^8',
    'layer(base);',
  ])
    expect(output).toContain(line);
  expect(contents(app)).toMatchObject(own);
});

test("it adds to the app's own lists, and keeps its versions and line ends", async () => {
  const app = await bareApp('--blank');
  change(app, 'vitest.config.ts', 'testTimeout', "globalSetup: ['mine.ts'],\n    $&");
  change(app, 'tsconfig.build.json', '"include"', '"exclude": [],\n  $&');
  change(app, 'package.json', '"dependencies": {', '$&\n    "htmx.org": "^2.0.0",');
  change(app, LAYOUT, /\n/g, '\r\n');
  expect(await add(app, 'htmx')).toContain('has htmx.org ^2.0.0, and the new code is written for ^4');
  expect(app.read('vitest.config.ts')).toContain("globalSetup: ['tests/build-assets.ts', 'mine.ts']");
  expect(JSON.parse(app.read('tsconfig.build.json')).exclude).toEqual(['app/assets']);
  expect(app.read('package.json').match(/"htmx\.org".*/g)).toEqual(['"htmx.org": "^2.0.0",']);
  expect(app.read(LAYOUT)).toMatch(/assetTags.*\r\n/);
});

test("without the feature, an app's own app/assets, Vite and assetTags are left to it", async () => {
  const app = await linkedApp('--blank');
  app.write('app/assets/prices.ts', 'export const pid = process.pid;');
  app.write('vite.config.ts', "throw new Error('Not for Plinth');");
  change(app, 'config/views.ts', 'siteName', 'assetTags: (count: number): number => count,\n  $&');
  change(app, LAYOUT, '</head>', '<%= assetTags(2).toFixed() %>$&');
  await expectSuccess(app.command('build'));
  expect(existsSync(join(app.folder, 'dist/app/assets/prices.js'))).toBe(true);
});

test('the build keeps browser and server apart, and only a good one replaces the last', async () => {
  const app = await linkedApp('--blank');
  await add(app, 'assets');
  const built = () => readdirSync(join(app.folder, 'public/build'));
  const failure = async () => {
    const { code, output } = await app.command('build');
    expect(code).toBe(1);
    return output;
  };

  app.write('public/build/mine.txt', 'Mine');
  expect(await failure()).toContain('holds files that no build made');
  expect(built()).toEqual(['mine.txt']);
  rmSync(join(app.folder, 'public/build/mine.txt'));

  app.write('app/server.ts', 'export const title = document.title;');
  app.write('app/assets/page.ts', 'document.title = process.title;\nexport interface ErrorView { own: 1 }');
  expect(await failure()).toMatch(
    /2 type errors\.\napp\/server\.ts.*'document'.*\napp\/assets\/page\.ts.*'process'/,
  );
  expect(existsSync(join(app.folder, 'dist/app/assets'))).toBe(false);
  const before = built();
  expect(before.join()).toContain('page-');

  rmSync(join(app.folder, 'app/server.ts'));
  app.write('app/assets/page.ts', "import './missing.js';");
  expect(await failure()).toMatch(/E_ASSETS[^]*missing\.js/);
  expect(built()).toEqual(before);

  rmSync(join(app.folder, 'app/assets/page.ts'));
  await expectSuccess(app.command('build'));
  expect(built()).toEqual(before.filter((name) => !name.startsWith('page-')));

  rmSync(join(app.folder, 'node_modules/vite'));
  expect(await failure()).toContain('Vite is not installed. Run npm install.');
});
