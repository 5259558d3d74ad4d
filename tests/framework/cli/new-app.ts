import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { filesIn } from '../../../app/framework/files.js';

export const MAIN = resolve('dist/app/framework/cli/main.js');
export const PRODUCT = 'Product name:string price:decimal stock:int notes:text? active:boolean released:date';

// What npm and vitest tell their own children would steer the ones in the new app.
const INHERITED = /^(?:npm_(?:package|lifecycle|command|config_local_prefix)|VITEST|NODE_ENV$|INIT_CWD$)/;

export function environment(more: Record<string, string> = {}) {
  const kept = Object.entries(process.env).filter(([name]) => !INHERITED.test(name));
  return { ...Object.fromEntries(kept), NO_COLOR: '1', ...more };
}

export function run(cwd: string, program: string, args: string[], more?: Record<string, string>) {
  return new Promise<{ code: unknown; output: string }>((done) => {
    execFile(program, args, { cwd, env: environment(more) }, (error, stdout, stderr) =>
      done({ code: error ? error.code : 0, output: stdout + stderr }),
    );
  });
}

export async function expectSuccess(running: ReturnType<typeof run>) {
  const { code, output } = await running;
  expect(code === 0 ? '' : `Exit code ${String(code)}\n${output}`).toBe('');
  return output;
}

/** A folder with a space in its path, removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'plinth new '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function plinth(cwd: string, ...args: string[]) {
  return run(cwd, process.execPath, [MAIN, ...args]);
}

export function appAt(folder: string, main = MAIN) {
  const command = (line: string) => run(folder, process.execPath, [main, ...line.split(' ')]);
  const read = (path: string) => readFileSync(join(folder, path), 'utf8');
  const files = () =>
    ['app', 'config', 'views', 'public', 'tests'].flatMap((top) =>
      filesIn(join(folder, top)).map((path) => `${top}/${path}`),
    );
  return {
    folder,
    command,
    read,
    files,
    make: (line: string) => expectSuccess(command(`make:${line}`)),
    npm: (...args: string[]) => expectSuccess(run(folder, 'npm', args)),
    write(path: string, text: string | Buffer) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    },
    snapshot: () =>
      Object.fromEntries(files().map((path) => [path, createHash('sha1').update(read(path)).digest('hex')])),
  };
}

/** A new app with no Plinth of its own. The checkout's generators can work in it, with no prettier. */
export async function bareApp(...flags: string[]) {
  const folder = join(scratch(), 'my shop');
  await expectSuccess(plinth('.', 'new', folder, '--from', '1.0.0', ...flags));
  return appAt(folder);
}

/** A new app as if installed. */
export async function linkedApp(...flags: string[]) {
  const folder = join(scratch(), 'my shop');
  await expectSuccess(plinth('.', 'new', folder, ...flags));
  const [tarball] = readdirSync(join(folder, 'vendor'));
  await installTarball(folder, join(folder, 'vendor', tarball!));
  return appAt(folder, join(folder, 'node_modules/plinth-mvc/dist/app/framework/cli/main.js'));
}

/** The example as it is in production: built, with neither its source nor TypeScript. */
export async function deployedApp() {
  const app = await linkedApp();
  await app.npm('run', 'build');
  for (const path of [...app.files().filter((each) => each.endsWith('.ts')), 'node_modules/typescript'])
    rmSync(join(app.folder, path), { recursive: true });
  return app;
}

/** Unpacks Plinth into an app, beside links to the checkout's other packages. */
export async function installTarball(folder: string, tarball: string) {
  linkPackages(folder);
  const own = join(folder, 'node_modules/plinth-mvc');
  mkdirSync(own);
  await expectSuccess(run(own, 'tar', ['-xzf', tarball, '--strip-components=1']));
  symlinkSync(join(own, 'app/framework/cli/bin.mjs'), join(folder, 'node_modules/.bin/plinth'));
}

/** Gives a folder the checkout's packages and their commands. */
export function linkPackages(folder: string) {
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  for (const name of readdirSync('node_modules').filter((each) => !each.startsWith('.')))
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name), 'junction');
  symlinkSync(resolve('node_modules/htmx4'), join(folder, 'node_modules/htmx.org'), 'junction');
  for (const name of readdirSync('node_modules/.bin'))
    symlinkSync(resolve('node_modules/.bin', name), join(folder, 'node_modules/.bin', name));
}
