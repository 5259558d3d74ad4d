import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run } from './cli/example-copy.js';

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].map((path) => ({
  path,
  text: readFileSync(path, 'utf8'),
}));

test("the manual's TypeScript samples compile", { timeout: 180_000 }, async () => {
  // Two levels down, where a sample's relative import of the example's files can be pointed at them.
  const folder = 'var/samples';
  mkdirSync(folder, { recursive: true });
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(({ 1: code, index }) => {
      const file = `${path.replaceAll('/', '-')}-line-${text.slice(0, index).split('\n').length}.ts`;
      writeFileSync(
        join(folder, file),
        `${code!.replaceAll(/from '(\.[^']+)'/g, (_, target) => `from '${locate(target)}'`)}\nexport {};`,
      );
      return file;
    }),
  );
  expect(files.length).toBeGreaterThan(pages.length);
  const config = {
    extends: '../../tsconfig.json',
    include: [...files, '../../app/models', '../../tests/app/matchers.ts'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  expect(await run(folder, resolve('node_modules/typescript/bin/tsc'), [])).toEqual({
    code: 0,
    out: '',
    err: '',
  });
});

test('every link between pages leads to a page and a heading, and the README lists every page', () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(path), file) : path;
        return !existsSync(target) || (anchor && !anchorsIn(readFileSync(target, 'utf8')).includes(anchor));
      })
      .map(([link]) => `${path}: ${link}`),
  );
  expect(broken).toEqual([]);
  expect(
    pages
      .slice(1)
      .map(({ path }) => path)
      .filter((path) => !pages[0]!.text.includes(`(${path})`)),
  ).toEqual([]);
});

function locate(target: string) {
  const bare = target.replace(/^(?:\.\.?\/)+/, '');
  const base = ['', 'app/', 'config/', 'tests/app/'].find((start) =>
    existsSync(start + bare.replace(/\.js$/, '.ts')),
  );
  return `../../${base ?? ''}${bare}`;
}

function anchorsIn(text: string) {
  return [...text.matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title!
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}
