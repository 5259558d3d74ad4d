import { readFromPlinth } from './plinth-package.js';

type Versions = Record<string, string>;

const TOOLS = [
  '@types/node',
  '@types/supertest',
  'oxlint',
  'oxlint-tsgolint',
  'prettier',
  'supertest',
  'typescript',
  'vitest',
];

const SCRIPTS = {
  dev: 'plinth dev',
  build: 'plinth build',
  prestart: 'plinth build --if-possible',
  start: 'node --enable-source-maps dist/app/main.js',
  test: 'vitest run',
  lint: 'oxlint --type-aware',
  check: 'npm run build -- --strict && npm run lint && prettier --check .',
  format: 'prettier --write .',
};

/** A new app's `package.json`. Its ranges are Plinth's own, so that npm installs one copy of what both use. */
export function manifestFor(name: string, plinth: string, sources: ReadonlyMap<string, string>): string {
  const own = JSON.parse(readFromPlinth('package.json')) as Record<string, Versions>;
  const known = { ...own.dependencies, ...own.devDependencies };
  const importedBy = (files: RegExp): string[] =>
    Object.keys(known).filter((dependency) =>
      [...sources].some(([path, text]) => files.test(path) && text.includes(` from '${dependency}'`)),
    );
  const versions = (names: string[]): Versions =>
    Object.fromEntries(names.toSorted().map((each) => [each, known[each] ?? plinth]));

  const needed = ['plinth-mvc', ...importedBy(/^(?:app|config)\//)];
  const { engines, prettier, allowScripts, scarfSettings } = own;
  const manifest = {
    name,
    version: '0.1.0',
    private: true,
    type: 'module',
    engines,
    scripts: SCRIPTS,
    prettier,
    allowScripts,
    scarfSettings,
    dependencies: versions(needed),
    devDependencies: versions([...TOOLS, ...importedBy(/^tests\//).filter((each) => !needed.includes(each))]),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}
