import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { folderWith } from '../harness.js';

export const CLI = resolve('dist/app/framework/cli/main.js');

export function run(cwd: string, script: string, args: string[], env = {}) {
  return new Promise<{ code: number; out: string; err: string }>((done) => {
    const options = { cwd, env: { ...process.env, NODE_ENV: '', ...env } };
    execFile(process.execPath, [script, ...args], options, (error, out, err) =>
      done({ code: Number(error?.code ?? 0), out, err }),
    );
  });
}

/** The example's code in a temporary folder, on this checkout's build of the framework. */
export function copyExample() {
  const folder = folderWith({ 'package.json': '{ "type": "module" }' });
  for (const path of [
    'app',
    'config',
    'views',
    'public',
    'tsconfig.json',
    'tsconfig.build.json',
    '.oxlintrc.json',
  ]) {
    cpSync(path, join(folder, path), {
      recursive: true,
      filter: (source) => source !== join('app', 'framework'),
    });
  }
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync('node_modules'))
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name), 'junction');
  symlinkSync(resolve(), join(folder, 'node_modules/plinth-mvc'), 'junction');

  const edit = (path: string, from: string, to: string) => {
    const text = readFileSync(join(folder, path), 'utf8');
    if (!text.includes(from)) throw new Error(`${path} has no ${from}`);
    writeFileSync(
      join(folder, path),
      text.replace(from, () => to),
    );
    return text.slice(0, text.indexOf(from)).split('\n').length;
  };
  edit('tsconfig.json', '"plinth-source"', '');
  return { folder, edit, plinth: (...args: string[]) => run(folder, CLI, args) };
}
