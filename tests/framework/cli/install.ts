import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer } from '../server-process.js';
import { prepareInstalls, versionOf } from './installing.js';
import { appAt, expectSuccess, PRODUCT, run } from './new-app.js';

const root = mkdtempSync(join(tmpdir(), 'plinth install '));
const source = join(root, 'plinth source');
const tarball = join(root, `plinth-mvc-${versionOf('.')}.tgz`);
const exec = (cwd: string, program: string, ...args: string[]) => expectSuccess(run(cwd, program, args));

beforeAll(async () => {
  await prepareInstalls(root);
  await exec('.', 'npm', 'pack', '--pack-destination', root);

  // A repository of the files as they are now, committed or not, with nothing built.
  const listed = await exec('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of listed.split('\0').filter(existsSync)) cpSync(path, join(source, path));
  await exec(source, 'git', 'init');
  await exec(source, 'git', 'add', '.');
  await exec(
    source,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '-m',
    'Test',
  );
});

afterAll(async () => {
  // npx keeps an install for each spec, and these are never asked for again.
  const kept = join((await exec('.', 'npm', 'config', 'get', 'cache')).split('\n')[0]!, '_npx');
  const manifests = existsSync(kept) ? readdirSync(kept).map((name) => join(kept, name, 'package.json')) : [];
  const own = manifests.filter(
    (path) => existsSync(path) && readFileSync(path, 'utf8').replaceAll('%20', ' ').includes(basename(root)),
  );
  for (const folder of [root, ...own.map(dirname)]) rmSync(folder, { recursive: true, force: true });
});

async function startFrom(spec: string, name: string, flags: string[], features: string[] = []) {
  const parent = join(root, name);
  mkdirSync(parent);
  await exec(parent, 'npx', '--yes', '--package', spec, 'plinth', 'new', 'my app', ...flags);
  const app = appAt(join(parent, 'my app'));
  if (features.length > 0)
    await exec(app.folder, 'npx', '--yes', '--package', spec, 'plinth', 'add', ...features);
  expect(await app.npm('install')).not.toContain('allowScripts');
  await exec(app.folder, 'npx', 'plinth', 'make:resource', ...PRODUCT.split(' '));
  return app;
}

/** Runs `npm start` until the test ends, and gives a way to fetch a path. */
async function serve(cwd: string) {
  const env = { ...process.env, NODE_ENV: 'production', HOST: '127.0.0.1', PORT: '0', DATABASE_URL: '' };
  const { url } = await startServer('npm', ['start'], { cwd, env });
  return (path: string) => fetch(url + path);
}

test.each([
  {
    name: 'the example from the tarball',
    spec: tarball,
    flags: [],
    features: ['tailwind', 'turbo', 'htmx'],
    page: '/products',
  },
  {
    name: 'an app with accounts from the tarball',
    spec: tarball,
    flags: ['--accounts'],
    features: ['two-factor', 'passkeys', 'oidc'],
    page: '/login',
  },
  {
    name: 'a blank app from git',
    spec: `git+${pathToFileURL(source).href}`,
    flags: ['--blank'],
    page: '/products',
  },
  { name: 'an API from the tarball', spec: tarball, flags: ['--api'], page: '/api/docs' },
])(
  '$name takes a resource, passes, and serves it in production',
  async ({ name, spec, flags, features, page }) => {
    const app = await startFrom(spec, name, flags, features);
    const installed = Object.keys(JSON.parse(app.read('package-lock.json')).packages);
    expect(installed.filter((path) => /\/(?:tsyringe|zod)$/.test(path))).toEqual([
      'node_modules/tsyringe',
      'node_modules/zod',
    ]);
    await app.npm('run', 'check');
    expect(await app.npm('test')).toContain('api-products.test.ts');

    await app.npm('ci', '--omit=dev');
    for (const tool of ['typescript', 'vite'])
      expect([tool, existsSync(join(app.folder, 'node_modules', tool))]).toEqual([tool, false]);
    const get = await serve(app.folder);
    expect(await (await get('/api/products')).json()).toMatchObject({
      status: 'success',
      data: { total: 0 },
    });
    const built = (await (await get('/')).text()).match(/\/build\/[^"]+/g) ?? [];
    expect(built).toHaveLength(features?.includes('turbo') ? 2 : 0);
    for (const path of ['/', '/health', page, ...built])
      expect([path, (await get(path)).status]).toEqual([path, 200]);
  },
);

test('an app upgrades by installing a newer Plinth, and its own files stay', async () => {
  const app = await startFrom(tarball, 'upgrade', ['--blank']);
  const before = app.snapshot();

  await exec(root, 'tar', '-xzf', tarball);
  const manifest = join(root, 'package/package.json');
  writeFileSync(
    manifest,
    JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), version: '99.0.0' }),
  );
  const vendor = join(app.folder, 'vendor');
  const [older] = readdirSync(vendor);
  await exec(join(root, 'package'), 'npm', 'pack', '--ignore-scripts', '--pack-destination', vendor);
  await app.npm('install', './vendor/plinth-mvc-99.0.0.tgz');
  rmSync(join(vendor, older!));

  await app.npm('ci');
  expect(await exec(app.folder, 'npx', 'plinth', '--version')).toMatch(/^99\.0\.0$/m);
  expect(app.snapshot()).toEqual(before);
  expect(await (await (await serve(app.folder))('/products')).text()).toContain(
    'There are no products here.',
  );
});
