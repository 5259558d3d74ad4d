import { existsSync } from 'node:fs';
import { ASSET_SOURCES, VITE_CONFIG } from '../../../asset-paths.js';
import { addImportLine, addToList, inTurn, replaceOne, unless } from '../source-edits.js';
import { STYLESHEET } from '../styles.js';
import { LAYOUT } from '../wiring.js';
import { assets } from './assets.js';
import type { Feature } from './feature.js';

const IMPORT = "@import './styles/tailwind.css';";
const PLUGIN = "import tailwindcss from '@tailwindcss/vite';";
const LINK =
  /^[ \t]*<link rel="stylesheet" href="<%= asset\(['"]app\.css['"]\) %>"(?: data-turbo-track="reload")? ?\/?>\n/;
const LAYERED = `@import '../../${STYLESHEET}' layer(base);`;

export const tailwind: Feature = {
  name: 'tailwind',
  summary: "Tailwind's utility classes in views",
  needs: [assets],
  devDependencies: ['@tailwindcss/vite', 'tailwindcss'],
  isAdded: () => existsSync(`${ASSET_SOURCES}/styles/tailwind.css`),
  wire(changes) {
    const addPlugin = inTurn(
      addToList('plugins', 'tailwindcss()'),
      addImportLine('@tailwindcss/vite', PLUGIN),
    );
    changes.edit(
      VITE_CONFIG,
      unless('@tailwindcss/vite', addPlugin),
      `Add this line, and tailwindcss() to its plugins:\n  ${PLUGIN}`,
    );

    // Rules outside a layer beat every utility, so the app's stylesheet goes through the build, into a layer.
    const isLinked = existsSync(STYLESHEET) && /\basset\(['"]\/?app\.css/.test(changes.read(LAYOUT) ?? '');
    const imports = isLinked ? `${IMPORT}\n${LAYERED}` : IMPORT;
    changes.edit(
      `${ASSET_SOURCES}/app.css`,
      (css) => `${imports}\n\n${css}`,
      `Start your stylesheet with:\n  ${imports.replace('\n', '\n  ')}`,
    );
    if (isLinked) {
      changes.edit(
        LAYOUT,
        replaceOne(LINK, () => ''),
        `Remove its link to ${STYLESHEET}, which ${ASSET_SOURCES}/app.css now imports.`,
      );
      changes.replaceIfFound(
        'tests/app/pages.test.ts',
        /app\\\.css\\\?v=\\w\+/,
        String.raw`build\/app-.+\.css`,
      );
    } else {
      changes.note(
        `A stylesheet that a layout links to overrides every utility. Import yours in ${ASSET_SOURCES}/app.css instead, as in:\n  ${LAYERED}`,
      );
    }
  },
};
