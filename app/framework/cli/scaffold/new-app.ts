import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plainCopyOf } from './catalogues.js';
import type { Changes } from './changes.js';
import { manifestFor } from './manifest.js';
import { PLINTH_ROOT, readFromPlinth } from './plinth-package.js';
import { envExampleFor, envSchemaWith } from './settings.js';
import { RESOURCE_MARKUP, STYLESHEET, stylesFor } from './styles.js';
import { fillBuiltIn } from './templates.js';
import { variant, type VariantName } from './variants.js';
import { catalogueFor, withoutArticles } from './without-articles.js';

const TEXT = /\.(?:ts|eta|css|svg|txt|json|example)$/;
// The settings that only Plinth's own source needs.
const PLINTH_ONLY = /^.*(?:plinth-source|app\/framework).*\n/gm;

/** Adds the files of a new app. `folder` is its folder's name, and `plinth` its dependency on the framework. */
export function newApp(changes: Changes, kind: VariantName, folder: string, plinth: string): void {
  const { copied, own, variables } = variant(kind);
  const { name, title } = namesFrom(folder);
  const data = { title, full: false, accounts: false, blank: false, api: false, [kind]: true };
  const files = new Map<string, string>();

  const copy = (path: string): string => {
    if (kind === 'full') return readFromPlinth(path);
    const text = kind === 'accounts' ? withoutArticles(path, readFromPlinth(path)) : plainCopyOf(path);
    return renumbered(text).replace("'Articles API'", `'${title}'`);
  };
  for (const path of copied) {
    if (TEXT.test(path))
      files.set(
        kind === 'full' ? path : renumbered(path),
        copy(path).replace("siteName: 'Plinth'", `siteName: '${title}'`),
      );
    else changes.create(path, readFileSync(join(PLINTH_ROOT, path)));
  }
  for (const path of [...own, 'README.md', 'vitest.config.ts'])
    files.set(path, fillBuiltIn(`new/${path}`, data));
  for (const path of ['tsconfig.json', 'tsconfig.build.json', 'tests/tsconfig.json', '.oxlintrc.json'])
    files.set(path, readFromPlinth(path).replaceAll(PLINTH_ONLY, '').replace(', "fc.assert"', ''));
  // npm packs no file of this name.
  files.set('.gitignore', fillBuiltIn('new/gitignore', data));

  if (variables) {
    files.set('config/env.ts', envSchemaWith(variables));
    const heading = readFromPlinth('.env.example').split('\n')[0];
    files.set(
      '.env.example',
      `${heading}\n${envExampleFor(variables).replace(' production adds no sample data.', '')}`,
    );
  }
  const textOf = (paths: RegExp): string =>
    [...files].flatMap(([path, text]) => (paths.test(path) ? text : [])).join('');
  // The first resource adds a menu.
  if (kind === 'blank') files.set(STYLESHEET, stylesFor(`${textOf(/^views\//)}<nav>`));
  if (kind === 'accounts') {
    files.set(STYLESHEET, stylesFor(`${textOf(/^views\//)}${RESOURCE_MARKUP}<pre data-required="">`));
    for (const [path, text] of files)
      if (path.startsWith('config/locales/')) files.set(path, catalogueFor(text, textOf(/^(?:app|views)\//)));
  }
  files.set('package.json', manifestFor(name, plinth, files));
  for (const [path, text] of files) changes.create(path, text);
}

/** With no articles, the users' second migration is the app's second. */
function renumbered(text: string): string {
  return text.replaceAll('007-add-settings', '002-add-settings');
}

/** `My shop` for people and `my-shop` for npm. Only letters and digits are kept, so neither needs escaping. */
function namesFrom(folder: string): { name: string; title: string } {
  const words = (folder.normalize().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['app']).join(' ');
  const text = Array.from(words).slice(0, 30).join('').trim();
  const name = text
    .normalize('NFKD')
    .replaceAll(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-');
  return { name: name ?? 'app', title: text.replace(/^./u, (first) => first.toUpperCase()) };
}
