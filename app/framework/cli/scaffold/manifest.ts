import type { Changes } from './changes.js';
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

/** Adds packages in the ranges that Plinth is tested with. One that the app has stays as it is. */
export function addPackages(
  changes: Changes,
  list: 'dependencies' | 'devDependencies',
  names: readonly string[] = [],
): void {
  if (names.length === 0) return;
  const wanted = names.map((name) => [name, testedRange(name)] as const);
  const edit = (text: string): string | undefined => {
    const manifest = parseManifest(text);
    if (!manifest) return undefined;
    const present = { ...manifest.dependencies, ...manifest.devDependencies };
    const majorOf = (range: string): string | undefined => /\d+/.exec(range)?.[0];
    for (const [name, range] of wanted) {
      if (present[name] && majorOf(present[name]) !== majorOf(range))
        changes.note(`This app has ${name} ${present[name]}, and the new code is written for ${range}.`);
    }
    const added = wanted.filter(([name]) => !present[name]);
    if (added.length === 0) return text;
    const all = [...Object.entries(manifest[list] ?? {}), ...added];
    manifest[list] = Object.fromEntries(all.toSorted(([a], [b]) => a.localeCompare(b, 'en')));
    return `${JSON.stringify(manifest, null, /^[ \t]+/m.exec(text)?.[0] ?? 2)}\n`;
  };
  const specs = wanted.map(([name, range]) => `"${name}@${range}"`);
  changes.edit(
    'package.json',
    edit,
    `Run:\n  npm install ${list === 'dependencies' ? '' : '-D '}${specs.join(' ')}`,
  );
}

/** Plinth has a package under aliases where it tests several versions. The last is the newest. */
function testedRange(name: string): string {
  const own = parseManifest(readFromPlinth('package.json'))!.devDependencies!;
  const alias = `npm:${name}@`;
  return (
    own[name] ??
    Object.values(own)
      .findLast((spec) => spec.startsWith(alias))!
      .slice(alias.length)
  );
}

function parseManifest(text: string): Partial<Record<string, Versions>> | undefined {
  try {
    return JSON.parse(text.trimStart()) as Record<string, Versions>;
  } catch {
    return undefined;
  }
}
