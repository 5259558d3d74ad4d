import { readdirSync, statSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { PlinthError } from '../../plinth-error.js';
import { usageError, type Command } from '../command.js';
import { Changes, WRITE_FLAGS } from '../scaffold/changes.js';
import { newApp } from '../scaffold/new-app.js';
import { dependOnPlinth } from '../scaffold/vendor.js';

export const create: Command = {
  args: '<folder>',
  flags: {
    accounts: { help: 'The example without its articles: accounts, mail, jobs and files' },
    blank: { help: 'Only a home page, error pages and a health check' },
    api: { help: 'JSON only, with accounts by token' },
    from: { help: 'Where npm gets Plinth. Default: this copy, packed into vendor/', value: 'spec' },
    ...WRITE_FLAGS,
  },
  details:
    'With none of --accounts, --blank and --api, the app is the whole example, with articles and accounts.',
  async run(input) {
    const { from, force } = input.flags;
    const [kind = 'full', another] = (['accounts', 'blank', 'api'] as const).filter(
      (each) => input.flags[each],
    );
    if (another) throw usageError(`Choose --${kind} or --${another}, not both.`);
    if (input.args[0]!.trim() === '') throw usageError('Name a folder, or . for this one.');
    const folder = resolve(input.args[0]!);
    assertRoom(folder, { force: Boolean(force) });

    const changes = new Changes(folder);
    const plinth = dependOnPlinth(changes, from as string | undefined);
    newApp(changes, kind, basename(folder), plinth);
    if (!input.flags['dry-run']) changes.note(nextSteps(folder));
    changes.commit(input, { quiet: true });
  },
};

function assertRoom(folder: string, { force }: { force: boolean }): void {
  const found = statSync(folder, { throwIfNoEntry: false });
  if (!found) return;
  const shown = JSON.stringify(folder);
  if (!found.isDirectory()) throw new PlinthError('E_EXISTS', `${shown} is a file. Name a folder.`);
  if (force || readdirSync(folder).every((name) => ['.git', '.DS_Store'].includes(name))) return;
  throw new PlinthError(
    'E_EXISTS',
    `${shown} is not empty. Name a new folder, or write into it with --force.`,
  );
}

function nextSteps(folder: string): string {
  const path = relative('.', folder);
  const steps = [
    path && `cd ${quoted(path)}`,
    'npm install',
    'npx plinth make:resource Product name:string price:decimal',
    'npm run dev',
  ];
  return `Created ${folder}. Next:\n\n${steps.flatMap((step) => (step ? `  ${step}` : [])).join('\n')}`;
}

function quoted(path: string): string {
  if (/^[\w./-]+$/.test(path)) return path;
  return process.platform === 'win32' ? `"${path}"` : `'${path.replaceAll("'", String.raw`'\''`)}'`;
}
