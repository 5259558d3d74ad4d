import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { plainCopyOf } from './catalogues.js';
import type { Changes } from './changes.js';
import { manifestFor } from './manifest.js';
import { PLINTH_ROOT, readFromPlinth } from './plinth-package.js';
import { envExampleFor, envSchemaWith } from './settings.js';
import { STYLESHEET, stylesFor } from './styles.js';
import { fillBuiltIn } from './templates.js';
import { variant, type VariantName } from './variants.js';

const TEXT = /\.(?:ts|eta|css|svg|txt|example)$/;
// The settings that only Plinth's own source needs.
const PLINTH_ONLY = /^ *"(?:customConditions|declaration|stripInternal)":.*\n/gm;

/** Adds the files of a new app. `folder` is its folder's name, and `plinth` its dependency on the framework. */
export function newApp(changes: Changes, kind: VariantName, folder: string, plinth: string): void {
  const { copied, own, variables } = variant(kind);
  const { name, title } = namesFrom(folder);
  const data = { title, full: kind === 'full', blank: kind === 'blank', api: kind === 'api' };
  const files = new Map<string, string>();

  const copy = kind === 'full' ? readFromPlinth : plainCopyOf;
  for (const path of copied) {
    if (TEXT.test(path)) files.set(path, copy(path).replace("siteName: 'Plinth'", `siteName: '${title}'`));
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
  if (kind === 'blank') {
    const views = [...files].flatMap(([path, text]) => (path.startsWith('views/') ? text : []));
    // The first resource adds a menu.
    files.set(STYLESHEET, stylesFor(`${views.join('')}<nav>`));
  }
  files.set('package.json', manifestFor(name, plinth, files));
  for (const [path, text] of files) changes.create(path, text);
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
