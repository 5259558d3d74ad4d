import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PlinthError } from '../../plinth-error.js';
import { plain, usageError } from '../command.js';
import type { Changes } from './changes.js';
import { PLINTH_ROOT } from './plinth-package.js';

const LOCAL = /^(?:file:|[./\\]|[a-z]:[\\/])|^[^:]+\.(?:tgz|tar\.gz)$/i;

/**
 * Gives the app's dependency on Plinth. A copy on this machine goes into `vendor/` as a tarball: the app then
 * installs anywhere, and npm would only link a folder, which would bring a second zod and tsyringe.
 */
export function dependOnPlinth(changes: Changes, from: string = PLINTH_ROOT): string {
  const spec = from.replace(/^plinth-mvc(?:@|$)/, '');
  if (!LOCAL.test(spec) && !existsSync(spec)) return spec || 'latest';

  const path = spec.startsWith('file://') ? fileURLToPath(spec) : resolve(spec.replace(/^file:/, ''));
  if (!existsSync(path)) throw usageError(`--from names ${JSON.stringify(path)}, which does not exist.`);
  const { name, bytes } = statSync(path).isDirectory()
    ? pack(path)
    : { name: basename(path), bytes: readFileSync(path) };
  changes.create(`vendor/${name}`, bytes);
  return `file:vendor/${name}`;
}

function pack(folder: string): { name: string; bytes: Buffer } {
  if (!existsSync(join(folder, 'dist/app/framework/index.js')))
    throw usageError(`${JSON.stringify(folder)} is not a built copy of Plinth. Run npm install in it.`);
  const copy = mkdtempSync(join(tmpdir(), 'plinth-pack-'));
  try {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { files: string[] };
    for (const path of [...manifest.files, 'LICENSE', 'README.md'])
      cpSync(join(folder, path), join(copy, path), { recursive: true });
    // It is built, and npm would ask at each install whether its `prepare` script may run.
    writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: undefined }, null, 2));

    const [program, ...args] = npmCommand();
    const flags = ['--no-dry-run', '--loglevel=error', '--pack-destination=.'];
    const { error, stderr } = spawnSync(program, [...args, 'pack', ...flags], {
      cwd: copy,
      encoding: 'utf8',
    });
    const name = readdirSync(copy).find((file) => file.endsWith('.tgz'));
    if (!name)
      throw new PlinthError('E_PACK', `npm could not pack Plinth: ${plain(error?.message ?? stderr)}`);
    return { name, bytes: readFileSync(join(copy, name)) };
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

/** On Windows `npm` is a batch file, which only a shell can start. Its script needs none. */
function npmCommand(): [string, ...string[]] {
  const script = [
    join(dirname(process.env.npm_execpath ?? process.execPath), 'npm-cli.js'),
    join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js'),
  ].find((path) => existsSync(path));
  return script ? [process.execPath, script] : ['npm'];
}
