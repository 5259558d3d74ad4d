import { existsSync } from 'node:fs';
import { load } from '../../../commonjs.js';
import { envCharset, parseEnvFile } from '../../../environment/env-file.js';
import { newSecret } from '../../../secrets.js';
import type { Changes } from '../changes.js';
import type { ExistingApp } from '../existing-app.js';
import { addVariables, needProvider } from '../foundations.js';
import { addImport, inTurn, replaceOne, unless } from '../source-edits.js';
import { addAccountPages, siteNameIn } from './account-pages.js';
import type { Feature } from './feature.js';

const KEY = 'TWO_FACTOR_KEY';
const ABOUT_KEY =
  "# Encrypts users' two-factor secrets. Keep a copy: without it, only their recovery codes work.";

export const twoFactor: Feature = {
  name: 'two-factor',
  summary: 'Codes from an authenticator app, at every login',
  dependencies: ['otpauth', 'uqr'],
  isAdded: () => existsSync('app/controllers/two-factor-controller.ts'),
  data: (changes, app) => ({ site: siteNameIn(changes), hasTokenLogin: hasTokenLogin(app) }),
  wire(changes, app) {
    addAccountPages(changes, app, {
      controllers: ['two-factor', 'two-factor-login'],
      link: { route: 'two-factor.show', messages: 'twoFactor' },
    });
    addVariables(changes, [KEY], ABOUT_KEY);
    needProvider(changes, `...provideTwoFactor({ key: env.${KEY} }),`, {
      'plinth-mvc/two-factor': ['provideTwoFactor'],
    });
    if (hasTokenLogin(app)) askTokensForCode(changes);
    writeKey(changes);
  },
};

function hasTokenLogin(app: ExistingApp): boolean {
  return app.hasRoute('api.tokens.store');
}

function askTokensForCode(changes: Changes): void {
  const field = "code: z.string().max(100).optional().describe('Needed where two-factor is on.')";
  // Laid out as prettier would, since a new app has none yet.
  const extend = replaceOne(
    /^(export const tokenRequest = \w+)([^;]*);$/,
    (_, start, calls) => `${start}\n  ${calls.trim()}\n  .extend({ ${field} });`,
  );
  changes.edit('app/schemas/account.ts', unless(field, extend), `Add to tokenRequest:\n  ${field}`);

  const [inject, verify] = [
    'private readonly twoFactor: TwoFactor,',
    'await this.twoFactor.verify(user, credentials.code);',
  ];
  const edit = inTurn(
    replaceOne(/\.\.\.credentials \}: TokenRequest/, (same) => same),
    replaceOne(
      /^( *)const token = await this\.tokens\.issue\(user\.id\b/,
      (line, indent) => `${indent}${verify}\n${line}`,
    ),
    replaceOne(/^( *)private readonly tokens: Tokens,\n/, (line, indent) => `${line}${indent}${inject}\n`),
    addImport('plinth-mvc/two-factor', 'TwoFactor'),
  );
  changes.edit(
    'app/controllers/api/account-controller.ts',
    unless('twoFactor.verify(', edit),
    `UNTIL YOU DO THIS, A PASSWORD ALONE GETS AN API TOKEN. Inject TwoFactor, and before the token is issued:\n  ${verify}`,
  );
}

/** A key that is there stays, since secrets may be stored under it. */
function writeKey(changes: Changes): void {
  const lines = `${ABOUT_KEY}\n${KEY}=${newSecret()}\n`;
  changes.note(`${KEY} is in .env. Production needs one of its own, in every process.`);
  if (!existsSync('.env')) return changes.create('.env', lines);
  changes.editBytes('.env', (bytes) => {
    if (parseEnvFile(bytes, '.env')[KEY]) return bytes;
    return Buffer.concat([
      bytes,
      load('iconv-lite').encode(`\n${lines}`, envCharset(bytes), { addBOM: false }),
    ]);
  });
}
