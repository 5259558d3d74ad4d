import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { appAt, bareApp, expectSuccess, linkedApp, plinth, scratch } from './new-app.js';

test("the app has its own name and scripts, and none of Plinth's source", async () => {
  const app = await bareApp();
  const manifest = JSON.parse(app.read('package.json'));
  expect(manifest).toMatchObject({
    name: 'my-shop',
    scripts: { dev: 'plinth dev' },
    allowScripts: { 'better-sqlite3': true },
  });
  expect(manifest.dependencies).toEqual({
    'plinth-mvc': '1.0.0',
    zod: JSON.parse(readFileSync('package.json', 'utf8')).dependencies.zod,
  });
  expect(app.read('README.md')).toMatch(/^# My shop\n/);
  expect(app.read('config/views.ts')).toContain("siteName: 'My shop'");
  expect(app.read('.gitignore')).toContain('.env\n');
  expect(app.read('tsconfig.json') + app.read('tsconfig.build.json')).not.toMatch(
    /plinth-source|declaration|framework/,
  );
  expect(app.files()).toEqual(expect.arrayContaining(['config/locales/de.json', 'config/locales/en.json']));
  expect(app.files().filter((path) => /framework|bench|browser/.test(path))).toEqual([]);
});

test.each(['--blank', '--api'])('%s leaves nothing dead', async (flag) => {
  const app = await bareApp(flag);
  const files = app.files();
  const textOf = (paths: string[]) => paths.map(app.read).join('\n');
  expect(textOf(files)).not.toMatch(/article|feed|\bmail|\bcover\b/i);
  expect(textOf(files)).not.toMatch(/i18n|translator|messageKey|\bt(?:Html)?\(/i);

  const modules = files.filter((path) => /(?<!\.test|main|commands)\.ts$/.test(path));
  expect(modules.filter((path) => !textOf(files).includes(`/${basename(path, '.ts')}.js'`))).toEqual([]);

  const variables = app.read('config/env.ts').match(/(?<=^ {2})[A-Z_]+(?=:)/gm)!;
  expect(app.read('.env.example').match(/^[A-Z_]+(?==)/gm)).toEqual(variables);
  expect(variables.filter((name) => !textOf(files).includes(`env.${name}`))).toEqual([]);

  const classes = textOf(files.filter((path) => path.endsWith('.css'))).match(/(?<=^\w*\.)[a-z-]+/gm) ?? [];
  const views = textOf(files.filter((path) => path.endsWith('.eta')));
  expect(classes.filter((name) => !views.includes(`class="${name}"`))).toEqual([]);
});

test('--accounts has nothing of the articles, and nothing dead', async () => {
  const app = await bareApp('--accounts');
  const textOf = (pattern: RegExp) =>
    app
      .files()
      .filter((path) => pattern.test(path))
      .map(app.read)
      .join('\n');
  expect(textOf(/./) + app.files().join()).not.toMatch(/article|artikel|feed|\bcover|imports|007-/i);
  const modules = app.files().filter((path) => /(?<!\.test|main|commands|matchers)\.ts$/.test(path));
  expect(modules.filter((path) => !textOf(/\.ts$/).includes(`/${basename(path, '.ts')}.js'`))).toEqual([]);
  expect(JSON.parse(app.read('config/locales/de.json')).labels).toMatchObject({
    currentPassword: 'Aktuelles Passwort',
  });
});

test("an app's own copy of Plinth starts the same app", { timeout: 300_000 }, async () => {
  const first = await linkedApp();
  await expectSuccess(first.command('new ../again/my-shop'));
  const second = appAt(join(first.folder, '../again/my-shop'));
  expect(second.snapshot()).toEqual(first.snapshot());
  expect(readdirSync(second.folder)).toEqual(
    readdirSync(first.folder).filter((name) => name !== 'node_modules'),
  );
  const tarball = ({ folder }) =>
    readFileSync(join(folder, 'vendor', readdirSync(join(folder, 'vendor'))[0]!));
  expect(tarball(second).equals(tarball(first))).toBe(true);
});

test.each([
  ['plinth-mvc@^2.0.0', '^2.0.0'],
  ['git+file:///srv/plinth#v2', 'git+file:///srv/plinth#v2'],
  ['./plinth-2.tgz', 'file:vendor/plinth-2.tgz'],
])('--from %s depends on %s', async (spec, dependency) => {
  const folder = scratch();
  writeFileSync(join(folder, 'plinth-2.tgz'), 'bytes');
  await expectSuccess(plinth(folder, 'new', 'app', '--blank', '--from', spec));
  expect(JSON.parse(appAt(folder).read('app/package.json')).dependencies['plinth-mvc']).toBe(dependency);
  expect(existsSync(join(folder, 'app/vendor/plinth-2.tgz'))).toBe(dependency.startsWith('file:'));
});

test.each([
  ["Zoë's <Café>", 'zoe-s-cafe', 'Zoë s Café'],
  ['東京', 'app', '東京'],
])('the folder %s gives the package %s', async (name, packageName, title) => {
  const app = appAt(join(scratch(), name));
  await expectSuccess(plinth('.', 'new', app.folder, '--blank', '--from', '1.0.0'));
  expect(JSON.parse(app.read('package.json')).name).toBe(packageName);
  expect(app.read('config/views.ts')).toContain(`siteName: '${title}',`);
});

test.each([
  ['full', 1, 'is not empty'],
  ['full/notes.txt', 1, 'is a file'],
  ['app --blank --api', 2, 'not both'],
  ['app --accounts --api', 2, 'not both'],
  ['app --from ./missing.tgz', 2, 'does not exist'],
  ['app --from ./full', 2, 'not a built copy of Plinth'],
  ['app --from 1.0.0 --dry-run', 0, 'Nothing was written.'],
])('new %s writes nothing', async (line, code, message) => {
  const folder = scratch();
  mkdirSync(join(folder, 'full'));
  writeFileSync(join(folder, 'full/notes.txt'), 'Mine');
  expect(await plinth(folder, 'new', ...line.split(' '))).toEqual({
    code,
    output: expect.stringContaining(message),
  });
  expect(readdirSync(folder, { recursive: true })).toEqual(['full', join('full', 'notes.txt')]);
});
