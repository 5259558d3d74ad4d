// What the features for accounts share.
import { existsSync } from 'node:fs';
import { PlinthError } from '../../../plinth-error.js';
import { hasCatalogues, translated } from '../catalogues.js';
import type { Changes, Edit } from '../changes.js';
import type { ExistingApp } from '../existing-app.js';
import { needExampleFiles, needStore } from '../foundations.js';
import { parseName } from '../names.js';
import { replaceOne, unless } from '../source-edits.js';
import { fillBuiltIn } from '../templates.js';
import { registerController } from '../wiring.js';

const NOTICES = 'app/services/security-notices.ts';
const ROUTES = ['home', 'login', 'logout', 'account', 'password.create'];
const FILES = ['app/models/user-model.ts', 'app/schemas/account.ts'];

const NO_LOCK_OUT = `This app does not verify addresses, so whoever registers someone else's keeps a way in after the owner's reset.
To prevent that, have the reset call Logins.lockOut(userId) in place of logoutEverywhere(). See docs/account-settings.md.`;

interface AccountPages {
  /** Their names, such as `passkey-login`. */
  controllers: string[];
  /** The route that the account's page links to, and its group of messages. */
  link: { route: string; messages: string };
  /** A view that goes on the login page, for a new way in. */
  loginView?: string;
}

export function addAccountPages(changes: Changes, app: ExistingApp, pages: AccountPages): void {
  assertAccounts(app);
  for (const name of pages.controllers)
    registerController(
      changes,
      'web',
      `${parseName(name).pascal}Controller`,
      `app/controllers/${name}-controller.ts`,
    );
  needStore(changes, 'provideDatabaseSubmissions');
  needExampleFiles(changes, 'views/partials/current-password.eta', 'views/mail/security-notice.text.eta');
  changes.ensure(NOTICES, () =>
    translated(changes, fillBuiltIn('add/security-notices.ts', { isTranslated: hasCatalogues() })),
  );
  linkFromAccount(changes, pages.link);
  if (!pages.loginView) return;
  addToLoginPage(changes, pages.loginView);
  if (!app.has(/\.lockOut\(/)) changes.note(NO_LOCK_OUT);
}

/** The `siteName` of the app's views, as code. */
export function siteNameIn(changes: Changes): string {
  return (
    /\bsiteName: ('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")/.exec(changes.read('config/views.ts') ?? '')?.[1] ??
    "'Plinth'"
  );
}

function assertAccounts(app: ExistingApp): void {
  const route = ROUTES.find((name) => !app.hasRoute(name));
  const lack = route
    ? `no route named ${route}`
    : FILES.filter((file) => !existsSync(file)).map((file) => `no ${file}`)[0];
  if (!lack) return;
  throw new PlinthError(
    'E_NO_ACCOUNTS',
    `This needs the example's account pages, and this app has ${lack}. plinth new --accounts makes an app that has them.`,
  );
}

function linkFromAccount(changes: Changes, { route, messages }: AccountPages['link']): void {
  const section = translated(
    changes,
    `<h2><%= t('${messages}.title') %></h2>
<p><%= t('${messages}.intro') %> <a href="<%= urlFor('${route}') %>"><%= t('${messages}.manage') %></a></p>\n`,
  );
  const beforeTokens = replaceOne(/^<h2>.*tokens.*<\/h2>$/, (heading) => `${section}\n${heading}`);
  const edit: Edit = (text) => beforeTokens(text) ?? `${text}\n${section}`;
  changes.edit(
    'views/account/show.eta',
    unless(`'${route}'`, edit),
    `Link to the new page with:\n${section}`,
  );
}

function addToLoginPage(changes: Changes, view: string): void {
  const include = `<%~ include('${view}') %>`;
  const edit = replaceOne(/^([ \t]*)<\/form>\n/, (end, indent) => `${end}${indent}${include}\n`);
  changes.edit(
    'views/auth/login.eta',
    unless(include, edit),
    `Add to the login page, outside its form:\n  ${include}`,
  );
}
