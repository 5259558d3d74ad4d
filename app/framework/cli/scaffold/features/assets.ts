import { ASSET_SOURCES, BUILD_FOLDER, usesAssets } from '../../../asset-paths.js';
import { filesIn } from '../../../files.js';
import { PlinthError } from '../../../plinth-error.js';
import type { Changes, Edit } from '../changes.js';
import type { ExistingApp } from '../existing-app.js';
import { needExampleFiles } from '../foundations.js';
import { addToBlock, addToList, replaceOne, unless } from '../source-edits.js';
import { addToHead, LAYOUT } from '../wiring.js';
import type { Feature } from './feature.js';

const OUTPUT = `public/${BUILD_FOLDER}`;
const TEST_SETUP = "'tests/build-assets.ts'";

export const assets: Feature = {
  name: 'assets',
  summary: `TypeScript and CSS in ${ASSET_SOURCES}, built by Vite`,
  devDependencies: ['vite'],
  folders: [ASSET_SOURCES, OUTPUT],
  isAdded: usesAssets,
  wire(changes, app) {
    assertFits(app);
    addToHead(changes, 'assetTags(', "<%~ assetTags(['app.css', 'app.ts']) %>");
    keepFromServer(changes);
    buildForTests(changes);
    needExampleFiles(changes, 'tests/app/start-app.ts');

    if (changes.read('.gitignore') === undefined) changes.create('.gitignore', `${OUTPUT}/\n`);
    const ignore: Edit = (text) => `${text.trimEnd()}\n${OUTPUT}/\n`;
    changes.edit('.gitignore', unless(OUTPUT, ignore), '');
  },
};

function assertFits(app: ExistingApp): void {
  if (filesIn('views', '.eta').every((view) => view.startsWith('mail/'))) {
    throw new PlinthError(
      'E_NO_PAGES',
      `This app has no pages that could load scripts or styles. Write ${LAYOUT} first, or start an app with plinth new --blank.`,
    );
  }
  if (app.has(/\bviewHelpers\b[^]*\bassetTags\b/)) {
    throw new PlinthError(
      'E_NAME_TAKEN',
      "This app has a view helper assetTags, which would hide Plinth's. Rename it first.",
    );
  }
}

/** The browser's code has a `tsconfig.json` of its own, and the others must leave it out. */
function keepFromServer(changes: Changes): void {
  const exclude = (file: string, folder: string): void => {
    const entry = `"${folder}"`;
    const startList = replaceOne(
      /^([ \t]*)"include":/,
      (key, indent) => `${indent}"exclude": [${entry}],\n${key}`,
    );
    const edit: Edit = (text) =>
      (text.includes('"exclude"') ? addToList('"exclude"', entry) : startList)(text);
    changes.edit(file, unless(entry, edit), `Add to its "exclude":\n  ${entry}`);
  };
  exclude('tsconfig.json', ASSET_SOURCES);
  // A list of its own replaces the one that it would inherit.
  if (changes.read('tsconfig.build.json')?.includes('"exclude"'))
    exclude('tsconfig.build.json', ASSET_SOURCES);
  if (changes.read('tests/tsconfig.json')?.includes('"exclude"'))
    exclude('tests/tsconfig.json', `../${ASSET_SOURCES}`);
}

function buildForTests(changes: Changes): void {
  const option = `globalSetup: [${TEST_SETUP}],`;
  const edit: Edit = (text) =>
    (text.includes('globalSetup')
      ? addToList('globalSetup', TEST_SETUP)
      : addToBlock(/test: \{/, () => option))(text);
  changes.edit('vitest.config.ts', unless(TEST_SETUP, edit), `Add to its test options:\n  ${option}`);
}
