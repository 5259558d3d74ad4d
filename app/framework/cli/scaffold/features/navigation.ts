// Turbo and htmx, which both fetch HTML and put it into the open page.
import { existsSync } from 'node:fs';
import { ASSET_SOURCES } from '../../../asset-paths.js';
import type { Changes } from '../changes.js';
import { addImportLine, inTurn, replaceOne, unless } from '../source-edits.js';
import { fillBuiltIn } from '../templates.js';
import { addToHead, LAYOUT } from '../wiring.js';
import { assets } from './assets.js';
import type { Feature } from './feature.js';

const TRACKED = "{ 'data-turbo-track': 'reload' }";

export const turbo: Feature = {
  name: 'turbo',
  summary: 'Turbo: links and forms without a page load, frames and streams',
  needs: [assets],
  devDependencies: ['@hotwired/turbo', '@types/hotwired__turbo'],
  isAdded: () => existsSync(`${ASSET_SOURCES}/lib/turbo.ts`),
  wire(changes) {
    load(changes, 'turbo');
    const track = inTurn(
      replaceOne(/(assetTags\((?:\[[^\]]*\]|'[^']*'))\)/, (_, call) => `${call}, ${TRACKED})`),
      (text) =>
        text.replaceAll(
          /(<link rel="stylesheet" href="<%= asset\([^)]*\) %>")>/g,
          '$1 data-turbo-track="reload">',
        ),
    );
    changes.edit(
      LAYOUT,
      unless(TRACKED, track),
      `So that open pages load a new build, give assetTags() this second argument:\n  ${TRACKED}`,
    );
    fitExample(changes);
  },
};

export const htmx: Feature = {
  name: 'htmx',
  summary: 'htmx: attributes that fetch HTML into the page',
  needs: [assets],
  devDependencies: ['htmx.org'],
  isAdded: () => existsSync(`${ASSET_SOURCES}/lib/htmx.ts`),
  wire: (changes) => load(changes, 'htmx'),
};

function load(changes: Changes, library: string): void {
  changes.ensure(`${ASSET_SOURCES}/lib/requests.ts`, () => fillBuiltIn('add/requests.ts', {}));
  const module = `./lib/${library}.js`;
  const line = `import '${module}';`;
  changes.edit(
    `${ASSET_SOURCES}/app.ts`,
    unless(module, addImportLine(module, line)),
    `Add to your script:\n  ${line}`,
  );
  addToHead(changes, 'csp-nonce', '<meta name="csp-nonce" content="<%= cspNonce() %>">');
}

/** The example's page with a new token counts on being loaded afresh, and so does the first release's import page. */
function fitExample(changes: Changes): void {
  changes.replaceIfFound(
    'public/import-progress.js',
    /^(const shown = .*)\n\nwhile \(shown\.dataset\.status === 'running'\) \{\n(.*setTimeout.*)/m,
    "// Turbo runs a script once for many pages, so it looks for its element each time.\nwhile (true) {\n$2\n  $1\n  if (shown?.dataset.status !== 'running') continue;",
  );
  changes.replaceIfFound(
    'views/account/new-token.eta',
    /^<% layout\(.*\n(?![^]*turbo-cache-control)/m,
    `$&<% block('head', () => { %><meta name="turbo-cache-control" content="no-cache"><% }) %>\n`,
  );
}
